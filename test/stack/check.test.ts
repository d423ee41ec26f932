import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { allPayloads } from '../support/parts.js';

let api: TestApi;
let top: string;
beforeAll(async () => {
  api = await startApi({ sample: true });
  top = await mkdtemp(join(tmpdir(), 'charity-graph-check-'));
});
afterAll(() => Promise.all([api.stop(), rm(top, { recursive: true })]));

async function check(files: Record<string, string>, flags = ['--json'], env = {}) {
  const folder = await mkdtemp(join(top, 'case-'));
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  const paths = Object.keys(files).map((name) => join(folder, name));
  // There is no such database.
  const DATABASE_URL = `${api.env.DATABASE_URL}_none`;
  const ended = await runCli(['check', ...paths, ...flags], { DATABASE_URL, ...env });
  const [stdout, stderr] = [ended.stdout, ended.stderr].map((text) =>
    text.replaceAll(`${folder}/`, ''),
  );
  return {
    status: ended.status,
    stdout,
    stderr,
    ...(stdout.startsWith('{') && JSON.parse(stdout)),
  };
}

test('reports each operation, with fragments from other files', async () => {
  const { status, stdout } = await check(
    {
      'list.graphql':
        'query List($first: Int!, $after: String, $before: String) { charities(first: $first, after: $after, before: $before) { nodes { ...Card } } }',
      'card.graphql':
        'fragment Card on Charity { name viewerCanEdit }\nquery Typo {\n  charity(id: "x") { nmae } }',
    },
    [],
  );
  expect(stdout.split('\n')).toEqual([
    'ok   List  list.graphql',
    '       1 statement, 100 records, work 20',
    '       may run more in: charities.viewerCanEdit',
    '       assumed $first: 100; $after $before: not sent',
    'FAIL Typo  card.graphql',
    '       error: card.graphql:3:22: Cannot query field "nmae" on type "Charity". Did you mean "name"?',
    '',
    '2 operations checked, 1 failed.',
    '',
  ]);
  expect(status).toBe(1);
});

test.each([
  '{ charities(first: 3) { totalCount nodes { trustees { nodes { name } } } } }',
  '{ charities { nodes { trustees @load(via: DATALOADER) { nodes { name } } } } areas { totalCount } }',
  '{ node(id: "chr_1") { id ... on Charity { events @load(via: DATALOADER) { nodes { title } } } } }',
  '{ charities { nodes { name ... @defer { trustees { totalCount } } } ... @defer { totalCount } } }',
])('gives the figures that the server then shows: %s', async (query) => {
  const payloads = await allPayloads(api.origin, { query }, { 'x-explain': 'true' });
  const { possibleNodes, work } = payloads[0].extensions.cost;
  const { statements } = payloads.at(-1).extensions.loadPlan;
  expect(await check({ 'a.graphql': query })).toMatchObject({
    status: 0,
    failed: 0,
    operations: [{ statements, cost: { possibleNodes, work } }],
  });
});

test('says what it assumed, and takes real values', async () => {
  const files = {
    'a.graphql': `query ($id: ID, $acronym: String, $ids: [ID!]!, $first: Int = 7, $hide: Boolean!, $show: Boolean!) {
      charity(id: $id, acronym: $acronym) { trustees(first: $first) @skip(if: $hide) { nodes { id } } }
      nodes(ids: $ids) @include(if: $show) { id } }`,
  };
  const [assuming] = (await check(files)).operations;
  expect([assuming.cost.possibleNodes, assuming.assumed]).toEqual([
    108,
    {
      id: 'any value',
      acronym: 'not sent',
      ids: '100 items',
      first: '7 (its default)',
      hide: 'false',
      show: 'true',
    },
  ]);
  const given = JSON.stringify({ acronym: 'cruk', first: 2, ids: ['chr_1'], unused: 1 });
  const [told] = (await check(files, ['--json', '--variables', given])).operations;
  expect([told.cost.possibleNodes, told.assumed]).toEqual([
    4,
    { id: 'not sent', hide: 'false', show: 'true' },
  ]);
  const [wrong] = (await check(files, ['--json', '--variables', '{"first":"two"}'])).operations;
  expect(wrong.errors[0].message).toMatch(/"\$first" got invalid value "two"/);
});

test.each([
  ['MAX_NODES', '{ charities(first: 100) { nodes { id } } }', 99],
  ['MAX_WORK', '{ charities { totalCount } }', 100],
  ['MAX_DEPTH', '{ charities { nodes { id } } }', 2],
  ['MAX_TOKENS', '{ charities { nodes { id } } }', 5],
  [
    'MAX_WHERE_TESTS',
    '{ charities(where: { name: { eq: "a" }, acronym: { eq: "b" } }) { totalCount } }',
    1,
  ],
])('fails over %s', async (limit, query, most) => {
  expect(await check({ 'a.graphql': query }, ['--json'], { [limit]: String(most) })).toMatchObject({
    status: 1,
    operations: [{ errors: [{ limit }] }],
  });
});

test.each([
  [{ 'a.graphql': '{ charities {' }, /Syntax Error/],
  [{ 'a.graphql': '{ charities(first: 500) { nodes { id } } }' }, /"first"/],
  [{ 'a.graphql': '{ ...Gone }' }, /Unknown fragment "Gone"/],
  [{ 'a.graphql': '{ ...A } fragment A on Query { ...A }' }, /within itself/],
  [
    {
      'a.graphql': '{ ...A }',
      'b.graphql': 'fragment A on Query { a: __typename }',
      'c.graphql': 'fragment A on Query { __typename }',
    },
    /only one fragment named "A"/,
  ],
  [{ 'a.graphql': 'fragment A on Query { __typename }' }, /no operation in a.graphql/],
  [{ 'package.json': '{ "name": "app" }' }, /package.json is no manifest/],
])('fails on %j', async (files, message) => {
  const { status, stdout, stderr } = await check(files, []);
  expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(message)]);
});

test('reads manifests of both kinds', async () => {
  const operations = [{ id: 'one', name: 'A', body: 'query A { __typename }' }];
  const report = await check({
    'apollo.json': JSON.stringify({
      format: 'apollo-persisted-query-manifest',
      version: 1,
      operations,
    }),
    'flat.json': JSON.stringify({ two: 'query B { nothing }' }),
  });
  expect(report).toMatchObject({
    failed: 1,
    operations: [
      { name: 'A', source: 'apollo.json#one', errors: [] },
      { name: 'B', errors: [{ at: 'flat.json#two:1:11' }] },
    ],
  });
});
