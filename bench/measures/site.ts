import { once } from 'node:events';
import { Agent, get, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import type pg from 'pg';
import { Charity } from '../../src/features/charity/charity.entity.js';
import { toNodeId } from '../../src/graph/schema/node.js';
import { charityPath, eventPath } from '../../src/web/app/paths.js';
import { startServer } from '../contenders/start-server.js';
import { applyLoad, type Connection, type Sample } from '../load.js';

const REQUESTS = 1000;
const WARM_UP = 100;
const SITE_URL = 'https://charities.example.org';

export interface SiteFigures {
  shells: Record<string, Sample>;
  sitemap: { files: number; urls: number; seconds: number; peakMegabytes: number };
}

/** Shells on one connection, no record twice; then the whole sitemap. On a server of its own. */
export async function measureSite(databaseUrl: string, pool: pg.Pool): Promise<SiteFigures> {
  const random = `order by md5(id::text) limit ${REQUESTS + WARM_UP}`;
  const charities = await pool.query<{ id: number; acronym: string | null; orgId: string | null }>(
    `select id, acronym, org_id "orgId" from charity ${random}`,
  );
  const events = await pool.query<{ furl: string }>(`select furl from event ${random}`);
  const workloads = {
    "a charity's shell": charities.rows.map((row) =>
      charityPath({ ...row, id: toNodeId(Charity, row.id) }),
    ),
    "an event's shell": events.rows.map(eventPath),
  };

  const server = await startServer('cached', databaseUrl, { SITE_URL });
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  async function read(path: string, expected: string): Promise<string> {
    const request = get({ host: '127.0.0.1', port: server.port, path, agent });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const body = await text(response);
    if (response.statusCode === 200 && body.includes(expected)) return body;
    throw new Error(`${path} failed: ${body.slice(0, 800)}`);
  }

  try {
    const shells: Record<string, Sample> = {};
    for (const [name, paths] of Object.entries(workloads)) {
      const send = (index: number): Promise<string> => {
        const path = paths[index % paths.length] ?? '';
        return read(path, `rel="canonical" href="${SITE_URL}${path}"`);
      };
      const open = (): Promise<Connection> => Promise.resolve({ send, close: () => undefined });
      await applyLoad(open, { connections: 1, seconds: 30, most: WARM_UP, from: REQUESTS });
      shells[name] = await applyLoad(open, { connections: 1, seconds: 60, most: REQUESTS });
    }

    const start = performance.now();
    const files = pathsIn(await read('/sitemap.xml', '</sitemapindex>'));
    let urls = 0;
    for (const file of files) urls += pathsIn(await read(file, '</urlset>')).length;
    const seconds = (performance.now() - start) / 1000;
    const { peakMegabytes } = await server.usage();
    return { shells, sitemap: { files: files.length, urls, seconds, peakMegabytes } };
  } finally {
    agent.destroy();
    await server.stop();
  }
}

function pathsIn(xml: string): string[] {
  return xml.match(/(?<=<loc>)[^<]+/g)?.map((url) => url.slice(SITE_URL.length)) ?? [];
}
