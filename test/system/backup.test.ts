import fs from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import pLimit from 'p-limit';
import pg from 'pg';
import { encodeArchive, readArchive, verifyArchive } from '../../src/transfer/backup/archive.js';
import { startApi, type TestApi } from '../support/api.js';
import { callCli } from '../support/cli.js';
import { createDatabase, open, query } from '../support/database.js';
import { scratchFolder } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';
import { fillEveryTable, FIRST_FACTS, observe, updateWithLogo } from '../support/every-table.js';
import { expectPlainSums } from '../support/giving.js';

const folder = scratchFolder();
const archive = join(folder, 'backup');
const cleanUps: (() => Promise<unknown>)[] = [];
let source: TestApi;
let saved: {
  seen: object;
  firstFacts: object;
  contents: Record<string, unknown[]>;
  structure: unknown[];
};

beforeAll(async () => {
  source = await serve({}, true);
  await fillEveryTable(source, folder);
  expect(await succeed(['backup', archive], source.env)).toContain('(charities: 12, trustees: ');
  const { url } = source.database;
  saved = {
    seen: await observe(source),
    firstFacts: await observe(source, FIRST_FACTS),
    contents: await contents(url),
    structure: await structure(url),
  };
});

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

async function serve(env, sample = false) {
  const api = await startApi({ env, sample });
  cleanUps.push(api.stop);
  return api;
}

async function emptyDatabase() {
  const { url, drop } = await createDatabase();
  cleanUps.push(drop);
  return { DATABASE_URL: url };
}

