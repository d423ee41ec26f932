import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as rows from './extracts.js';

type Content = string | Buffer;
export type Answer = Content | ((response: ServerResponse) => unknown);

export const numbersTo = (count: number) => Array.from({ length: count }, (_, at) => at + 1);

export function ccniFile(keys: number[], income = 10) {
  const rowOf = (key: number) => ({
    'Reg charity number': 100_000 + key,
    'Charity name': `Ulster ${key}`,
    Status: 'Up-to-date',
    'Total income': income,
    'Public address': '1 Private Lane, Belfast, BT1 1AA',
  });
  return rows.asCsv(keys.map(rowOf));
}

export function ccewZip(table: object[], compress = true) {
  return rows.zipOf({ 'extract.txt': rows.asTxt(table) }, compress);
}

/** Fictional files of all three registers, by their paths: 20 English charities, 2 Scottish and 20 Irish. */
export async function registerFiles(): Promise<Record<string, Answer>> {
  const each = (rowOf: (key: number) => object) => ccewZip(numbersTo(20).map(rowOf));
  const oscr = (row: object) => rows.zipOf({ 'export.csv': rows.asCsv([row]) });
  return {
    charity: await each((key) => rows.ccewCharity(key)),
    charity_trustee: await each((key) => rows.ccewSeat(key, key)),
    charity_other_names: await each((key) => rows.ccewName(key, `Alias ${key}`)),
    charity_classification: await each((key) => rows.ccewClass(key, 111)),
    charity_area_of_operation: await each((key) => rows.ccewArea(key, `Shire ${key}`)),
    charity_annual_return_history: await each((key) => rows.ccewReturn(key, 2024, 500)),
    oscr: await oscr(rows.oscrCharity('SC000001')),
    former: await oscr(rows.oscrCharity('SC000002', { 'Charity Status': 'Removed' })),
    ccni: ccniFile(numbersTo(20)),
  };
}

/** The regulators' sites, on loopback. CCEW's has ETags, OSCR's dates, and CCNI's neither. */
export async function startRegisterSite() {
  const files = await registerFiles();
  /** The path and status of each answer. */
  const answered: string[] = [];
  const dates = new Map<Content, string>();
  const server = createServer(({ url, headers }, response) => {
    const path = url!.slice(1);
    const file = files[path] ?? ((missing) => missing.writeHead(404).end());
    if (typeof file === 'function') {
      file(response);
    } else {
      const etag = `"${createHash('md5').update(file).digest('hex')}"`;
      if (!dates.has(file)) dates.set(file, new Date(dates.size * 1000).toUTCString());
      if (path.startsWith('charity')) response.setHeader('etag', etag);
      else if (path !== 'ccni') response.setHeader('last-modified', dates.get(file)!);
      const holds =
        headers['if-none-match'] === etag || headers['if-modified-since'] === dates.get(file);
      response.statusCode = holds ? 304 : 200;
      response.end(holds ? undefined : file);
    }
    answered.push(`${path} ${response.statusCode}`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    files,
    answered,
    /** All four, so that nothing can reach a regulator. */
    env: {
      FETCH_CCEW_URL: `${origin}/TABLE`,
      FETCH_OSCR_URL: `${origin}/oscr`,
      FETCH_OSCR_FORMER_URL: `${origin}/former`,
      FETCH_CCNI_URL: `${origin}/ccni`,
    },
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
