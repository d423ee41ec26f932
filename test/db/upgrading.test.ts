import { expect, test } from '@jest/globals';
import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import { Migration } from '@mikro-orm/migrations';
import pg from 'pg';
import { pino } from 'pino';
import { openDatabase } from '../../src/db/database.js';
import type { Feature } from '../../src/feature.js';
import { withBuiltIns } from '../../src/server/assemble.js';
import { readSettings } from '../../src/settings.js';
import { eventually } from '../support/eventually.js';
import { databaseOf } from '../support/upgrading.js';

function upgrade(url: string, added: Feature[] = []) {
  const said: string[] = [];
  const log = pino({}, { write: (line) => void said.push(JSON.parse(line).msg) });
  const settings = readSettings({ DATABASE_URL: url });
  const done = openDatabase(settings, log, { features: withBuiltIns(added) }).then(
    async ({ appliedMigrations, close }) => (await close(), appliedMigrations),
  );
  const untilSaid = (words: RegExp) => eventually(() => expect(said.join('\n')).toMatch(words));
  return { said, done, untilSaid };
}

function migrating(sql: string): Feature {
  class Change extends Migration {
    up() {
      this.addSql(sql);
    }
  }
  return { name: 'changes', migrations: [Change] };
}

/** Readers that never pause, and that take the tables in opposite orders. Gives their failures. */
async function whileReading(url: string, work: () => Promise<unknown>) {
  const failures: string[] = [];
  let isOver = false;
  const orders = [
    'charity, trusteeship, trustee',
    'trustee, trusteeship, charity',
    'event, charity',
  ];
  const readers = orders.map(async (tables) => {
    const client = new pg.Client(url);
    await client.connect();
    while (!isOver) {
      await client
        .query(`select pg_sleep(random() * 0.01), (select count(*) from ${tables})`)
        .catch((error) => failures.push(error.message));
      await new Promise((resolve) => setTimeout(resolve, Math.random() * 5));
    }
    await client.end();
  });
  await work().finally(() => (isOver = true));
  await Promise.all(readers);
  return failures;
}

test.each(['0.1.0', '0.2.0'])('%s is upgraded beside readers, and none fails', async (version) => {
  const { url } = await databaseOf(version);
  const slow = migrating(
    'alter table trustee add note text; select pg_sleep(1); alter table charity add note text',
  );
  const failures = await whileReading(url, async () => {
    const { done, said } = upgrade(url, [slow]);
    const applied = await done;
    expect(said.filter((line) => line.startsWith('Applying'))).toEqual(
      applied.map((name, place) => `Applying ${name} (${place + 1} of ${applied.length})`),
    );
    expect(applied.at(-1)).toBe('Change');
  });
  expect(failures).toEqual([]);
});

test('it names a long reader, lets others by, and goes on when that one ends', async () => {
  const { url, sql, hold } = await databaseOf('0.1.0');
  const dump = await hold('lock table trustee in access share mode');
  const [first, second] = [upgrade(url), upgrade(url)];
  await first.untilSaid(/Waiting to bring.* process \d+ \(pg_dump, user \w+\) holds trustee/);
  await sql("update charity set postcode = 'N1 1AA'; select from trustee");
  // It would be a deadlock's victim if the upgrade kept what it had taken.
  await dump.run('select from charity');
  await dump.release();
  const counts = [(await first.done).length, (await second.done).length];
  expect(counts.map(Boolean).sort()).toEqual([false, true]);
});

test('with nothing to migrate it waits for nobody, and a hook that alters a table gives way', async () => {
  const { url, sql, hold } = await databaseOf('0.2.0');
  await upgrade(url).done;
  const tables = await sql("select tablename from pg_tables where schemaname = 'public'");
  const writer = await hold(
    `lock table ${tables.map((row) => row.tablename).join()} in exclusive mode`,
  );
  const idle = upgrade(url);
  expect([await idle.done, idle.said]).toEqual([[], []]);
  await writer.release();

  const dump = await hold('lock table event in access share mode');
  const hooked = upgrade(url, [
    {
      name: 'hooked',
      async afterMigrating(em) {
        await em.execute('alter table charity add note text; alter table event add note text');
      },
    },
  ]);
  await hooked.untilSaid(/pg_dump.* holds event/);
  await dump.run('select from charity');
  await dump.release();
  await hooked.done;
  await sql('select charity.note, event.note from charity, event');
});

test("an operator's views and keys that are in the way are named, with what to do", async () => {
  const { url, sql, shape } = await databaseOf('0.1.0');
  await sql(`
    create view v as select * from charity;
    create table poster (furl text constraint poster_of_event references event (furl));
    create view postcodes as select postcode from charity`);
  const before = await shape();
  const failure = (added?: Feature[]) => upgrade(url, added).done.catch((error) => error.message);
  expect(await failure()).toMatch(/view v depends on column search.*\nDrop each of these, upgrade/);
  expect(await shape()).toEqual(before);
  await sql('drop view v');
  const ofKey = await failure();
  expect(ofKey).toMatch(/constraint poster_of_event on table poster .*\n.*foreign key at the id/);
  expect(ofKey).not.toMatch(/CASCADE|owns its schema/);
  await sql('drop table poster');
  expect(await failure([migrating('alter table charity alter postcode type varchar')])).toMatch(
    /\nThis was in Change. Nothing was changed/,
  );
  await sql('create view sites as select website from charity');
  expect(await failure([migrating('alter table charity alter website type varchar')])).toMatch(
    /on view sites depends on column "website"\nDrop each/,
  );
});

@Entity()
class Pledge {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text' })
  madeBy!: string;
}

test('a missing table is refused by name, and a missing column is named', async () => {
  const { url, shape } = await databaseOf('0.2.0');
  const before = await shape();
  await expect(upgrade(url, [{ name: 'pledges', entities: [Pledge] }]).done).rejects.toThrow(
    'The table "pledge" of the entity Pledge is missing.\nNothing was changed.',
  );
  expect(await shape()).toEqual(before);
  const partly = upgrade(url, [
    { ...migrating('create table pledge (id serial primary key)'), entities: [Pledge] },
  ]);
  await partly.done;
  expect(partly.said.filter((line) => line.includes('missing'))).toEqual([
    'The column "made_by" of the entity Pledge is missing: add a migration',
  ]);
});

test('the names that 0.2.0 lost in a replicated copy are put back', async () => {
  const { url, sql } = await databaseOf('0.2.0');
  const seats = () => sql('select * from trusteeship order by charity_id, trustee_id');
  const before = await seats();
  await sql(`
    alter table trusteeship disable trigger reseated;
    update trusteeship set trustee_name = null, trustee_sort_name = null;
    alter table trusteeship enable always trigger reseated`);
  await upgrade(url).done;
  expect(await seats()).toMatchObject(before);
});
