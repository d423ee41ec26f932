// Times an upgrade of generated data, on a throwaway embedded server: npx tsx bench/upgrade.ts --scale 1
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { inBulkTransaction } from '../src/db/bulk-transaction.js';
import { connectionConfig } from '../src/db/connecting/connection.js';
import { openDatabase } from '../src/db/database.js';
import { useEmbeddedServer } from '../src/db/connecting/embedded/server.js';
import { PRODUCT } from '../src/db/migrating/history.js';
import { migrate } from '../src/db/migrating/migrate.js';
import { createOrm } from '../src/db/connecting/orm.js';
import { BULK_SESSION } from '../src/db/connecting/session.js';
import { migrationListsOf } from '../src/db/migrating/storage.js';
import { builtInFeatures as features } from '../src/features/index.js';
import { createLogger } from '../src/logger.js';
import { readSettings } from '../src/settings.js';
import { fillInBulk } from '../src/transfer/backup/tables.js';

const { values } = parseArgs({ options: { scale: { type: 'string', default: '1' } } });
const scale = Number(values.scale);
if (!(scale >= 0.001)) throw new Error('--scale takes a number from 0.001, where 1 is full size.');
const charities = Math.round(399_000 * scale);
const seats = Math.round(942_000 * scale);
const trustees = Math.round(seats * 0.9);

const COMMON = `the of and trust fund community school church charity association friends village hall
  parish support children education relief people local provides services advancement for in to`;

/** SQL for so many words, which depend on `n`. One in three is rare, as a place or a surname is. */
function words(count: number, salt: number): string {
  const common = COMMON.split(/\s+/);
  const each = Array.from({ length: count }, (_, place) => {
    const pick = `abs(hashint4(n * 64 + ${salt + place})::bigint)`;
    return place % 3 === 0
      ? `translate((10000 + ${pick} % 50000)::text, '0123456789', 'aelonristm')`
      : `('{${common.join()}}'::text[])[1 + ${pick} % ${common.length}]`;
  });
  return `concat_ws(' ', ${each.join()})`;
}

// One charity in fifteen is linked to another, and one name in two hundred has an accent.
const ACCENT = "case when n % 200 = 0 then 'é' else '' end";
const FILL = [
  `insert into charity (name, other_names, registration, regulator, org_id, register_key, is_active,
     registered_on, latest_income, postcode, mission_statement)
   select initcap(${words(5, 0)}) || ${ACCENT},
     case when n % 3 = 0 then array[${words(3, 5)}] else '{}' end, n, 'CCEW',
     'GB-CHC-' || case when n % 15 = 0 then n - 1 || '-1' else n::text end, n, n % 2 = 0,
     date '1962-01-01' + n % 23000, abs(hashint4(n)::bigint) % 2000000, 'AB' || n % 99 || ' 1CD',
     case when n % 3 > 0 then ${words(30, 8)} end
   from generate_series(1, ${charities}) n`,
  `insert into trustee (name, register_key)
   select initcap(${words(2, 40)}) || ${ACCENT}, n from generate_series(1, ${trustees}) n`,
  `insert into trusteeship (charity_id, trustee_id, appointed_on)
   select 1 + n::bigint * ${charities} / ${seats}, 1 + n % ${trustees}, date '2000-01-01' + n % 9000
   from generate_series(0, ${seats - 1}) n`,
];

/** The product's migrations, as far as the one whose name ends like this. */
function upTo(last: string): ReturnType<typeof migrationListsOf> {
  const all = migrationListsOf(features).find(({ owner }) => owner === PRODUCT)?.migrations ?? [];
  const migrations = all.slice(0, all.findIndex(({ name }) => name.endsWith(last)) + 1);
  return [{ owner: PRODUCT, migrations }];
}

const log = createLogger('warn');
const folder = await mkdtemp(join(tmpdir(), 'charity-graph-bench-'));
const { url, release } = await useEmbeddedServer(folder, log);
const orm = await createOrm(features, connectionConfig(url, BULK_SESSION), 'postgres', 1, log);
const reporter = { info: console.error, warn: console.error };

/** On tables at rest, as a running installation's are. */
async function secondsOf(upgrade: () => Promise<unknown>): Promise<number> {
  for (const sql of ['vacuum analyze', 'checkpoint']) await orm.em.fork().execute(sql);
  const began = performance.now();
  await upgrade();
  return (performance.now() - began) / 1000;
}

try {
  await migrate(orm, upTo('_last_import'));
  await inBulkTransaction(orm, {}, (_em, client) =>
    fillInBulk(client, ['charity', 'trustee', 'trusteeship'], async () => {
      for (const sql of FILL) await client.query(sql);
    }),
  );
  const first = await secondsOf(() => migrate(orm, upTo('_covered_pages'), { reporter }));
  const second = await secondsOf(async () => {
    const settings = readSettings({ DATABASE_URL: url });
    await (await openDatabase(settings, log, { features, isBatch: true, reporter })).close();
  });
  const [server] = await orm.em.fork().execute('show server_version');
  console.log(
    `${cpus().length} x ${cpus()[0]?.model}, PostgreSQL ${server?.server_version}
${charities} charities, ${trustees} trustees, ${seats} seats
From 0.2.0: ${second.toFixed(1)} s
From 0.1.0: ${(first + second).toFixed(1)} s, which is that and ${first.toFixed(1)} s to reach 0.2.0`,
  );
} finally {
  await orm.close();
  await release();
  await rm(folder, { recursive: true, force: true });
}
