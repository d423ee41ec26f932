import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import pg from 'pg';
import { defineFeature } from '../../src/feature.js';
import { Charity } from '../../src/features/charity/charity.entity.js';
import { sqlField } from '../../src/graph/schema/declared-fields.js';
import { ADMIN_TOKEN, startApi, type TestApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { query as sql } from '../support/database.js';
import { scratchFolder, startServer } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';
import { seeded } from '../support/seeded.js';
import { lockTable } from '../support/table-lock.js';

// A commit in another database ends a server's cached results, so these tests have a server to themselves.
let server: Awaited<ReturnType<typeof startServer>>;
let one: TestApi, two: TestApi;
beforeAll(async () => {
  server = await startServer(scratchFolder());
  await sql(server.url, 'alter system set autovacuum = off');
  await sql(server.url, 'select pg_reload_conf()');
  one = await startApi({ sample: true, env: { DATABASE_URL: server.url } });
  two = await startApi({ env: { DATABASE_URL: server.url } });
});
afterAll(async () => {
  await Promise.all([one.stop(), two.stop()]);
  await server.release();
});

async function metric(api: TestApi, name: string) {
  const metrics = await (await fetch(`${api.origin}/metrics`)).text();
  return Number(new RegExp(`^result_cache_${name} (\\d+)`, 'm').exec(metrics)![1]);
}

/** How many hits and misses some work adds. */
async function counted(api: TestApi, work: () => Promise<unknown>) {
  const read = () => Promise.all([metric(api, 'hits_total'), metric(api, 'misses_total')]);
  const before = await read();
  await work();
  const [hits, misses] = (await read()).map((count, n) => count - before[n]);
  return { hits, misses };
}

const NAME = 'query ($id: ID) { charity(id: $id) { name } }';

test('a hit and a 304 run none of the statements, and X-Explain runs them all', async () => {
  const url = `${one.origin}/graphql?query={events{nodes{title}}}`;
  const first = await fetch(url);
  const body = await first.text();
  const lock = await lockTable(server.url, 'event');
  const asked = await counted(one, async () => {
    expect(await (await fetch(url)).text()).toBe(body);
    const headers = { 'if-none-match': first.headers.get('etag')! };
    expect((await fetch(url, { headers })).status).toBe(304);
  });
  expect(asked).toEqual({ hits: 2, misses: 0 });
  const explained = one.explain('{events{nodes{title}}}');
  await lock.untilWaiting(1);
  await lock.release();
  expect((await explained).plan.statements).toBe(1);
});

test('other variables are another result, and errors and viewers are not kept', async () => {
  const names: string[] = [];
  const asked = await counted(one, async () => {
    for (const id of ['chr_1', 'chr_2', 'chr_1', 'chr_2']) {
      names.push((await one.query(NAME, { id })).charity.name);
      await one.send(NAME, { id: 'evt_1' });
      const viewer = '{ viewer { name } charity(id: "chr_1") { name } }';
      expect((await one.mutate(viewer)).viewer).toEqual({ name: 'admin' });
      expect((await one.query(viewer)).viewer).toBeNull();
    }
  });
  expect(asked).toEqual({ hits: 2, misses: 2 });
  expect(new Set(names).size).toBe(2);
});

test('identical reads in flight share one run', async () => {
  const ask = () => one.query('{ organisers { nodes { name } } }');
  expect(await counted(one, () => Promise.all(Array.from({ length: 20 }, ask)))).toEqual({
    hits: 19,
    misses: 1,
  });
});

test('a read that starts after a commit does not share a run that started before it', async () => {
  const both = '{ charity(id: "chr_3") { name } organisers @skip(if: false) { totalCount } }';
  const lock = await lockTable(server.url, 'organiser');
  const early = one.query(both);
  await lock.untilWaiting(1);
  await sql(server.url, "update charity set name = 'Changed meanwhile' where id = 3");
  const late = one.query(both);
  await lock.untilWaiting(2);
  await lock.release();
  await early;
  expect((await late).charity.name).toBe('Changed meanwhile');
  expect((await one.query(both)).charity.name).toBe('Changed meanwhile');
});

test('a transaction that began before a result was kept ends that result by committing', async () => {
  const slow = new pg.Client(server.url);
  await slow.connect();
  await slow.query("begin; update charity set name = 'Slow' where id = 4");
  await sql(server.url, "update charity set name = 'Quick' where id = 5");
  const read = async () => (await one.query(NAME, { id: 'chr_4' })).charity.name;
  await eventually(async () => expect((await counted(one, read)).hits).toBe(1));
  await slow.query('commit').finally(() => slow.end());
  expect(await read()).toBe('Slow');
});

describe('a commit ends only the results that it can have changed', () => {
  const READS = {
    site: '{ charity(id: "chr_2") { website } }',
    board: '{ charities { nodes { name trustees { edges { role node { name } } } } } }',
    events: '{ events { nodes { title organiser { name } } } }',
    search: '{ trustees(filter: { search: "a" }) { totalCount } }',
  };
  let peeks = 0;
  const ALL = Object.keys(READS);
  const site = "update charity set website = 'https://example.org/' || random() where id = 2";
  const firstOrganiser = 'where id = (select min(id) from organiser)';
  const rename = `update organiser set name = 'Other ' || random() ${firstOrganiser}`;

  async function endedBy(write: () => Promise<unknown>) {
    for (const query of Object.values(READS)) {
      await eventually(async () =>
        expect((await counted(one, () => one.query(query))).hits).toBe(1),
      );
    }
    await write();
    const ended: string[] = [];
    for (const [name, query] of Object.entries(READS)) {
      let data: unknown;
      if ((await counted(one, async () => (data = await one.query(query)))).misses)
        ended.push(name);
      expect(data).toEqual(await one.query(query, {}, { 'x-explain': 'true' }));
    }
    return ended;
  }

  test.each([
    ['a column', site, ['site']],
    ['a joined column', rename, ['events']],
    ['a column, with triggers off', `set session_replication_role = replica; ${site}`, ['site']],
    ['a row, to what it was', 'update charity set name = name where id = 2', []],
    ['several rows', "update trusteeship set role = 'Member' where charity_id = 2", ['board']],
    ['a new row', "insert into organiser (name) values ('New')", ['events']],
    ['a deleted row', 'delete from trusteeship where charity_id = 3', ['board']],
    ['two tables', `${site}; ${rename}`, ['site', 'events']],
    ['two tables, one of them undone', `begin; ${rename}; rollback; ${site}`, ['site']],
  ])('writing %s', async (_what, statements, ended) => {
    // A search calls functions, which could read anything.
    expect(await endedBy(() => sql(server.url, statements))).toEqual([...ended, 'search']);
  });

  test('a role that may only update one table', async () => {
    await sql(server.url, 'create role narrow; grant select, update on charity to narrow');
    const write = () => sql(server.url, `set role narrow; ${site}`);
    expect(await endedBy(write)).toEqual(['site', 'search']);
  });

  test('a mutation on another instance', async () => {
    const update = `mutation { charityUpdate(id: "chr_2", input: { website: "https://example.org/a" }) {
      userErrors { code } } }`;
    expect(await endedBy(() => two.mutate(update))).toEqual(['site', 'search']);
  });

  test.each([
    ['a commit that leaves no note', 'select pg_current_xact_id()'],
    ['notes that have gone', `${site}; delete from charity_graph_change`],
    [
      'a write with the trigger disabled, beside a noted one',
      `${site}; alter table organiser disable trigger note_columns; ${rename};
       alter table organiser enable always trigger note_columns`,
    ],
    [
      'a rewritten column, beside a noted write',
      `${site}; alter table trusteeship alter role type text using upper(role)`,
    ],
    [
      'swapped columns, beside a noted write',
      `${site}; alter table event rename title to spare; alter table event rename furl to title;
       alter table event rename spare to furl`,
    ],
  ])('%s ends them all', async (_what, statements) => {
    expect(await endedBy(() => sql(server.url, statements))).toEqual(ALL);
  });

  test('a table that has lost its trigger is taken to change with every commit', async () => {
    await sql(
      server.url,
      `alter table event rename title to spare; alter table event rename furl to title;
       alter table event rename spare to furl; drop trigger note_columns on organiser`,
    );
    const ended = await endedBy(() => sql(server.url, `${site}; ${rename}`));
    expect(ended).toEqual(['site', 'events', 'search']);
    await (await startApi({ env: { DATABASE_URL: server.url } })).stop();
    expect(await endedBy(() => sql(server.url, site))).toEqual(['site', 'search']);
  });

  test.each([
    ['a function', 'first_organiser()'],
    ['a view', '(select "q90"."name" from "organisers" as "q90" order by "q90"."id" limit 1)'],
    ['a whole row', `(select q90::text from "organiser" as "q90" order by "q90"."id" limit 1)`],
    [
      'every column',
      `(select q91::text from (select * from "organiser" as "q90") q91 order by q91."id" limit 1)`,
    ],
    ['an unquoted table', '(select name from organiser order by id limit 1)'],
  ])("a feature's SQL that reads %s is never stale", async (_what, expression) => {
    await sql(
      server.url,
      `create or replace view organisers as select id, name from organiser;
       create or replace function first_organiser() returns text language sql stable
       return (select name from organiser order by id limit 1)`,
    );
    const name = `peek${peeks++}`;
    const field = { on: Charity, name, description: 'A peek.', type: () => String, reads: [] };
    const resolvers = [sqlField({ ...field, sql: () => expression })];
    const features = [defineFeature({ name: 'peeking', resolvers })];
    const api = await startApi({ env: { DATABASE_URL: server.url }, features });
    const read = async () =>
      (await api.query(`{ charity(id: "chr_1") { ${name} } }`)).charity[name];
    await eventually(async () => expect((await counted(api, read)).hits).toBe(1));
    await sql(server.url, `update organiser set name = '${name}' ${firstOrganiser}`);
    expect(await read().finally(api.stop)).toContain(name);
  });

  test('old notes are cleared away, and more commits than are noted end them all', async () => {
    const many = `do $$ begin for n in 1..6000 loop
      set local synchronous_commit = off; insert into organiser (name) select '' where false; commit;
    end loop; end $$`;
    expect(await endedBy(() => sql(server.url, many))).toEqual(ALL);
    const [{ count }] = await sql(server.url, 'select count(*)::int from charity_graph_change');
    expect(count).toBeLessThan(5300);
  });
});

test.each([
  ['0', 0],
  ['1', 2 ** 20],
])('RESULT_CACHE_MB=%s bounds what is kept', async (RESULT_CACHE_MB, bound) => {
  const api = await startApi({ env: { DATABASE_URL: server.url, RESULT_CACHE_MB } });
  const large = (n: number) => `{ ${'x'.repeat(100_000 + n)}: charity(id: "chr_1") { id } }`;
  for (let n = 0; n < 30; n++) await api.query(large(n >> 1));
  const bytes = await metric(api, 'bytes');
  await api.stop();
  expect(bytes).toBeLessThanOrEqual(bound);
  expect(bytes).toBeGreaterThanOrEqual(bound / 2);
});

test('no reader on either instance sees an answer older than an acknowledged commit', async () => {
  const { pick } = seeded(12);
  const folder = mkdtempSync(join(tmpdir(), 'charity-graph-test-'));
  const rename = (api: TestApi, id: string) => (name: string) =>
    api.mutate(
      'mutation ($id: ID!, $name: String!) { charityUpdate(id: $id, input: { name: $name }) { userErrors { code } } }',
      { id, name },
    );
  const set = (id: number, name: string) => `update charity set name = '${name}' where id = ${id}`;
  const imported = 'chr_1';
  const [{ acronym, registration }] = await sql(server.url, 'select * from charity where id = 1');
  const writers: Record<string, (name: string) => Promise<unknown>> = {
    chr_6: rename(one, 'chr_6'),
    chr_7: rename(two, 'chr_7'),
    chr_8: (name) => sql(server.url, set(8, name)),
    // As logical replication and a restore write: with triggers off.
    chr_9: (name) => sql(server.url, `set session_replication_role = replica; ${set(9, name)}`),
    chr_a: (name) =>
      sql(server.url, `begin; savepoint a; ${set(10, name)}; select pg_sleep(0.02); commit`),
    [imported]: async (name) => {
      const file = join(folder, 'charities.csv');
      writeFileSync(file, `acronym,name,registration\n${acronym},${name},${registration}\n`);
      expect(await runCli(['import', file], one.env)).toMatchObject({ status: 0 });
    },
  };
  const ids = Object.keys(writers);
  const acknowledged = Object.fromEntries(ids.map((id) => [id, 0]));
  const stale: object[] = [];
  let isRacing = true;

  const writing = ids.map(async (id) => {
    while (isRacing) {
      await writers[id](`Round ${acknowledged[id] + 1}`);
      acknowledged[id]++;
      await sql(server.url, 'select pg_sleep(0.15)');
    }
  });
  const reading = [one, two, one, two].map(async (api) => {
    while (isRacing) {
      const id = pick(ids);
      const due = acknowledged[id];
      const headers = pick([{}, {}, { authorization: `Bearer ${ADMIN_TOKEN}` }]);
      const { name } = (await api.query(NAME, { id }, headers)).charity;
      if (Number(/^Round (\d+)/.exec(name)?.[1] ?? 0) < due) stale.push({ id, name, due });
    }
  });
  const hitsBefore = await Promise.all([one, two].map((api) => metric(api, 'hits_total')));
  const enough = eventually(async () => {
    expect(Math.min(...Object.values(acknowledged))).toBeGreaterThanOrEqual(2);
    for (const [n, api] of [one, two].entries()) {
      expect(await metric(api, 'hits_total')).toBeGreaterThan(hitsBefore[n] + 30);
    }
  });
  await Promise.all([enough.finally(() => (isRacing = false)), ...writing, ...reading]);
  rmSync(folder, { recursive: true });
  expect(stale.slice(0, 3)).toEqual([]);
});
