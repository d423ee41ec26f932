import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { loadTangledGraph } from '../support/tangled-graph.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  await loadTangledGraph(api.database.orm, 12);
});
afterAll(() => api.stop());

const bothWays = (...names: string[]) => names.flatMap((name) => [`${name}_ASC`, `${name}_DESC`]);

// "PAGE" stands for the paging arguments.
const LISTS = [
  ...bothWays('NAME', 'INCOME', 'REGISTERED').map((order) => `charities(orderBy: ${order} PAGE)`),
  ...bothWays('START', 'TITLE').map((order) => `events(orderBy: ${order} PAGE)`),
  'charities(filter: { search: "river" } PAGE)',
  'trustees(orderBy: NAME_DESC PAGE)',
  'charity(acronym: "c2") { trustees(PAGE)',
  'charity(acronym: "c1") { events(orderBy: TITLE_DESC PAGE)',
  'organiser(id: "org_1") { events(PAGE)',
];

async function page(list: string, paging: string) {
  const fields = '{ nodes { id } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }';
  const closing = list.includes(') {') ? '}' : '';
  let found = await api.query(`{ ${list.replace('PAGE', paging)} ${fields} ${closing} }`);
  while (!found.nodes) found = Object.values(found)[0];
  return found;
}

test.each(LISTS)('paging by one, both ways, gives the whole of %s', async (list) => {
  const whole = (await page(list, 'first: 100')).nodes;
  expect(whole.length).toBeGreaterThan(2);

  for (const [size, side, goesOn, cameFrom, expected] of [
    ['first', 'after', 'hasNextPage', 'hasPreviousPage', whole],
    ['last', 'before', 'hasPreviousPage', 'hasNextPage', whole.toReversed()],
  ]) {
    const seen = [];
    let cursor = null;
    do {
      const { nodes, pageInfo } = await page(list, `${size}: 1 ${side}: ${JSON.stringify(cursor)}`);
      expect(pageInfo[cameFrom]).toBe(cursor !== null);
      seen.push(...nodes);
      cursor = pageInfo[goesOn] ? pageInfo.endCursor : null;
    } while (cursor && seen.length <= whole.length);
    expect(seen).toEqual(expected);
  }
});

test.each(bothWays('INCOME'))('missing values sort last in %s', async (order) => {
  const { charities } = await api.query(
    `{ charities(orderBy: ${order}) { nodes { latestIncome } } }`,
  );
  const isMissing = charities.nodes.map(({ latestIncome }: any) => latestIncome === null);
  expect(isMissing).toContain(true);
  expect(isMissing).toEqual(isMissing.toSorted());
});

test('a page has 20 rows unless told', async () => {
  const { trustees } = await api.query('{ trustees { totalCount nodes { id } } }');
  expect([trustees.totalCount, trustees.nodes.length]).toEqual([24, 20]);
});

const madeUp = (text: string) => Buffer.from(text).toString('base64url');

test.each([
  ['charities(first: 101)', '"first" must be from 0 to 100, but is 101'],
  ['charities(last: -1)', '"last" must be from 0 to 100, but is -1'],
  ['charities(first: 1, last: 1)', 'not both'],
  ['charities { nodes { events(first: 500) { totalCount } } }', 'but is 500'],
  ['charities { nodes { events(after: "x") @load(via: DATALOADER) { totalCount } } }', '"x"'],
  ['charities(after: "nonsense")', '"after" takes a cursor from an earlier page'],
  ['charities(before: "")', '"before" takes a cursor from an earlier page'],
  [`charities(after: "${madeUp('Charity INCOME_ASC|1|5.00')}")`, 'for Charity INCOME_ASC'],
  [`charities(after: "${madeUp('Trustee NAME_ASC|1|a')}")`, 'for Trustee NAME_ASC'],
  [`charities(after: "${madeUp('Charity NAME_ASC|1|a\0')}")`, 'is not one'],
  [`charities(after: "${madeUp('Charity NAME_ASC|2147483648|a')}")`, 'is not one'],
  [`events(after: "${madeUp('FundraisingEvent START_ASC|1|2022-02-30')}")`, 'is not one'],
  [`charities(orderBy: INCOME_ASC, after: "${madeUp('Charity INCOME_ASC|1|1e9')}")`, 'is not one'],
  ['charities(filter: { trusteeId: "chr_1" })', 'is the id of a Charity'],
  ['charities(filter: { search: "a\\u0000" })', '"filter.search" holds a NUL'],
  [`charities(filter: { search: "${'a'.repeat(256)}" })`, 'at most 255 characters'],
  [
    'charity(id: "evt_1")',
    'takes the id of a Charity, but "evt_1" is the id of a FundraisingEvent',
  ],
  ['charity(id: "chr_zzzzzz")', 'is not an id that this API gave out'],
  [
    'charity(acronym: "a", orgId: "b")',
    'exactly one of id, acronym, orgId, but got acronym and orgId',
  ],
  ['charity(acronym: null)', 'but got none'],
  ['event(furl: "\\u0000")', '"furl" holds a NUL'],
  ['node(id: "1")', '"1" is not an id'],
])('%s is refused before any SQL', async (field, cause) => {
  const { errors, plan } = await api.explain(
    `{ ${field} ${field.endsWith('}') ? '' : '{ __typename }'} }`,
  );
  expect(errors).toMatchObject([
    { message: expect.stringContaining(cause), extensions: { code: 'BAD_USER_INPUT' } },
  ]);
  expect(plan.statements).toBe(0);
});

test.each([
  ['Date', 'hasEventRunningAt', '2022-02-30'],
  ['Date', 'hasEventRunningAt', '01/02/2022'],
  ['Date', 'hasEventRunningAt', '0000-01-01'],
  ['Money', 'minIncome', 0.001],
  ['Money', 'minIncome', 1e21],
  ['Money', 'minIncome', '1000000000000'],
])('a %s for %s is not %j', async (type, filter, value) => {
  const query = `query ($v: ${type}) { charities(filter: { ${filter}: $v }) { totalCount } }`;
  expect((await api.send(query, { v: value })).errors).toMatchObject([
    {
      message: expect.stringContaining(`but got ${JSON.stringify(value)}`),
      extensions: { code: 'BAD_USER_INPUT' },
    },
  ]);
});

test('a look-up that matches nothing gives null, and a bad one spoils no other field', async () => {
  const { data, errors } = await api.send(`{
    a: charity(id: "chr_zz") { id } b: node(id: "tru_zz") { id } c: charity(orgId: "?") { id }
    d: charity(id: "?") { id } e: charity(orgId: " gb-chc-300001") { acronym } }`);
  expect(data).toEqual({ a: null, b: null, c: null, d: null, e: { acronym: 'c1' } });
  expect(errors.map(({ path }: any) => path)).toEqual([['d']]);
});
