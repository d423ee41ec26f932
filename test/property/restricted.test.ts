import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { createToken } from '../../src/features/access/named-tokens.js';
import { startApi, type TestApi } from '../support/api.js';
import { AS_ADMIN, editorOf } from '../support/editing.js';
import { eventually } from '../support/eventually.js';
import { seeded, seedsOf } from '../support/seeded.js';
import { loadTangledGraph } from '../support/tangled-graph.js';
import { memoFeature } from './memo-feature.js';
import { memoModel, type ModelViewer } from './memo-model.js';

const SEEDS = seedsOf(60);

let api: TestApi;
let model: ReturnType<typeof memoModel>;
const admin = { isAdmin: true, charities: [], organisers: [] };
const viewers: [ModelViewer, object][] = [
  [undefined, {}],
  [undefined, { authorization: 'Bearer cgt_unknown' }],
  [admin, AS_ADMIN],
];

async function headersOf(name: string, charities: number[], organisers: number[] = []) {
  const token = await createToken(api.database, name, {
    charities: charities.map((key) => `chr_${key}`),
    organisers: organisers.map((key) => `org_${key}`),
  });
  return { authorization: `Bearer ${token}` };
}

beforeAll(async () => {
  const env = {
    RESULT_CACHE_MB: '32',
    MAX_NODES: '2000000000',
    MAX_WORK: '2000000000',
    MAX_ALIASES: '3000',
    MAX_REPEATS: '3000',
  };
  api = await startApi({ features: [memoFeature], env });
  await loadTangledGraph(api.database.orm, 4);
  const { sql } = editorOf(api);
  await sql(`insert into memo (body, charity_id, organiser_id)
    select 'secret-body-' || n || '.', nullif(n % 4, 0), nullif(n % 3, 0) from generate_series(1, 9) n`);
  await sql(`insert into pin select charity.id, memo.id, 'secret-reason-' || charity.id || memo.id || '.'
    from charity, memo where (charity.id + memo.id) % 4 = 1`);
  for (const key of [1, 2, 3, 4]) {
    const rename = `mutation { charityUpdate(id: "chr_${key}", input: { name: "A" }) { __typename } }`;
    await api.query(rename, {}, await headersOf(`secret-actor-${key}.`, [key]));
  }
  model = memoModel(api.schema, {
    charities: await sql('select id from charity order by id'),
    memos: await sql('select * from memo order by id'),
    pins: await sql('select * from pin order by memo_id'),
  });
  const scopes = [
    [[1], []],
    [[2, 3], []],
    [[], [1]],
    [[1], [2]],
    [[4], [3]],
  ];
  for (const [place, [charities, organisers]] of scopes.entries()) {
    viewers.push([
      { isAdmin: false, charities, organisers },
      await headersOf(`Editor ${place}`, charities, organisers),
    ]);
  }
});
afterAll(() => api.stop());

const refusalsOf = ({ errors = [] }: any) =>
  errors.map(({ path, extensions }: any) => `${path?.join('.')} ${extensions.code}`).sort();
const secretsIn = (value: unknown) => new Set(JSON.stringify(value).match(/secret-\w+-\d+\./g));
const metric = async (name: string) =>
  Number(
    new RegExp(`^${name} (\\d+)`, 'm').exec(
      await (await fetch(`${api.origin}/metrics`)).text(),
    )![1],
  );

test.each(SEEDS)(
  'random operation %i gives each viewer what they may read, and no more',
  async (seed) => {
    const random = seeded(seed);
    const text = model.randomOperation(random);
    // The admin goes first and twice, to leave whatever a cache would keep.
    for (const [viewer, headers] of [viewers[2], viewers[2], ...random.some(viewers, 4)]) {
      const expected = await model.answer(text, viewer);
      const actual = await api.send(
        text,
        {},
        { ...headers, ...(random.chance(0.25) && { 'x-explain': 'true' }) },
      );
      const outcome = (response: any) => ({
        text,
        viewer,
        data: JSON.stringify(response.data),
        refusals: refusalsOf(response),
        secrets: secretsIn(response),
      });
      expect(outcome(actual)).toEqual(outcome(expected));
    }
  },
);

test('a public query is written from the plan and cached, and reads no restricted column', async () => {
  const text = '{ memos { nodes { id charity { pins { edges { node { id } } } } } } }';
  const written = await metric('responses_written_total');
  const { plan } = await api.explain(text);
  expect(plan.statements).toBe(1);
  expect(JSON.stringify(plan)).not.toMatch(/body|reason"\.|\."reason|organiser/);
  await eventually(async () => {
    const hits = await metric('result_cache_hits_total');
    await api.query(text);
    expect(await metric('result_cache_hits_total')).toBe(hits + 1);
  });
  expect(await metric('responses_written_total')).toBeGreaterThan(written);
});

test('the load plan counts no row of a list that was refused', async () => {
  const text = `{ adminMemos { totalCount } nodes(ids: ["chr_1", "chr_2"]) {
    ... on Charity { ownMemos @load(via: POPULATE) { nodes { id } } } } }`;
  const rowsFor = async (headers: object) =>
    (await api.send(text, {}, { ...headers, 'x-explain': 'true' })).extensions.loadPlan.rows;
  const charities = 2;
  expect(await rowsFor({})).toBe(charities);
  expect(await rowsFor(viewers[3][1])).toBe(charities + 3);
  expect(await rowsFor(AS_ADMIN)).toBe(charities + 5);
});

test('a response to a viewer has no ETag, and no HTTP cache may keep it', async () => {
  const get = (query: string, headers: object) =>
    fetch(`${api.origin}/graphql?${new URLSearchParams({ query })}`, { headers: { ...headers } });
  for (const query of [
    '{ memos { nodes { body } } }',
    '{ charity(id: "chr_1") { viewerCanEdit } }',
  ]) {
    const anonymous = await get(query, {});
    expect(await anonymous.text()).not.toMatch(/secret|true/);
    const etag = anonymous.headers.get('etag');
    if (etag) expect(anonymous.headers.get('vary')).toContain('Authorization');

    const editor = await get(query, { ...viewers[3][1], 'if-none-match': etag ?? '*' });
    expect([
      editor.status,
      editor.headers.get('etag'),
      editor.headers.get('cache-control'),
    ]).toEqual([200, null, 'no-store']);
    expect(await editor.text()).toMatch(/secret-body-1|true/);
  }
});

test('refusals count towards the size of a response', async () => {
  const aliases = Array.from({ length: 2500 }, (_, n) => `a${n}: body`);
  const { data, errors } = await api.send(`{ memos { nodes { ${aliases} } } }`);
  expect([data, errors.map(({ extensions }: any) => extensions.limit)]).toEqual([
    undefined,
    ['MAX_RESPONSE_BYTES'],
  ]);
});
