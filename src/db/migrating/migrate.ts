import type { Migration } from '@mikro-orm/migrations';
import type { EntityManager, MigrationObject, MikroORM } from '@mikro-orm/postgresql';
import type pg from 'pg';
import { OperatorError } from '../../operator-error.js';
import { advisoryKey } from '../advisory-key.js';
import { revokeAnonymousGrants } from './anonymous-grants.js';
import { inBulkTransaction } from '../bulk-transaction.js';
import {
  ensureHistory,
  HISTORY_TABLE,
  readHistory,
  recordMigration,
  type History,
} from './history.js';
import { migrationFailure } from './migration-failure.js';
import { announcing, explaining, type Reporter } from './migration-progress.js';
import type { MigrationList, Storage } from './storage.js';
import { giveWay, hasGivenWay, lockTables, outlastHolders } from './table-locks.js';

// Guarded at every start, since a dump that is loaded on another host gains that host's grants.
const NEVER_ANONYMOUS = ['access_token', HISTORY_TABLE];

/** A transaction that is not even in the way may be waited for this long, between two tries. */
const LONGEST_PAUSE_MS = 30_000;

/** Steps that lose to brief readers this often must be altering tables, and get them locked first. */
const MOST_BRIEF_LOSSES = 3;

interface Steps {
  check?: (history: History) => void;
  afterwards?: NonNullable<Storage['afterMigrating']>[];
  reporter?: Reporter;
  /** Stops it, with nothing changed. */
  signal?: AbortSignal;
}

/**
 * Applies the pending migrations of each list in turn, all or none, and gives
 * their names. The history of an owner that is not listed is left alone, unless `check` throws.
 * Where others hold a lock that it needs, it rolls back, lets them by, and starts again.
 */
export async function migrate(
  orm: MikroORM,
  lists: readonly MigrationList[],
  steps: Steps = {},
): Promise<string[]> {
  const { reporter, signal } = steps;
  let briefLosses = 0;
  try {
    for (let tries = 1; ; tries++) {
      const locksAnyway = briefLosses >= MOST_BRIEF_LOSSES;
      try {
        return await inBulkTransaction(orm, { signal }, (em, client) =>
          migrateOnce(em, client, lists, steps, locksAnyway),
        );
      } catch (error) {
        if (!hasGivenWay(error)) throw error;
      }
      const pauseMs = Math.min(1000 * 2 ** tries, LONGEST_PAUSE_MS);
      const tell = (cause: string): void =>
        reporter?.warn(`Waiting to bring the tables up to date: ${cause}. Others go on meanwhile.`);
      const wasLong = await outlastHolders(orm.em.fork(), pauseMs, tell, signal);
      briefLosses = wasLong ? 0 : briefLosses + 1;
      if (briefLosses % 10 === MOST_BRIEF_LOSSES) tell('other connections keep holding its locks');
    }
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    if (!signal?.aborted) throw migrationFailure(error);
    throw new OperatorError('Stopped before the tables were up to date. Nothing was changed.');
  }
}

async function migrateOnce(
  em: EntityManager,
  client: pg.ClientBase,
  lists: readonly MigrationList[],
  { check, afterwards = [], reporter, signal }: Steps,
  locksAnyway: boolean,
): Promise<string[]> {
  await explaining(
    reporter,
    'Waiting for another charity-graph, which is bringing the tables up to date.',
    client.query(`select pg_advisory_xact_lock(${advisoryKey('migrations')})`),
  );
  await giveWay(client);
  const before = await listRelations(client);
  const adopted = await ensureHistory(client);
  const history = await readHistory(client);
  check?.(history);
  const pending = lists.flatMap((list) => pendingOf(list, history.get(list.owner) ?? []));

  // A new installation is made in a moment, and a table of one of its names would be another app's.
  const isNew = history.size === 0;
  if (!isNew && (pending.length > 0 || locksAnyway)) await lockTables(em, client);
  for (const [place, { owner, migration }] of pending.entries()) {
    const doing = `Applying ${migration.name} (${place + 1} of ${pending.length})`;
    try {
      await announcing(isNew ? undefined : reporter, doing, () => runMigration(em, migration));
    } catch (error) {
      const isKnown = error instanceof OperatorError || hasGivenWay(error) || signal?.aborted;
      throw isKnown ? error : migrationFailure(error, migration.name);
    }
    await recordMigration(client, owner, migration.name);
  }

  for (const step of afterwards) await step(em, client);
  const made = [...(await listRelations(client))].filter(([id]) => !before.has(id));
  const unguarded = [...adopted, ...made.map(([, name]) => name), ...NEVER_ANONYMOUS];
  await revokeAnonymousGrants(client, unguarded);
  return pending.map(({ migration }) => migration.name);
}

function pendingOf(
  list: MigrationList,
  executed: string[],
): { owner: string; migration: MigrationObject }[] {
  refuseNewer(list, executed, 'database');
  return list.migrations
    .filter(({ name }) => !executed.includes(name))
    .map((migration) => ({ owner: list.owner, migration }));
}

/** Runs it in the open transaction, and records nothing. `prepare` sees each statement first. */
export async function runMigration(
  em: EntityManager,
  { class: MigrationClass }: MigrationObject,
  prepare?: (sql: string) => Promise<void>,
): Promise<void> {
  const migration = new MigrationClass(em.getDriver(), em.config) as Migration;
  migration.setTransactionContext(em.getTransactionContext());
  await migration.up();
  for (const sql of migration.getQueries()) {
    if (typeof sql === 'string') await prepare?.(sql);
    await migration.execute(sql);
  }
}

/** The quoted names of the schema's tables, views and sequences, by their ids. */
async function listRelations(client: pg.ClientBase): Promise<Map<number, string>> {
  const { rows } = await client.query<{ id: number; name: string }>(`
    select pg_class.oid as id, quote_ident(relname) as name
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where nspname = current_schema() and relkind in ('r', 'p', 'v', 'm', 'S')`);
  return new Map(rows.map(({ id, name }) => [id, name]));
}

/** Refuses a database or a backup that has been through a migration unknown to this release. */
export function refuseNewer(
  { owner, migrations }: MigrationList,
  executed: string[],
  what: string,
): void {
  const unknown = executed.filter((name) => !migrations.some((known) => known.name === name));
  if (unknown.length === 0) return;
  throw new OperatorError(
    `This ${what} is from a newer release of ${owner}: it has been through ` +
      `${unknown.join(', ')}. Upgrade ${owner} to open it.`,
  );
}