async function succeed(args: string[], env) {
  const { status, stdout, stderr } = await callCli(args, env);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

async function fail(args: string[], env) {
  const { status, stderr } = await callCli(args, env);
  expect(status).toBe(1);
  return stderr;
}

/** Every row of every table, generated columns included. */
async function contents(url: string) {
  const found: Record<string, unknown[]> = {};
  const tables = `select tablename from pg_tables
    where schemaname = current_schema() and tablename not in ('charity_graph_migration', 'charity_graph_change')`;
  for (const { tablename } of await query(url, tables)) {
    found[tablename] = await query(
      url,
      `select t::text collate "C" from ${tablename} t order by 1`,
    );
  }
  return found;
}

function structure(url: string) {
  return query(
    url,
    `select indexdef from pg_indexes where schemaname = current_schema()
     union select conname || pg_get_constraintdef(oid) from pg_constraint
       where connamespace = quote_ident(current_schema())::regnamespace
     union select pg_get_triggerdef(oid) || tgenabled::text from pg_trigger where not tgisinternal
     union select nspname from pg_namespace where nspname !~ '^pg_'
     order by 1`,
  );
}

/** A sound archive like the saved one, but for what `change` does to its sections. */
async function rewritten(change: (sections: any[]) => any[]) {
  const sections: any[] = [];
  for await (const { heading, content } of readArchive(archive)) {
    const bytes = await buffer(content);
    sections.push({ heading, bytes, content: Readable.from([bytes]) });
  }
  const file = join(scratchFolder(), 'rewritten');
  fs.writeFileSync(file, gzipSync(await buffer(encodeArchive(change(sections)))));
  return file;
}

function dropColumns(section, names: string[]) {
  const { columns } = section.heading;
  const kept = (cells: string[]) => cells.filter((_, at) => !names.includes(columns[at]));
  const rows = section.bytes.toString().split('\n');
  const text = rows.map((row: string) => kept(row.split('\t')).join('\t')).join('\n');
  section.heading.columns = kept(columns);
  section.content = Readable.from([Buffer.from(text)]);
}

test('the data under test has a row in every table, and the archive is private', () => {
  expect(Object.entries(saved.contents).filter(([, rows]) => rows.length === 0)).toEqual([]);
  expect(fs.statSync(archive).mode & 0o777).toBe(0o600);
});

test('a restored database equals the original, and gives no id twice', async () => {
  const env = await emptyDatabase();
  await succeed(['restore', archive], env);
  expect(await contents(env.DATABASE_URL)).toEqual(saved.contents);
  expect(await structure(env.DATABASE_URL)).toEqual(saved.structure);
  // The charity with the highest id was deleted before the backup.
  const next = "select nextval('charity_id_seq')";
  expect(await query(env.DATABASE_URL, next)).toEqual(await query(source.database.url, next));
});

test('data moves to the embedded server with LOGO_DIR, and back to an external one without', async () => {
  const embedded = { DATABASE_URL: '', DATA_DIR: scratchFolder(), LOGO_DIR: scratchFolder() };
  await succeed(['restore', archive], embedded);
  const api = await serve(embedded);
  expect(await observe(api)).toEqual(saved.seen);
  expect(await query(api.database.url, 'select from logo_image')).toEqual([]);

  const second = join(folder, 'second');
  await succeed(['backup', second], embedded);
  expect(await fail(['backup', second], { ...embedded, LOGO_DIR: '' })).toMatch(
    /the image of logo \S+ is missing\. Set LOGO_DIR/,
  );
  expect(fs.readdirSync(folder).filter((name) => name.includes('partial'))).toEqual([]);

  const external = await emptyDatabase();
  await succeed(['restore', second], external);
  expect(await contents(external.DATABASE_URL)).toEqual(saved.contents);
});

test('an archive from before some migrations is brought through them', async () => {
  const firstTables = 'beneficiary charity event former_acronym organiser trustee trusteeship';
  const isOld = (table: string) => `${firstTables} logo`.split(' ').includes(table);
  const older = await rewritten((sections) => {
    const [start, end] = [sections[0].heading, sections.at(-1).heading];
    start.migrations.splice(3);
    const charities = sections.find(({ heading }) => heading.name === 'charity');
    dropColumns(charities, ['causes', 'audiences', 'parent_id', 'is_further']);
    const seats = sections.find(({ heading }) => heading.name === 'trusteeship');
    dropColumns(seats, ['trustee_name', 'trustee_sort_name']);
    end.sequences = end.sequences.filter(({ table }) => isOld(table));
    return sections.filter(({ heading }) => heading.type !== 'table' || isOld(heading.name));
  });
  const env = await emptyDatabase();
  await succeed(['restore', older], env);

  const restored = await serve(env);
  expect(await observe(restored, FIRST_FACTS)).toEqual(saved.firstFacts);
  await expectPlainSums(restored.query, (sql) => query(env.DATABASE_URL, sql));
  expect(await structure(env.DATABASE_URL)).toEqual(saved.structure);
  const [{ next }] = await query(env.DATABASE_URL, "select nextval('charity_id_seq')::int as next");
  expect(next).toBeGreaterThan(13);
});

describe('refusals change nothing', () => {
  test('a database that holds data', async () => {
    expect(await fail(['restore', archive], source.env)).toMatch(/is not empty: it has rows in /);
    expect(await contents(source.database.url)).toEqual(saved.contents);
  });

  test('an archive cut short, or with a bit changed anywhere in its content', async () => {
    const bytes = fs.readFileSync(archive);
    const file = join(folder, 'damaged');
    const content = gunzipSync(bytes);
    // Now and then a changed bit spells the same content in another way.
    function hasOtherContent(changed: Buffer) {
      try {
        return !gunzipSync(changed).equals(content);
      } catch {
        return true;
      }
    }
    const places = Array.from(
      { length: Math.ceil(bytes.length / 37) },
      (_, n) => bytes.length - 1 - 37 * n,
    );
    await pLimit(16).map(places, async (at) => {
      const own = `${file}-${at}`;
      const flipped = Buffer.from(bytes);
      flipped[at] ^= 1;
      for (const damaged of [flipped, bytes.subarray(0, at)].filter(hasOtherContent)) {
        fs.writeFileSync(own, damaged);
        await expect(verifyArchive(own)).rejects.toThrow(/is damaged/);
      }
      fs.rmSync(own);
    });
    fs.writeFileSync(file, bytes.subarray(0, places.at(-1)));
    const env = await emptyDatabase();
    expect(await fail(['restore', file], env)).toMatch(/is damaged.*Nothing was changed/);
    expect(await contents(env.DATABASE_URL)).toEqual({});
  });

  test('a file that is missing, of another kind, or of a later format', async () => {
    const later = join(folder, 'later');
    fs.writeFileSync(later, gzipSync('charity-graph backup 2\n'));
    await expect(verifyArchive(later)).rejects.toThrow(/from a newer release/);
    await expect(verifyArchive('package.json')).rejects.toThrow(/is not a backup/);
    await expect(verifyArchive('absent')).rejects.toThrow(/Cannot read absent: ENOENT/);
  });

  test('a sound archive from a newer release, or whose rows do not fit', async () => {
    const newer = await rewritten((sections) => {
      sections[0].heading.migrations.push('Migration2999_later');
      return sections;
    });
    const unfit = await rewritten((all) => all.filter(({ heading }) => heading.name !== 'trustee'));
    const garbled = await rewritten((sections) => {
      const charities = sections.find(({ heading }) => heading.name === 'charity');
      charities.content = Readable.from([Buffer.from('no row\n'.repeat(500_000))]);
      return sections;
    });
    const env = await emptyDatabase();
    await (await open(env)).close();

    expect(await fail(['restore', garbled], env)).toMatch(/^Cannot restore .*Nothing was changed/);
    expect(await fail(['restore', newer], env)).toMatch(/This backup is from a newer release/);
    expect(await fail(['restore', unfit], env)).toMatch(
      /violates foreign key.*Nothing was changed/,
    );
    expect(Object.values(await contents(env.DATABASE_URL)).flat()).toEqual([]);
    expect(await structure(env.DATABASE_URL)).toEqual(saved.structure);
  });

  test('a backup to a place that cannot be written', async () => {
    expect(await fail(['backup', join(folder, 'absent/file')], source.env)).toMatch(
      /^Cannot back up to .*ENOENT/,
    );
  });
});

test('a backup taken during writes is of one moment, though logo files come and go', async () => {
  const LOGO_DIR = scratchFolder();
  const api = await serve({ LOGO_DIR }, true);
  const { charity } = await api.query('{ charity(acronym: "oxfam") { id } }');
  await updateWithLogo(api, charity.id);
  const writer = new pg.Client(api.database.url);
  await writer.connect();

  let isBackingUp = true;
  async function repeat(write: () => Promise<unknown>) {
    while (isBackingUp) await write();
  }
  const writes = [
    repeat(() => updateWithLogo(api, charity.id)),
    repeat(() =>
      writer.query(`insert into charity (name, registration) values ('Pair', '1');
        insert into trustee (name) values ('Pair')`),
    ),
  ];
  const pairs = "select from charity where name = 'Pair'";
  await eventually(async () => expect(await query(api.database.url, pairs)).not.toEqual([]));
  const file = join(folder, 'busy');
  await succeed(['backup', file], api.env).finally(() => (isBackingUp = false));
  await Promise.all(writes);
  await writer.end();

  const env = await emptyDatabase();
  await succeed(['restore', file], env);
  const { length } = await query(env.DATABASE_URL, pairs);
  expect(length).toBeGreaterThan(0);
  expect(await query(env.DATABASE_URL, pairs.replace('charity', 'trustee'))).toHaveLength(length);
  expect(await query(env.DATABASE_URL, 'select from logo_image')).toHaveLength(2);
});
