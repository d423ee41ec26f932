import { writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { Command, Option } from 'commander';
import { startServer, type Server, type ServerName } from './contenders/start-server.js';
import { BUSY_CHARITY } from './data/generate.js';
import { openData } from './data/open-data.js';
import { measureQuestions } from './measures/asking.js';
import { measureBackup } from './measures/backup.js';
import { measureCacheCost, raceHot } from './measures/caching.js';
import { measureDeferring } from './measures/deferring.js';
import { measureDonations } from './measures/donations.js';
import { measureFairness } from './measures/fairness.js';
import { measureLatency } from './measures/latency.js';
import { measureMatching } from './measures/matching.js';
import { measureRegistrations } from './measures/registrations.js';
import { measureSite } from './measures/site.js';
import { race } from './measures/throughput.js';
import { measureUploads } from './measures/uploads.js';
import { measureVariety } from './measures/variety.js';
import { measureWatchers } from './measures/watchers.js';
import { raceAfterWriting, raceWrite, WRITES, type WriteName } from './measures/writes.js';
import { printFigures, printRace, printTable, printTimes, round } from './print.js';
import { WORKLOADS, type Key, type WorkloadName } from './workloads.js';

const RACES = Object.keys(WORKLOADS) as WorkloadName[];
const WRITE_RACES = Object.keys(WRITES) as WriteName[];
const PARTS = [
  ...RACES,
  ...WRITE_RACES,
  'afterWriting',
  'hot',
  'cacheCost',
  'latency',
  'questions',
  'defer',
  'variety',
  'fairness',
  'site',
  'registrations',
  'matching',
  'uploads',
  'donations',
  'watchers',
  'backup',
];
const RIVALS = ['postgraphile4', 'postgraphile5', 'postgraphile5SmallPool', 'textbook'] as const;
const DISTINCT_OPERATIONS = 20_000;

const { scale, rounds, seconds, only, peers, json } = new Command('npm run bench --')
  .option('--scale <n>', "the data's size; 1 is the real register's", Number, 1)
  .option('--rounds <n>', 'counted turns for each contender', Number, 15)
  .option('--seconds <n>', 'the length of a turn', Number, 1)
  .addOption(new Option('--only <parts...>', 'run these parts').choices(PARTS))
  .option('--no-peers', 'run the product and the floor alone')
  .option('--json <file>', 'also write the figures to a file')
  .parse()
  .opts<{
    scale: number;
    rounds: number;
    seconds: number;
    only?: string[];
    peers: boolean;
    json?: string;
  }>();
if (!(scale >= 0.01 && rounds >= 1 && seconds > 0)) {
  throw new Error('--scale must be at least 0.01, --rounds at least 1, and --seconds above 0.');
}

const runs = (part: string): boolean => only?.includes(part) ?? true;

const api = await openData(scale);
const { pool, url } = api.database;
const servers = new Map<ServerName, Server>();
let cached: Server | undefined;
const workloads: Record<string, Record<string, number>> = {};
const report: Record<string, unknown> = { scale, workloads };

try {
  const { rows: version } = await pool.query<{ server_version: string }>('show server_version');
  console.log(
    `${cpus().length} x ${cpus()[0]?.model}, ${round(totalmem() / 2 ** 30)} GB, Node ${process.version}, PostgreSQL ${version[0]?.server_version}, scale ${scale}`,
  );
  const { rows: keys } = await pool.query<Key>(
    `select id, sort_name "sortName" from charity where is_active and id <> $1
     order by md5(id::text) limit 50000`,
    [BUSY_CHARITY],
  );

  const product = await startServer('product', url, { RESULT_CACHE_MB: '0' });
  servers.set('product', product);
  cached = await startServer('cached', url);
  if (peers && [...RACES, 'hot'].some(runs)) {
    for (const name of RIVALS) {
      servers.set(name, await startServer(name, url));
    }
  }

  const setting = { api, servers, keys, rounds, seconds };
  for (const name of RACES.filter(runs))
    workloads[name] = printRace(name, await race(name, setting));
  if (runs('hot')) workloads.hot = printRace('hot', await raceHot(setting, cached));

  if (WRITE_RACES.some(runs)) {
    const writers = new Map<ServerName, Server>([['product', cached]]);
    for (const name of peers ? RIVALS.filter((each) => each !== 'textbook') : []) {
      await servers.get(name)?.stop();
      servers.set(name, await startServer(name, url, { WRITES: 'on' }));
      writers.set(name, servers.get(name) as Server);
    }
    for (const name of WRITE_RACES.filter(runs))
      workloads[name] = printRace(name, await raceWrite(name, pool, writers, setting));
  }

  if (runs('afterWriting'))
    report.afterWriting = printRace('detail', await raceAfterWriting(url, setting));

  if (runs('cacheCost')) {
    const costs = Object.entries(await measureCacheCost(setting, { cached, uncached: product }));
    report.cacheCost = Object.fromEntries(
      costs.map(([name, results]) => [name, printRace(name, results)]),
    );
  }

  if (runs('latency')) {
    report.latency = printTimes(
      'The product alone, on one connection',
      await measureLatency(product, pool, keys),
    );
  }
  if (runs('questions')) {
    report.questions = printTimes(
      'Questions, on one connection',
      await measureQuestions(product, pool, keys),
    );
  }
  if (runs('defer')) {
    report.defer = printTimes("The directory's first screen", await measureDeferring(product));
  }

  if (runs('variety')) {
    const { peakMegabytes, mostPrepared } = await measureVariety(cached, keys, DISTINCT_OPERATIONS);
    console.log(
      `\nAfter ${DISTINCT_OPERATIONS} distinct operations: peak memory ${peakMegabytes} MB, and at most ${mostPrepared} prepared statements on a connection.`,
    );
    report.variety = { operations: DISTINCT_OPERATIONS, peakMegabytes, mostPrepared };
  }

  if (runs('fairness')) {
    const fairness = await measureFairness(url, pool, keys);
    printTable("One client's look-ups, beside a greedy client", fairness, (row) => ({
      'p50 ms': round(row.p50, 1),
      'p95 ms': round(row.p95, 1),
      'peak MB so far': row.peakMegabytes,
      "the greedy client's statuses": JSON.stringify(row.greedy),
    }));
    report.fairness = fairness;
  }

  if (runs('site')) {
    const { shells, sitemap } = await measureSite(url, pool);
    report.shells = printTimes('Shells, on one connection', shells);
    report.sitemap = printFigures('The whole sitemap', { sitemap });
  }
  if (runs('registrations')) {
    const screens = await measureRegistrations(product, pool);
    report.registrations = printTimes(
      'The first screen, with and without further registrations',
      screens,
    );
  }
  if (runs('matching')) {
    const { command, beside } = await measureMatching(url, pool, keys);
    report.match = printFigures('The command match, by the number of names', command);
    report.matching = printFigures("One client's look-ups, beside one that matches", { beside });
  }
  if (runs('uploads')) {
    const beside = await measureUploads(url, pool, keys);
    report.uploads = printFigures("One client's look-ups, beside the largest upload", beside);
  }

  if (runs('donations')) {
    const { reads, recording } = await measureDonations(scale, { rounds, seconds });
    printTable('Donations, on one connection', reads, ({ tenth, full }) => ({
      'p50 ms': round(full.p50, 2),
      'p95 ms': round(full.p95, 2),
      'p95 ms at a tenth': round(tenth.p95, 2),
      growth: round(full.p95 / tenth.p95, 2),
    }));
    printRace('Recording donations', recording);
    const ratio = recording['one event'].perSecond / recording['1,000 events'].perSecond;
    console.log(`One event takes ${round(ratio * 100)}% of the rate of 1,000.`);
    report.donations = { reads, recording };
  }

  if (runs('watchers')) {
    const watchers = await measureWatchers();
    printTable('1,000 watchers of one event', { watchers }, (row) => ({
      'gifts/s': round(row.giftsPerSecond, 1),
      'p50 ms behind': round(row.p50),
      'p95 ms behind': round(row.p95),
      'most ms behind': round(row.most),
      'p95 ms once recorded': round(row.p95OnceRecorded),
      'answers/s each': round(row.answersPerSecond, 1),
      'peak MB': row.peakMegabytes,
    }));
    report.watchers = watchers;
  }
  if (runs('backup')) report.backup = printFigures('Backups', await measureBackup(url, pool));
  if (json) writeFileSync(json, `${JSON.stringify(report, null, 2)}\n`);
} finally {
  for (const server of [...servers.values(), cached]) await server?.stop();
  await api.close();
}
