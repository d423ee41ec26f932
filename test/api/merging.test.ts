import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Charity, defineFeature, lookupQuery } from '../../src/index.js';
import { createTestGraph, type TestGraph } from '../../src/testing/index.js';
import { query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { lockTable } from '../support/table-lock.js';

const oddKeys = lookupQuery({
  name: 'odd',
  description: 'A charity, by keys that a feature might declare.',
  entity: Charity,
  otherKeys: {
    divisor: {
      description: 'Of 6. PostgreSQL refuses 0.',
      type: 'int',
      where: ({ column, value }) => `${column('id')} = 6 / ${value()}`,
    },
    ids: {
      description: 'The last of them counts.',
      type: 'text',
      bind: (typed: string) => typed.split(' '),
      where: ({ column, value }) =>
        `${column('id')} = substring(${value()} from '([0-9])[^0-9]*$')::int`,
    },
  },
});

let graph: TestGraph;
beforeAll(async () => {
  graph = await createTestGraph({
    sample: true,
    features: [defineFeature({ name: 'odd', resolvers: [oddKeys] })],
    settings: { LOG_LEVEL: 'silent' },
  });
  await query(
    graph.url,
    String.raw`update charity set name = 'NULL, "{a}" \ $1::text' where id = 3`,
  );
});
afterAll(() => graph.close());

const ask = (text: string, key: string) => graph.execute<any>(text, { variables: { key } });
const together = (text: string, keys: string[]) => Promise.all(keys.map((key) => ask(text, key)));

async function oneByOne(text: string, keys: string[]) {
  const answers = [];
  for (const key of keys) answers.push(await ask(text, key));
  return answers;
}

/** A statement is merged only once it has been seen to be quick, which a busy machine delays. */
async function expectMerged(text: string, keys: string[]) {
  const [alone, merged] = await eventually(async () => {
    const answers = [await oneByOne(text, keys)];
    const sent = await graph.statementsOf(async () => answers.push(await together(text, keys)));
    expect(sent.length).toBeLessThan(keys.length);
    return answers;
  });
  expect(alone!.flatMap(({ errors = [] }) => errors)).toEqual([]);
  expect(merged).toEqual(alone);
  return alone!;
}

const BY_ID = 'query ($key: ID) { charity(id: $key) { name trustees { nodes { name } } } }';
const IDS = ['chr_3', 'chr_1', 'chr_zz', 'chr_2', 'chr_2', 'chr_4'];

test('look-ups at the same moment share a statement, and each gets its own record', async () => {
  const answers = await expectMerged(BY_ID, IDS);
  expect(answers.map(({ data }) => data.charity !== null)).toEqual(
    IDS.map((id) => id !== 'chr_zz'),
  );
  const byAcronym = 'query ($key: String) { charity(acronym: $key) { name } }';
  await expectMerged(byAcronym, ['oxfam', 'null', '"},\\', 'rnli', '']);
});

test.each([
  ['charities', 'NAME_ASC'],
  ['charities', 'INCOME_DESC'],
  ['charities', 'REGISTERED_ASC'],
  ['events', 'START_DESC'],
])('so do pages of %s by %s', async (list, order) => {
  const { data } = await graph.execute<any>(
    `{ all: ${list}(orderBy: ${order}) { edges { cursor } } }`,
  );
  const cursors = data.all.edges.map(({ cursor }: any) => cursor);
  const page = `query ($key: String) { ${list}(orderBy: ${order}, after: $key, first: 2) {
    totalCount nodes { id } pageInfo { hasNextPage hasPreviousPage endCursor } } }`;
  await expectMerged(page, cursors);
});

test('a value that PostgreSQL refuses costs no other request its answer', async () => {
  const text = 'query ($key: String) { odd(divisor: $key) { id } }';
  await expectMerged(text, ['1', '2', '3']);
  const answers = await together(text, ['2', '0', '3']);
  expect(answers.map(({ data, errors }) => errors?.length ?? data.odd.id)).toEqual([
    'chr_3',
    1,
    'chr_2',
  ]);
});

test("a list for a value never shifts other requests' answers", async () => {
  const text = 'query ($key: String) { odd(ids: $key) { id } }';
  const keys = ['1 2', '3 4', '5 6'];
  for (let run = 0; run < 10; run++) await oneByOne(text, keys);
  const answers = await together(text, keys);
  expect(answers.map(({ data }) => data.odd.id)).toEqual(['chr_2', 'chr_4', 'chr_6']);
});

test('a shared statement that stalls is sent again for each request', async () => {
  const keys = IDS.slice(0, 3);
  const expected = await expectMerged(BY_ID, keys);
  const lock = await lockTable(graph.url, 'trusteeship');
  const answers = together(BY_ID, keys);
  await lock.untilWaiting(keys.length);
  await lock.release();
  expect(await answers).toEqual(expected);
});

test('losing the connection of a shared statement ends its requests, and service goes on', async () => {
  const keys = IDS.slice(0, 3);
  const expected = await expectMerged(BY_ID, keys);
  const lock = await lockTable(graph.url, 'trusteeship');
  let answers: Awaited<ReturnType<typeof together>> | undefined;
  void together(BY_ID, keys).then((all) => (answers = all));
  await eventually(async () => {
    await query(
      graph.url,
      `select pg_terminate_backend(pid) from pg_stat_activity
       where datname = current_database() and wait_event_type = 'Lock'`,
    );
    expect(answers).toBeDefined();
  });
  await lock.release();
  expect(answers!.map(({ errors }) => errors![0]!.extensions!.code)).toEqual(
    keys.map(() => 'UNAVAILABLE'),
  );
  expect(await together(BY_ID, keys)).toEqual(expected);
});

test("one request's statements stay as its load plan shows them", async () => {
  const text = `query ($key: ID) { a: charity(id: $key) { name } b: charity(id: "chr_2") { name } }`;
  await oneByOne(text, IDS);
  expect(await graph.statementsOf(() => ask(text, 'chr_1'))).toHaveLength(2);
});
