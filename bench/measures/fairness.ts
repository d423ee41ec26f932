import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import type pg from 'pg';
import { startServer } from '../contenders/start-server.js';
import { applyLoad, httpConnection } from '../load.js';
import { WORKLOADS, type Key } from '../workloads.js';

export interface Fairness {
  /** The other client's. */
  p50: number;
  p95: number;
  peakMegabytes: number;
  /** How many of the greedy client's requests got each status. */
  greedy: Record<string, number>;
}

interface Greed {
  requests: number;
  query: (request: number) => string;
  hangsUpAfterMs?: number;
  locks?: string;
}

const SECONDS = 8;

const aliases = (count: number, field: (n: number) => string): string =>
  `{ ${Array.from({ length: count }, (_, n) => `a${n}: ${field(n)}`).join(' ')} }`;
const countedSearches = (count: number) => (request: number) =>
  aliases(
    count,
    (n) => `charities(filter: { search: "the", minIncome: ${request * count + n} }) { totalCount }`,
  );
const allText = (request: number): string =>
  aliases(
    150,
    (n) => `charities(first: 100, filter: { isActive: true, minIncome: ${request + n} }) { nodes {
      id name otherNames registration orgId missionStatement website postcode latestIncome
      latestSpending } }`,
  );

/** So many tests of text, each across two relations. None matches, so every row is tried. */
const dearWhere =
  (tests: number) =>
  (request: number): string => {
    const each = Array.from(
      { length: tests },
      (_, n) => `{ name: { contains: "zq${request}x${n}" } }`,
    );
    return `{ charities(where: { trustees: { some: { charities: { some: { or: [${each.join()}] } } } } }) { nodes { name } } }`;
  };

let shapes = 0;

/** The bits of a counter choose its tests, and whether each is negated. */
function newShape(): string {
  const tests = [
    'isActive: { eq: true }',
    'name: { startsWith: "a" }',
    'latestIncome: { gte: 1000 }',
    'causes: { hasAny: [HEALTH] }',
    'website: { isNull: true }',
    'trustees: { count: { gte: 3 } }',
    'registeredOn: { lt: "2000-01-01" }',
    'version: { lt: 5 }',
    'postcode: { eq: "CF10 3AT" }',
  ];
  const shape = shapes++;
  const chosen = tests.map(
    (test, n) =>
      [`{ ${test} }`, `{ not: { ${test} } }`, `{ and: [{ ${test} }] }`][
        Math.floor(shape / 3 ** n) % 3
      ],
  );
  return `{ charities(where: { or: [${chosen.join()}] }) { nodes { name } } }`;
}

/** The most tests that `dearWhere` may have. A refusal runs nothing, so this counts down. */
async function mostTests(port: number): Promise<number> {
  for (let tests = 60; tests > 0; tests--) {
    if ((await sendGreedy(port, dearWhere(tests)(0))) !== '400') return tests;
  }
  throw new Error('Expected one test across two relations to be allowed.');
}

const GREEDS: Record<string, Greed> = {
  'nobody else': { requests: 0, query: allText },
  '8 x 100 counted searches': { requests: 8, query: countedSearches(100) },
  '8 x 14, the most allowed': { requests: 8, query: countedSearches(14) },
  'the same, hanging up': { requests: 8, query: countedSearches(14), hangsUpAfterMs: 300 },
  '8 x a where of a new shape': { requests: 8, query: newShape },
  '10 x 7 MB': { requests: 10, query: allText },
  '100 x 7 MB': { requests: 100, query: allText },
  '5 reads of a locked table': {
    requests: 5,
    query: () => '{ events { nodes { title } } }',
    locks: 'event',
  },
};

/** Times one client's look-ups beside each greedy client, on a fresh server with a 256 MB heap. */
export async function measureFairness(
  url: string,
  pool: pg.Pool,
  keys: Key[],
): Promise<Record<string, Fairness>> {
  const server = await startServer('product', url, {
    NODE_OPTIONS: '--max-old-space-size=256',
    TRUSTED_PROXIES: '127.0.0.1',
    STATEMENT_TIMEOUT_MS: '2000',
    RESULT_CACHE_MB: '0',
  });
  const lookUps = keys.map((key) =>
    JSON.stringify({
      query: 'query ($id: ID) { charity(id: $id) { name trustees { nodes { name } } } }',
      variables: WORKLOADS.detail.ours(key).variables,
    }),
  );
  const results: Record<string, Fairness> = {};
  try {
    const dearest: Greed = { requests: 8, query: dearWhere(await mostTests(server.port)) };
    for (const [name, greed] of Object.entries({ ...GREEDS, '8 x the dearest where': dearest })) {
      const locker = await pool.connect();
      if (greed.locks) await locker.query(`begin; lock table ${greed.locks}`);
      const greedy: Fairness['greedy'] = {};
      const end = performance.now() + SECONDS * 1000;
      const loops = Array.from({ length: greed.requests }, async (_, number) => {
        while (performance.now() < end) {
          const status = await sendGreedy(server.port, greed.query(number), greed.hangsUpAfterMs);
          greedy[status] = (greedy[status] ?? 0) + 1;
          if (status !== '200') await setTimeout(status === '503' ? 1000 : 100);
        }
      });
      // At a steady rate, or quick answers between two stalls would outnumber the slow ones.
      const other = httpConnection(server.port, lookUps, 'X-Forwarded-For: 192.0.2.2\r\n');
      const load = { connections: 1, seconds: SECONDS, everyMs: 25 };
      // Closing the connection ends its lock too.
      const { p50, p95 } = await applyLoad(other, load).finally(() => locker.release(true));
      await Promise.all(loops);
      results[name] = { p50, p95, greedy, peakMegabytes: (await server.usage()).peakMegabytes };
    }
  } finally {
    await server.stop();
  }
  return results;
}

function sendGreedy(port: number, query: string, hangsUpAfterMs?: number): Promise<string> {
  return new Promise((resolve) => {
    const headers = { 'content-type': 'application/json', 'x-forwarded-for': '192.0.2.1' };
    const signal = hangsUpAfterMs === undefined ? undefined : AbortSignal.timeout(hangsUpAfterMs);
    request({ host: '127.0.0.1', port, path: '/graphql', method: 'POST', headers, signal })
      .on('response', (response) =>
        response.resume().on('close', () => resolve(String(response.statusCode))),
      )
      .on('error', (error) => resolve(signal?.aborted ? 'hung up' : error.message))
      .end(JSON.stringify({ query }));
  });
}
