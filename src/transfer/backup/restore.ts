import type pg from 'pg';
import { inBulkTransaction } from '../../db/bulk-transaction.js';
import { describeFailure } from '../../db/errors.js';
import { quoteTable, storedEntities, tableOf } from '../../db/entity-tables.js';
import { HISTORY_TABLE } from '../../db/migrating/history.js';
import { refuseNewer } from '../../db/migrating/migrate.js';
import { absentFrom, requireFeatures } from '../../db/migrating/missing-features.js';
import { migrationListsOf } from '../../db/migrating/storage.js';
import { vacuum } from '../../db/vacuum.js';
import { OperatorError } from '../../operator-error.js';
import { readArchive, type VerifiedArchive } from './archive.js';
import { keptFilesOf, type Contents, type Installation } from './contents.js';
import type { KeptFiles } from './kept-files.js';
import { loadTables, type Source } from './table-sections.js';
import { quoteTables, type RowCounts } from './tables.js';
import { loadThroughMigrations } from './upgrade.js';

/** Fills an empty database from an archive, wholly or not at all. */
export async function restore(
  installation: Installation,
  { file, history }: VerifiedArchive,
): Promise<Contents> {
  const { database, settings, features } = installation;
  const { orm, pool, location } = database;
  requireFeatures(features, history, settings.IGNORED_FEATURES, 'backup');
  const lists = migrationListsOf(features);
  for (const list of lists) refuseNewer(list, history.get(list.owner) ?? [], 'backup');
  const isCurrent = lists.every(({ owner, migrations }) =>
    migrations.every(({ name }) => history.get(owner)?.includes(name)),
  );
  const isNew =
    database.appliedMigrations.length === lists.flatMap((list) => list.migrations).length;
  const leftOut = absentFrom(features, history);
  const source = { file, hasStrangers: leftOut.length > 0 };
  const tables = storedEntities(orm.em).map(tableOf);
  const files = keptFilesOf(installation);
  const settle = async (): Promise<void> => {
    for (const kept of files) await kept.settle?.(pool);
  };
  let counts: RowCounts = {};

  try {
    await inBulkTransaction(orm, {}, async (em, client) => {
      // First without the lock, which would stall a server that is using a full database.
      await refuseFull(client, tables, location, isNew);
      await client.query(`lock table ${quoteTables(tables)}`);
      await refuseFull(client, tables, location, isNew);

      counts = isCurrent
        ? await loadTables(client, source, tables)
        : await loadThroughMigrations(em, client, { source, history, lists, tables });
      await loadFiles(client, source, files);
    });
  } catch (error) {
    // The cause matters more than a failure to tidy, which the storage makes up for later.
    await settle().catch(() => undefined);
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(
      `Cannot restore ${file}: ${describeFailure(error)}. Nothing was changed.`,
      { cause: error },
    );
  }
  await settle();
  // The data is in by now, so should this fail, it is left to autovacuum, as other schemas are.
  const atHome = tables.filter((table) => !table.includes('.'));
  await vacuum(pool, atHome).catch(() => undefined);
  return { counts, leftOut };
}

/** In a database that this command has just made, the rows that its migrations wrote do not count. */
async function refuseFull(
  client: pg.ClientBase,
  tables: string[],
  location: string,
  isNew: boolean,
): Promise<void> {
  const unseeded = isNew ? `where xmin not in (select xmin from ${HISTORY_TABLE})` : '';
  const full: string[] = [];
  for (const table of tables) {
    const { rowCount } = await client.query(`select from ${quoteTable(table)} ${unseeded} limit 1`);
    if (rowCount) full.push(table);
  }
  if (full.length === 0) return;
  throw new OperatorError(
    `The database at ${location} is not empty: it has rows in ${full.join(', ')}. ` +
      'Restore into a new DATA_DIR or a new database. Nothing was changed.',
  );
}

// A second reading, of the archive's head: a file can be stored only once its record has a row.
async function loadFiles(
  client: pg.ClientBase,
  { file, hasStrangers }: Source,
  files: KeptFiles[],
): Promise<void> {
  for await (const { heading, content } of readArchive(file)) {
    if (heading.type === 'table') return;
    if (heading.type !== 'file') continue;
    const kept = files.find(({ kind }) => kind === heading.kind);
    if (!kept && !hasStrangers)
      throw new Error(`it holds files of the unknown kind ${heading.kind}`);
    await kept?.write(client, heading.key, content);
  }
}
