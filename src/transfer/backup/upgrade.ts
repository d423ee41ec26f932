import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { EntityManager } from '@mikro-orm/postgresql';
import type pg from 'pg';
import type { History } from '../../db/migrating/history.js';
import { runMigration } from '../../db/migrating/migrate.js';
import type { MigrationList } from '../../db/migrating/storage.js';
import { COMPRESSION, encodeArchive } from './archive.js';
import { loadTables, tableSections, type Source } from './table-sections.js';
import { quoteTables, type RowCounts } from './tables.js';

interface OlderArchive {
  source: Source;
  /** The migrations that it had been through. */
  history: History;
  /** This release's migrations. */
  lists: MigrationList[];
  /** This release's tables, which are empty and locked. */
  tables: string[];
}

/**
 * Restores an older release's archive, with no right to make a schema. Under a savepoint the tables
 * are made as they were then, filled, migrated as a live database would be, and saved to a file.
 * Rolling back returns the real tables, with an operator's grants and views, and the file fills them.
 */
export async function loadThroughMigrations(
  em: EntityManager,
  client: pg.ClientBase,
  archive: OlderArchive,
): Promise<RowCounts> {
  const folder = await mkdtemp(join(tmpdir(), 'charity-graph-restore-'));
  const upgraded = join(folder, 'tables');
  try {
    await client.query('savepoint real_tables');
    await replay(em, client, archive);
    const bytes = encodeArchive(tableSections(client, archive.tables));
    await pipeline(bytes, createGzip(COMPRESSION), createWriteStream(upgraded));
    await client.query('rollback to real_tables; release real_tables');
    return await loadTables(client, { file: upgraded, hasStrangers: false }, archive.tables);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function replay(
  em: EntityManager,
  client: pg.ClientBase,
  { source, history, lists, tables }: OlderArchive,
): Promise<void> {
  const makeWay = dropper(client);
  const run = async (isExecuted: boolean): Promise<void> => {
    for (const { owner, migrations } of lists) {
      const executed = history.get(owner) ?? [];
      for (const migration of migrations) {
        if (executed.includes(migration.name) === isExecuted)
          await runMigration(em, migration, makeWay);
      }
    }
  };
  await client.query(`drop table ${quoteTables(tables)} cascade`);
  const others = await listTables(client);
  await run(true);
  const oldTables = (await listTables(client)).filter((table) => !others.includes(table));
  await loadTables(client, source, oldTables);
  await run(false);
}

const MADE_OUTSIDE_TABLES =
  /\bcreate (type|domain|sequence|schema) (?!if not exists)((?:"[^"]+"|[\w.])+)/gi;

/** Drops what outlives the tables just before it is first made again. The rest may be another app's. */
function dropper(client: pg.ClientBase): (sql: string) => Promise<void> {
  const remade = new Set<string>();
  return async (sql) => {
    for (const [, kind, name] of sql.matchAll(MADE_OUTSIDE_TABLES)) {
      const what = `${kind} if exists ${name}`;
      if (!remade.has(what)) await client.query(`drop ${what} cascade`);
      remade.add(what);
    }
    for (const [, name = ''] of sql.matchAll(/\bcreate (?:or replace )?function (\w+)/gi)) {
      if (remade.has(name)) continue;
      remade.add(name);
      const { rows } = await client.query<{ signature: string }>(
        `select pg_proc.oid::regprocedure::text as signature
         from pg_proc join pg_namespace on pg_namespace.oid = pronamespace
         where nspname = current_schema() and proname = $1 and pg_has_role(proowner, 'usage')`,
        [name],
      );
      for (const { signature } of rows) {
        await client.query(`drop function if exists ${signature} cascade`);
      }
    }
  };
}

/** Those that this transaction has made or locked. Another app may be making its own meanwhile. */
async function listTables(client: pg.ClientBase): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(`
    select concat_ws('.', nullif(nspname, current_schema()), relname) as name
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where relkind in ('r', 'p') and relpersistence <> 't' and pg_class.oid in (
      select relation from pg_locks where pid = pg_backend_pid() and mode = 'AccessExclusiveLock')`);
  return rows.map(({ name }) => name);
}
