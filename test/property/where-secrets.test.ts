import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { seeded, seedsOf } from '../support/seeded.js';
import { loadTangledGraph } from '../support/tangled-graph.js';
import { memoFeature } from './memo-feature.js';
import { whereModel } from './where-model.js';

// Two databases differ only in what the public may not read, so it must not be able to tell them apart.

const SEEDS = seedsOf(30);
const ROOTS = ['charities', 'events', 'memos'];

let apis: TestApi[];
let model: Awaited<ReturnType<typeof whereModel>>;

async function start(isOther: boolean) {
  const unlimited = '2000000000';
  const env = { MAX_NODES: unlimited, MAX_WORK: unlimited, MAX_WHERE_TESTS: '500' };
  const api = await startApi({ features: [memoFeature], env });
  await loadTangledGraph(api.database.orm, 4);
  // One has text that the public also has, and so may test for, where the other has none or its reverse.
  const secret = (place: string) =>
    `case when ${place} % 2 = ${Number(isOther)} then 'River Trust' else 'z' || ${isOther ? '-' : ''}${place} end`;
  await api.database.pool.query(`
    update charity set created_at = '2026-01-01Z', updated_at = '2026-01-01Z';
    insert into memo (body, charity_id, organiser_id)
    select ${secret('n')}, nullif(n % 4, 0), nullif((n + ${Number(isOther)}) % 3, 0) from generate_series(1, 9) n;
    insert into pin select charity.id, memo.id, ${secret('memo.id')}
    from charity, memo where (charity.id + memo.id) % 3 = 1;
    update donation set source = ${secret('id')}, reference = ${isOther ? '-' : ''}id;
    update donation set donor_name = nullif(${secret('id')}, 'River Trust'), message = ${secret('id')}
    where not shows_donor;
    update donation set shows_donor = ${isOther}, donor_name = null, message = null where id % 5 = 0`);
  return api;
}

beforeAll(async () => {
  apis = await Promise.all([start(false), start(true)]);
  model = await whereModel(apis[0].schema, apis[0].query, ROOTS);
});
afterAll(() => Promise.all(apis.map((api) => api.stop())));

test('nothing restricted, and nothing of a donor, has a test', () => {
  const namesOf = (type: string) =>
    Object.keys((apis[0].schema.getType(type) as any).getFields())
      .slice(3)
      .sort();
  expect(namesOf('MemoWhere')).toEqual(['charity', 'id']);
  expect(namesOf('DonationWhere')).toEqual([
    'amount',
    'charity',
    'event',
    'id',
    'receivedAt',
    'refunded',
  ]);
  expect(namesOf('CharityWhere').filter((name) => /memo|pin|worked|history/i.test(name))).toEqual([
    'memos',
    'pins',
  ]);
});

test.each(SEEDS)('random wheres %i get the same rows, order and counts from both', async (seed) => {
  const random = seeded(seed);
  const root = apis[0].schema.getQueryType()!.getFields()[random.pick(ROOTS)];
  const below = model.recordTypeOf(root).getFields();
  const nested = ['donations', 'memos', 'pins'].flatMap((name) => below[name] ?? []);
  const listOf = (field: any, variable: string, inner = '') => {
    const orders = field.args.find(({ name }: any) => name === 'orderBy')?.type.getValues();
    const order = orders ? `orderBy: ${random.pick<any>(orders).name}` : '';
    return `${field.name}(where: $${variable} ${order}) { totalCount edges { cursor node { id ${inner} } } }`;
  };
  const fields = [root, ...nested];
  const inner = nested.map((field, n) => listOf(field, `w${n + 1}`)).join(' ');
  const text = `query (${fields.map((field, n) => `$w${n}: ${model.whereOf(field).name}`)}) { ${listOf(root, 'w0', inner)} }`;

  for (const depth of [1, 2]) {
    const variables = Object.fromEntries(
      fields.map((field, n) => [`w${n}`, model.randomWhere(random, model.whereOf(field), depth)]),
    );
    const [one, other] = await Promise.all(apis.map((api) => api.send(text, variables)));
    expect({ text, variables, errors: one.errors, answer: other }).toEqual({
      text,
      variables,
      answer: one,
    });
  }
});
