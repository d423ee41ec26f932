import type { EntityManager } from '@mikro-orm/postgresql';
import type { Migration } from '@mikro-orm/migrations';
import type pg from 'pg';
import { knownMigrations } from '../db/migrate.js';
import {
  fillInBulk,
  quote,
  quoteAll,
  readSequences,
  restartSequences,
  storedColumns,
} from './tables.js';

const SCRATCH = 'charity_graph_restore';

/**
 * Restores an older release's archive. Its tables are made as they were then, in a schema of their
 * own; `load` fills them; the later migrations change them as they would a live database; and
 * the rows move into the real tables.
 */
export async function loadThroughMigrations(
  em: EntityManager,
  client: pg.ClientBase,
  { executed, tables }: { executed: string[]; tables: string[] },
  load: (oldTables: string[]) => Promise<void>,
): Promise<void> {
  const { rows } = await client.query<{ search_path: string }>('show search_path');
  await client.query(`create schema ${SCRATCH}; set local search_path = ${SCRATCH}`);

  await runMigrations(em, (name) => executed.includes(name));
  const made = await client.query<{ tablename: string }>(
    'select tablename from pg_tables where schemaname = $1',
    [SCRATCH],
  );
  await load(made.rows.map(({ tablename }) => tablename));
  await runMigrations(em, (name) => !executed.includes(name));
  const sequences = await readSequences(client, tables);

  await client.query("select set_config('search_path', $1, true)", [rows[0]?.search_path]);
  await fillInBulk(client, tables, async () => {
    for (const table of tables) {
      const columns = quoteAll(await storedColumns(client, table));
      await client.query(
        `insert into ${quote(table)} (${columns}) select ${columns} from ${SCRATCH}.${quote(table)}`,
      );
    }
  });
  await restartSequences(client, sequences);
  await client.query(`drop schema ${SCRATCH} cascade`);
}

// Not through the migrator, whose record of what has run describes the real tables.
async function runMigrations(em: EntityManager, isDue: (name: string) => boolean): Promise<void> {
  for (const { name, class: MigrationClass } of knownMigrations(em.config)) {
    if (!isDue(name)) continue;
    const migration = new MigrationClass(em.getDriver(), em.config) as Migration;
    migration.setTransactionContext(em.getTransactionContext());
    await migration.up();
    for (const sql of migration.getQueries()) await migration.execute(sql);
  }
}
