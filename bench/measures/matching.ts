import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type pg from 'pg';
import { csvText } from '../../src/transfer/export/csv-text.js';
import { seeded } from '../../test/support/seeded.js';
import { startServer } from '../contenders/start-server.js';
import { words } from '../data/words.js';
import type { Run } from '../import/runs.js';
import { applyLoad, httpConnection } from '../load.js';
import { WORKLOADS, type Key } from '../workloads.js';

export interface Matching {
  /** The command, from its start to its exit, by the number of names. */
  command: Record<number, Run & { outcomes: string }>;
  /** Another client's look-ups, beside one that matches names through the API. */
  beside: { p50: number; p95: number; namesPerSecond: number };
}

const SIZES = [1000, 10_000];
const SECONDS = 8;
const CLUES = 50;
const MATCHES = `query ($clues: [CharityClue!]!) { charityMatches(clues: $clues) {
  charity { id } candidates { score charity { id name registration postcode isActive } } } }`;

export async function measureMatching(url: string, pool: pg.Pool, keys: Key[]): Promise<Matching> {
  const names = await typedNames(pool, Math.max(...SIZES));
  const command: Matching['command'] = {};
  for (const size of SIZES) command[size] = await timeCommand(url, names.slice(0, size));
  return { command, beside: await timeBeside(url, names, keys) };
}

/**
 * Of each 20: 12 are active charities' names, 3 are those less a word such as "Trust", 1 has a slip,
 * 1 is a removed charity's, and 3 are invented. Funders' lists have about as many that are exact.
 */
async function typedNames(pool: pg.Pool, count: number): Promise<string[]> {
  const random = seeded(26);
  const invented = words(random);
  const some = async (isActive: boolean): Promise<string[]> => {
    const { rows } = await pool.query<{ name: string }>(
      'select name from charity where is_active = $1 order by hashint4(id) limit $2',
      [isActive, count],
    );
    return rows.map(({ name }) => name);
  };
  const [active, removed] = [await some(true), await some(false)];
  return Array.from({ length: count }, (_, at) => {
    const name = active[at % active.length] ?? '';
    const kind = random.below(20);
    if (kind < 12) return random.pick([name, name.toUpperCase(), name.replace(/^The /, '')]);
    if (kind < 15) return name.replace(/ (?:Trust|Charity|Fund|Association|Foundation|Ltd)\b/, '');
    if (kind < 16) return name.replace(/([a-z]{2})([a-z])([a-z])(?=[a-z])/, '$1$3$2');
    return kind < 17 ? (removed[at % removed.length] ?? '') : invented.charityName();
  });
}

async function timeCommand(url: string, names: string[]): Promise<Run & { outcomes: string }> {
  const folder = await mkdtemp(join(tmpdir(), 'charity-graph-bench-'));
  try {
    const file = join(folder, 'names.csv');
    await writeFile(file, csvText(['Charity name', ...names].map((name) => [name])));
    const args = ['dist/src/cli/main.js', 'match', file, '--out', join(folder, 'matched.csv')];
    const start = performance.now();
    const { stderr } = await promisify(execFile)(
      process.execPath,
      ['--import', './bench/import/report-memory.js', ...args],
      { env: { ...process.env, DATABASE_URL: url } },
    );
    return {
      seconds: (performance.now() - start) / 1000,
      peakMegabytes: Number(/peak-rss (\d+)/.exec(stderr)?.[1]) / 1024,
      outcomes: /.* matched, .*/.exec(stderr)?.[0] ?? '',
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function timeBeside(url: string, names: string[], keys: Key[]): Promise<Matching['beside']> {
  const server = await startServer('product', url, {
    NODE_OPTIONS: '--max-old-space-size=256',
    TRUSTED_PROXIES: '127.0.0.1',
    RESULT_CACHE_MB: '0',
  });
  const lookUps = keys.map((key) =>
    JSON.stringify({
      query: 'query ($id: ID) { charity(id: $id) { name trustees { nodes { name } } } }',
      variables: WORKLOADS.detail.ours(key).variables,
    }),
  );
  let sent = 0;
  async function matchUntil(end: number): Promise<void> {
    for (; performance.now() < end; sent += CLUES) {
      const from = sent % names.length;
      const clues = names.slice(from, from + CLUES).map((name) => ({ name }));
      await server.query(JSON.stringify({ query: MATCHES, variables: { clues } }));
    }
  }
  try {
    const start = performance.now();
    const other = httpConnection(server.port, lookUps, 'X-Forwarded-For: 192.0.2.2\r\n');
    // At a steady rate, or quick answers between two stalls would outnumber the slow ones.
    const [{ p50, p95 }] = await Promise.all([
      applyLoad(other, { connections: 1, seconds: SECONDS, everyMs: 25 }),
      matchUntil(start + SECONDS * 1000),
    ]);
    return { p50, p95, namesPerSecond: (sent * 1000) / (performance.now() - start) };
  } finally {
    await server.stop();
  }
}
