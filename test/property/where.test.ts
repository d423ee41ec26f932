import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { RawQueryFragment } from '@mikro-orm/core';
import { startApi, type TestApi } from '../support/api.js';
import { seeded, seedsOf, type Seeded } from '../support/seeded.js';
import { loadTangledGraph } from '../support/tangled-graph.js';
import { whereModel } from './where-model.js';

const SEEDS = seedsOf(120);
const ROOTS = ['charities', 'charities', 'charities', 'trustees', 'events', 'organisers', 'areas'];

let api: TestApi;
let model: Awaited<ReturnType<typeof whereModel>>;
beforeAll(async () => {
  const unlimited = '2000000000';
  api = await startApi({
    env: { MAX_NODES: unlimited, MAX_WORK: unlimited, MAX_WHERE_TESTS: '500' },
  });
  await loadTangledGraph(api.database.orm, 14);
  // Some charities have no board.
  await api.database.pool.query('delete from trusteeship where charity_id % 6 = 0');
  model = await whereModel(api.schema, api.query, ROOTS);
});
afterAll(() => api.stop());

const sumOf = (amounts: number[]) =>
  (amounts.reduce((sum, each) => sum + Math.round(each * 100), 0) / 100).toFixed(2);

/** The aggregates that a connection may have, and their values over some records. */
const AGGREGATES: Record<string, [string, (records: any[]) => unknown]> = {
  totalCount: ['', (records) => records.length],
  totalIncome: ['', (records) => sumOf(records.map((each) => each.latestIncome ?? 0))],
  totalAmount: ['', (records) => sumOf(records.map((each) => each.amount - each.refunded))],
  facets: [
    '{ causes { value count } regulators { value count } }',
    (records) => ({ causes: tally(records, 'causes'), regulators: tally(records, 'regulator') }),
  ],
};

function tally(records: any[], name: string) {
  const all = records.flatMap((record) => record[name] ?? []);
  return [...new Set(all)]
    .map((value) => ({ value, count: all.filter((each) => each === value).length }))
    .sort((a, b) => b.count - a.count || (a.value < b.value ? -1 : 1));
}

/** A root list, or a list of nodes under each of a root list's first records. */
function randomList({ pick, chance }: Seeded) {
  const root = api.schema.getQueryType()!.getFields()[pick(ROOTS)];
  const nested = Object.values<any>(model.recordTypeOf(root).getFields()).filter(
    (field) =>
      field.args.some(({ name }: any) => name === 'where') &&
      model.recordTypeOf(field).getFields().id,
  );
  if (chance(0.5))
    return { field: root, wrap: (text: string) => text, listsIn: (data: any) => [data.list] };
  const via = pick(['POPULATE', 'DATALOADER']);
  return {
    field: pick(nested),
    wrap: (text: string) =>
      `parents: ${root.name}(first: 4) { nodes { ${text.replace(') {', `) @load(via: ${via}) {`)} } }`,
    listsIn: (data: any) => data.parents.nodes.map(({ list }: any) => list),
  };
}

test.each(SEEDS)('random where %i keeps the rows that a plain evaluator does', async (seed) => {
  const random = seeded(seed);
  const { pick, chance, below } = random;
  const { field, wrap, listsIn } = randomList(random);
  const argument = (name: string) => field.args.find((each: any) => each.name === name);
  const type = model.whereOf(field);
  const orders = argument('orderBy')?.type.getValues() ?? [];
  const hasSearch = argument('filter')?.type.getFields().search && chance(0.15);
  const fixed = `${orders.length > 0 ? `orderBy: ${pick<any>(orders).name}` : ''} ${hasSearch ? 'filter: { search: "trust" }' : ''}`;

  // The whole lists give the order and the cursors.
  const whole = listsIn(
    await api.query(
      `{ ${wrap(`list: ${field.name}(first: 100 ${fixed}) { edges { cursor node { id } } }`)} }`,
    ),
  );
  const isBackward = chance(0.35);
  const [size, offset] = [1 + below(5), isBackward || chance(0.5) ? undefined : below(4)];
  const place = whole.length === 1 && chance(0.5) ? below(whole[0].edges.length) : undefined;
  const cursor = whole[0].edges[place]?.cursor;
  const paging = [
    `${isBackward ? 'last' : 'first'}: ${size}`,
    cursor ? `${isBackward ? 'before' : 'after'}: "${cursor}"` : '',
    offset === undefined ? '' : `offset: ${offset}`,
  ].join(' ');
  const aggregates = Object.entries(AGGREGATES).filter(
    ([name]) => field.type.ofType.getFields()[name] && chance(0.7),
  );
  const selection = `nodes { id } pageInfo { hasNextPage hasPreviousPage } ${aggregates.map(([name, [parts]]) => name + parts).join(' ')}`;
  const text = `query ($where: ${type.name}) { ${wrap(`list: ${field.name}(where: $where ${fixed} ${paging}) { ${selection} }`)} }`;

  const asked = [1, 2, 3].map((depth) => model.randomWhere(random, type, depth));
  for (const where of [...asked, { not: asked[1] }]) {
    const expected = whole.map(({ edges }: any) => {
      const records = edges.map(({ node }: any) => model.records.get(node.id));
      const matches = records.filter((record: any) => model.holds(type, where, record));
      const left = matches.filter(
        (record: any) =>
          !cursor ||
          (isBackward ? records.indexOf(record) < place! : records.indexOf(record) > place!),
      );
      const page = isBackward ? left.slice(-size) : left.slice(offset ?? 0, (offset ?? 0) + size);
      const isCutOff = left.length < matches.length;
      return {
        nodes: page.map(({ id }: any) => ({ id })),
        pageInfo: isBackward
          ? { hasNextPage: isCutOff, hasPreviousPage: left.length > size }
          : {
              hasNextPage: left.length > (offset ?? 0) + size,
              hasPreviousPage: offset ? matches.length > 0 : isCutOff,
            },
        ...Object.fromEntries(aggregates.map(([name, [, value]]) => [name, value(matches)])),
      };
    });
    const { data, errors } = await api.send(text, { where });
    const about = { text, where: JSON.stringify(where) };
    expect({ ...about, errors, lists: data && listsIn(data) }).toEqual({
      ...about,
      lists: expected,
    });
  }
});

test('MikroORM is left holding none of their SQL', () => {
  expect(RawQueryFragment.checkCacheSize()).toBe(0);
});
