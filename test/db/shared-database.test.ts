import { afterEach, expect, test } from '@jest/globals';
import { Migration } from '@mikro-orm/migrations';
import { verifyArchive } from '../../src/transfer/backup/archive.js';
import { restore } from '../../src/transfer/backup/restore.js';
import { builtInFeatures } from '../../src/features/index.js';
import { readSettings } from '../../src/settings.js';
import { migrate } from '../../src/db/migrating/migrate.js';
import { createDatabase, ensureRole, loadRelease, open, query } from '../support/database.js';

const cleanUps: (() => Promise<unknown>)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function newDatabase() {
  const { url, drop } = await createDatabase({ isUnusual: false });
  cleanUps.push(drop);
  async function start() {
    const database = await open({ DATABASE_URL: url });
    cleanUps.push(database.close);
    return database;
  }
  return { url, start, sql: (text: string, values?) => query(url, text, values) };
}

function addOn(owner: string, ...tables: string[]) {
  const migrations = tables.map((table, at) => ({
    name: `Migration${at}`,
    class: class extends Migration {
      up() {
        this.addSql(`create table ${table} (id serial primary key)`);
      }
    },
  }));
  return { owner, migrations };
}

test("another app's migrations, tables and views are left alone, even by a restore", async () => {
  const { start, sql } = await newDatabase();
  await sql(`
    create table mikro_orm_migrations (id serial primary key, name text, executed_at timestamptz);
    insert into mikro_orm_migrations (name) values ('Migration29990101000000');
    create table invoice as select 7 as total;
    create function sort_key(integer) returns integer return $1`);
  const database = await start();
  await sql('create view names as select name from charity');
  const archive = await verifyArchive('test/fixtures/releases/0.1.0/backup.gz');
  await restore({ database, settings: readSettings({}), features: builtInFeatures }, archive);

  expect((await start()).appliedMigrations).toEqual([]);
  expect(await sql('select name, sort_key(total) from mikro_orm_migrations, invoice')).toEqual([
    { name: 'Migration29990101000000', sort_key: 7 },
  ]);
  expect(await sql('select from names')).toHaveLength(12);
});

test('a database of 0.1.0 is taken over beside later rows of another app', async () => {
  const { url, start, sql } = await newDatabase();
  await loadRelease(url, '0.1.0');
  await sql("insert into mikro_orm_migrations (name) values ('Migration29990101000000')");
  // The default search path puts this first.
  await sql('create schema authorization current_user');

  expect((await start()).appliedMigrations[0]).toBe('Migration20261220000100_one_folding');
  expect(await sql("select from pg_tables where tablename = 'charity'")).toHaveLength(1);
  // A name that 0.1.0 does not know makes it refuse the database.
  expect(await sql("select from mikro_orm_migrations where name ~ 'charity_graph'")).toHaveLength(
    1,
  );
});

test('each owner has a history of its own', async () => {
  const { start } = await newDatabase();
  const { orm } = await start();
  expect(await migrate(orm, [addOn('a', 'a0'), addOn('b', 'b0')])).toHaveLength(2);
  expect(await migrate(orm, [addOn('a', 'a0', 'a1')])).toEqual(['Migration1']);
  expect(await migrate(orm, [])).toEqual([]);
  await expect(migrate(orm, [addOn('a', 'a0')])).rejects.toThrow(/newer release of a:.*Migration1/);
});

test.each(['new', '0.1.0'])(
  "anonymous roles get nothing by default in a %s database, and others' grants stay",
  async (kind) => {
    const { url, start, sql } = await newDatabase();
    await ensureRole('anon');
    await ensureRole('test_visitor');
    await ensureRole('test_reader');
    await ensureRole('test_writer', 'login');
    await sql(`
      alter default privileges in schema public grant all on tables to anon, test_visitor, test_writer;
      alter default privileges in schema public grant all on sequences to anon;
      alter default privileges grant select on tables to test_reader;
      create table other_app ()`);
    if (kind !== 'new') await loadRelease(url, kind);
    const { orm } = await start();
    await sql('grant select on charity to anon; grant all on event to anon');
    await migrate(orm, [addOn('a', 'later')]);

    async function granted(role: string, privileges: string) {
      const rows = await sql(
        `select relname from pg_class
         where relnamespace = 'public'::regnamespace and relkind in ('r', 'S')
           and relname !~ '^mikro_orm' and has_table_privilege($1, oid, $2) order by 1`,
        [role, privileges],
      );
      return rows.map(({ relname }) => relname);
    }
    const anything = 'select, insert, update, delete, truncate';
    expect(await granted('anon', anything)).toEqual(['charity', 'event', 'other_app']);
    expect(await granted('test_visitor', anything)).toEqual(['other_app']);
    const some = expect.arrayContaining(['access_token', 'charity', 'later']);
    expect(await granted('test_reader', 'select')).toEqual(some);
    expect(await granted('test_writer', 'insert')).toEqual(some);
  },
);
