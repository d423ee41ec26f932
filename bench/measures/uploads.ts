import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import type pg from 'pg';
import { ZipFile } from 'yazl';
import { readSettings } from '../../src/settings.js';
import { ADMIN_TOKEN, startServer, type Server } from '../contenders/start-server.js';
import { applyLoad, httpConnection, percentile, type Connection } from '../load.js';
import { WORKLOADS, type Key } from '../workloads.js';

export interface Beside {
  megabytes: number;
  gifts: number;
  seconds: number;
  /** The other client's. */
  p50: number;
  p95: number;
  p99: number;
  peakMegabytes: number;
}

const EVERY_MS = 25;
const NAME = 'benchmark-upload';
const IMPORT = `mutation ($input: FileImportInput!) {
  fileImport(input: $input) { summary { created } userErrors { message } } }`;
const HEADINGS = ['Date', 'Counter Party', 'Reference', 'Amount'];

function giftAt(n: number): [day: number, donor: string, words: string, amount: string] {
  const scrambled = Math.imul(n + 1, 2654435761) >>> 0;
  const amount = ((100 + (scrambled % 9000)) / 100).toFixed(2);
  return [n % 365, `Donor ${scrambled.toString(36)}`, 'STANDING ORDER', amount];
}

function statementCsv(gifts: number): Buffer {
  const lines = Array.from({ length: gifts }, (_, n) => {
    const [day, ...rest] = giftAt(n);
    return [new Date(Date.UTC(2025, 0, 1 + day)).toISOString().slice(0, 10), ...rest].join();
  });
  return Buffer.from([HEADINGS.join(), ...lines].join('\n'));
}

/** As Excel writes it: shared text, and dates as numbers with a style. */
function statementXlsx(gifts: number): Promise<Buffer> {
  const strings = new Map<string, number>();
  const text = (place: string, value: string): string => {
    if (!strings.has(value)) strings.set(value, strings.size);
    return `<c r="${place}" t="s"><v>${strings.get(value)}</v></c>`;
  };
  const rows = [
    `<row r="1">${HEADINGS.map((each, at) => text(`${'ABCD'[at]}1`, each)).join('')}</row>`,
  ];
  for (let line = 2; line < gifts + 2; line++) {
    const [day, donor, words, amount] = giftAt(line - 2);
    const cells = `<c r="A${line}" s="1"><v>${45658 + day}</v></c>${text(`B${line}`, donor)}${text(`C${line}`, words)}<c r="D${line}"><v>${amount}</v></c>`;
    rows.push(`<row r="${line}">${cells}</row>`);
  }
  const zip = new ZipFile();
  for (const [name, xml] of Object.entries({
    'workbook.xml': '<workbook><sheets><sheet name="Gifts" r:id="r1"/></sheets></workbook>',
    '_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="r1" Type="relationships/worksheet" Target="sheet.xml"/></Relationships>',
    'styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    'sharedStrings.xml': `<sst>${[...strings.keys()].map((each) => `<si><t>${each}</t></si>`).join('')}</sst>`,
    'sheet.xml': `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`,
  })) {
    zip.addBuffer(Buffer.from(xml), `xl/${name}`);
  }
  zip.end();
  return buffer(zip.outputStream);
}

/** Within a few per cent of the default limit. */
async function largest(write: (gifts: number) => Buffer | Promise<Buffer>): Promise<Buffer> {
  const limit = readSettings({}).MAX_IMPORT_BYTES;
  for (let gifts = 20_000; ;) {
    const file = await write(gifts);
    if (file.length <= limit && file.length > limit * 0.97) return file;
    gifts = Math.floor((gifts * limit * 0.99) / file.length);
  }
}

/**
 * Times one client's look-ups for as long as the largest statement takes to import, on a fresh
 * server with a 256 MB heap. The gifts are then taken out again.
 */
export async function measureUploads(
  url: string,
  pool: pg.Pool,
  keys: Key[],
): Promise<Record<string, Beside>> {
  const variables = keys.map((key) => WORKLOADS.detail.ours(key).variables as { id: string });
  const query = 'query ($id: ID) { charity(id: $id) { name trustees { nodes { name } } } }';
  const lookUps = variables.map((each) => JSON.stringify({ query, variables: each }));
  const results: Record<string, Beside> = {};
  for (const [kind, write] of Object.entries({ CSV: statementCsv, XLSX: statementXlsx })) {
    const file = await largest(write);
    const server = await startServer('product', url, {
      NODE_OPTIONS: '--max-old-space-size=256',
      TRUSTED_PROXIES: '127.0.0.1',
      RESULT_CACHE_MB: '0',
    });
    try {
      const other = httpConnection(server.port, lookUps, 'X-Forwarded-For: 192.0.2.2\r\n');
      await applyLoad(other, { connections: 1, seconds: 10, most: 200 });
      const start = performance.now();
      const imported = upload(server, file, variables[0]?.id);
      const [gifts, times] = await Promise.all([imported, timesUntil(imported, await other())]);
      const [p50, p95, p99] = [percentile(times, 50), percentile(times, 95), percentile(times, 99)];
      const seconds = (performance.now() - start) / 1000;
      const { peakMegabytes } = await server.usage();
      results[kind] = {
        megabytes: file.length / 2 ** 20,
        gifts,
        seconds,
        p50,
        p95,
        p99,
        peakMegabytes,
      };
    } finally {
      await server.stop();
      await pool.query(`
        delete from donation where source = '${NAME}';
        delete from deleted_donation where source = '${NAME}';
        delete from history_entry where action = '${NAME}'`);
      await pool.query('vacuum (full, analyze) deleted_donation');
      await pool.query('vacuum (analyze) donation');
    }
  }
  return results;
}

/** At a steady rate, or quick answers between two stalls would outnumber the slow ones. */
async function timesUntil(end: Promise<unknown>, { send, close }: Connection): Promise<number[]> {
  let hasEnded = false;
  void Promise.allSettled([end]).then(() => (hasEnded = true));
  const times: number[] = [];
  while (!hasEnded) {
    const before = performance.now();
    await send(times.length);
    times.push(performance.now() - before);
    await setTimeout(Math.max(0, before + EVERY_MS - performance.now()));
  }
  close();
  return times;
}

async function upload({ port }: Server, file: Buffer, charityId?: string): Promise<number> {
  const body = new FormData();
  const input = { file: null, charityId, source: NAME };
  body.set('operations', JSON.stringify({ query: IMPORT, variables: { input } }));
  body.set('map', '{"0":["variables.input.file"]}');
  body.set('0', new File([new Uint8Array(file)], NAME));
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'apollo-require-preflight': 'true' };
  const response = await fetch(`http://127.0.0.1:${port}/graphql`, {
    method: 'POST',
    headers,
    body,
  });
  const answer = (await response.json()) as {
    data?: { fileImport?: { summary?: { created: number } } };
  };
  const created = answer.data?.fileImport?.summary?.created;
  if (!created) throw new Error(`The upload failed: ${JSON.stringify(answer).slice(0, 500)}`);
  return created;
}
