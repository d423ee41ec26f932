import { join } from 'node:path';
import { Entity, Enum, ManyToMany, ManyToOne, PrimaryKey, Property } from '@mikro-orm/core';
import { Migration } from '@mikro-orm/migrations';
import { beforeAll, expect, test } from '@jest/globals';
import { openDatabase } from '../../src/db/database.js';
import {
  bothWays,
  Charity,
  connectionType,
  listingOf,
  listQuery,
  NodeType,
  StoredField,
  type Feature,
} from '../../src/index.js';
import { createLogger } from '../../src/logger.js';
import { withBuiltIns } from '../../src/server/assemble.js';
import { readSettings } from '../../src/settings.js';
import { verifyArchive } from '../../src/transfer/backup/archive.js';
import { backUp } from '../../src/transfer/backup/back-up.js';
import { restore } from '../../src/transfer/backup/restore.js';
import { startApi } from '../support/api.js';
import { createDatabase, query } from '../support/database.js';
import { draft } from '../support/drafting.js';

@Entity()
class Genre {
  @PrimaryKey({ type: 'bigint' })
  id!: bigint;

  @Enum({ items: ['new', 'old'], nativeEnumName: 'genre_age', nullable: true })
  age?: string;
}

// Its table has the name of one of ours.
@NodeType('rdg', 'A reading.')
@Entity({ schema: 'lib', tableName: 'event' })
class Reading {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @StoredField(() => String, 'Its title.')
  @Property({ type: 'text', default: 'a; `${b}`' })
  title!: string;

  @Enum({ items: ['open', 'shut'], nativeEnumName: 'door', nullable: true })
  door?: string;

  @ManyToOne({ entity: () => Charity, deleteRule: 'cascade' })
  charity!: any;

  @ManyToMany({ entity: () => Genre })
  genres!: any;
}

@Entity()
class Poster {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Enum({ items: ['a3', 'a4'], nativeEnumName: 'paper' })
  paper!: string;

  @Property({ type: 'integer', nullable: true })
  height?: number;
}

const migrationOf = (sql: string) =>
  class Later extends Migration {
    up() {
      this.addSql(sql);
    }
  };

const posters: Feature = { name: 'posters', entities: [Poster] };
const library: Feature = {
  name: 'library',
  entities: [Reading, Genre],
  resolvers: [
    listQuery({
      name: 'readings',
      description: 'All readings.',
      listing: listingOf(Reading, { orders: bothWays('TITLE', 'title', 'text') }),
      connection: connectionType('Reading', 'readings', Reading),
    }),
  ],
};

let first: Awaited<ReturnType<typeof draft>>;
let drafted: Feature;
beforeAll(async () => {
  first = await draft('library', [library, posters]);
  drafted = { ...library, migrations: [first.migration] };
});

test("a first draft makes the feature's schema, enums, tables and pivot, and nothing else", async () => {
  const targets = first.statements.map((sql) => /^\w+ \w+ (if not exists )?[\w".]+/.exec(sql)![0]);
  expect([...new Set(targets)].sort()).toEqual([
    'alter table "lib"."event"',
    'alter table "lib"."event_genres"',
    'create schema if not exists "lib"',
    'create table "genre"',
    'create table "lib"."event"',
    'create table "lib"."event_genres"',
    'create type "genre_age"',
    'create type "lib"."door"',
  ]);
  expect(first.said).toEqual([
    expect.stringMatching(/^Drafted .*Migration\d{14}\.ts\./),
    expect.stringContaining(`add ${first.migration.name} to the end of the \`migrations\``),
  ]);
  expect(await draft('library', [drafted, posters])).toMatchObject({
    said: [expect.stringContaining('Nothing was written')],
    statements: [],
  });
});

test("a later draft has the differences alone, and leaves an earlier feature's tables be", async () => {
  const older = migrationOf(`
    create type paper as enum ('a3'); create type ink as enum ('red');
    create table poster (id serial primary key, colour ink, paper paper not null); create table flyer (id int);
    alter table charity add poster_count int`);
  const { statements, said } = await draft('posters', [
    drafted,
    { ...posters, migrations: [older] },
  ]);
  expect(statements).toEqual([
    'drop table if exists "flyer" cascade;',
    expect.stringMatching(/^alter type "paper" add value if not exists 'a4'/),
    'alter table "poster" drop column "colour";',
    `alter table "poster" add column "height" int null;`,
    'drop type "ink";',
  ]);
  expect(said.filter((line) => line.startsWith('It removes'))).toHaveLength(2);
});

test('a feature that is not added, or whose migration fails, is named', async () => {
  await expect(draft('charities', [posters])).rejects.toThrow(/named "charities".* has "posters"/);
  const broken = { ...posters, migrations: [migrationOf('drop table nowhere')] };
  await expect(draft('posters', [broken])).rejects.toThrow(/^Later fails: .*nowhere/);
});

test('a table in its own schema is watched, backed up, and restored by a later release too', async () => {
  const api = await startApi({ sample: true, features: [drafted] });
  try {
    const titles = async () => (await api.query('{ readings { nodes { title } } }')).readings.nodes;
    const { url } = api.database;
    await query(url, "insert into lib.event (title, door, charity_id) values ('A', 'open', 1)");
    expect(await titles()).toEqual([{ title: 'A' }]);
    await query(
      url,
      `alter sequence genre_id_seq restart with 9007199254740993;
       insert into genre (age) values ('new'); insert into lib.event_genres select 1, id from genre;
       update lib.event set title = 'B'`,
    );
    expect(await titles()).toEqual([{ title: 'B' }]);
    expect(
      await query(url, "select columns from charity_graph_change where columns = 'title'"),
    ).toHaveLength(1);

    const file = join(api.env.DATA_DIR, 'backup');
    const [settings, features] = [readSettings(api.env), withBuiltIns([drafted])];
    await backUp({ database: api.database, settings, features }, file);
    const later = migrationOf("update lib.event set title = title || '!'");
    for (const [migrations, title] of [
      [[first.migration], 'B'],
      [[first.migration, later], 'B!'],
    ] as const) {
      const empty = await createDatabase({ isUnusual: false });
      const features = withBuiltIns([{ ...library, migrations }]);
      const settings = readSettings({ DATABASE_URL: empty.url });
      const database = await openDatabase(settings, createLogger('silent'), { features });
      try {
        await restore({ database, settings, features }, await verifyArchive(file));
        const rows = `select title, door, genre_id, nextval('genre_id_seq') as next
          from lib.event, lib.event_genres`;
        expect(await query(empty.url, rows)).toEqual([
          { title, door: 'open', genre_id: '9007199254740993', next: '9007199254740994' },
        ]);
      } finally {
        await database.close();
        await empty.drop();
      }
    }
  } finally {
    await api.stop();
  }
});
