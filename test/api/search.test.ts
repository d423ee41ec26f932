import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';

// Fictional charities: name, number, acronym, other names, income, whether active.
const CHARITIES = [
  ['Société Générale des Chats', '200010', null, [], null, true],
  ['Smith & Daughters Ltd', '200011', null, [], null, true],
  ['Bread and Roses Limited', '200012', 'b_and_r', ['The Loaf Project'], null, true],
  ["St Mary's Pre-School", 'SC039042', null, [], null, true],
  ['100% Fun', '100012', null, [], null, true],
  ['Who Knows? Trust', '200013', null, [], null, true],
  ['Back\\Slash Arts', '200014', null, [], null, true],
  ['Ørsted Straße Appeal', '200015', null, [], null, true],
  ['R.S.V.P. Choir', '200016', null, [], null, true],
  ['Otter Rescue', '200017', null, [], 5, true],
  ['Otter Rescue North', '200018', null, [], 900, true],
  ['Otter Rescue South', '200019', null, [], 9000, false],
  ['Great Otter Rescue', '200020', null, [], 90000, true],
  ['Utter Nonsense Theatre', '200021', null, [], null, true],
];

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  for (const charity of CHARITIES) {
    await api.database.pool.query(
      `insert into charity (name, registration, acronym, other_names, latest_income, is_active)
       values ($1, $2, $3, $4, $5, $6)`,
      charity,
    );
  }
});
afterAll(() => api.stop());

async function names(filter: object) {
  const { charities } = await api.query(
    'query ($filter: CharityFilter) { charities(filter: $filter) { nodes { name } } }',
    { filter },
  );
  return charities.nodes.map(({ name }: any) => name);
}

test.each([
  ['SOCIETE generale', 'Société Générale des Chats'],
  ['sociÉté', 'Société Générale des Chats'],
  ['orsted strasse', 'Ørsted Straße Appeal'],
  ['smith and daughters limited', 'Smith & Daughters Ltd'],
  ['bread&roses ltd.', 'Bread and Roses Limited'],
  ['loaf', 'Bread and Roses Limited'],
  ['B_AND_R', 'Bread and Roses Limited'],
  ['st. mary’s pre school', "St Mary's Pre-School"],
  ['marys', "St Mary's Pre-School"],
  ['rsvp', 'R.S.V.P. Choir'],
  [' sc 039042', "St Mary's Pre-School"],
  ['NIC100012', '100% Fun'],
  ['daugh', 'Smith & Daughters Ltd'],
  ['sm da', 'Smith & Daughters Ltd'],
  ['daugters', 'Smith & Daughters Ltd'],
  ['daughtters', 'Smith & Daughters Ltd'],
  ['smiht doughters', 'Smith & Daughters Ltd'],
  ['utter rescue north', 'Otter Rescue North'],
  ['utter', 'Utter Nonsense Theatre'],
  ['%', '100% Fun'],
  ['100%', '100% Fun'],
  ['_', 'Bread and Roses Limited'],
  ['\\', 'Back\\Slash Arts'],
  ['?', 'Who Knows? Trust'],
  ["'", "St Mary's Pre-School"],
])('"%s" finds only %s', async (search, name) => {
  expect(await names({ search })).toEqual([name]);
});

test.each([
  'sm_th',
  'smi%',
  'doogters',
  '200099',
  "' or true --",
  'a:* | !b',
  '$1',
  '\u0001',
  '😀',
])('"%s" finds nothing', async (search) => expect(await names({ search })).toEqual([]));

test('a blank search is no filter', async () => {
  expect(await names({ search: ' ' })).toHaveLength(CHARITIES.length);
});

test('an exact name comes first, then the larger incomes, and inactive charities last', async () => {
  expect(await names({ search: 'otter rescue' })).toEqual([
    'Otter Rescue',
    'Great Otter Rescue',
    'Otter Rescue North',
    'Otter Rescue South',
  ]);
});

test('names sort without regard to case or accents', async () => {
  const sorted = (await names({})).filter((name: string) => /^[SØO]/.test(name));
  expect(sorted.map((name: string) => name.split(' ')[0])).toEqual(
    'Ørsted Otter Otter Otter Smith Société St'.split(' '),
  );
});

test.each([
  [' sc 039042', "St Mary's Pre-School"],
  ['SC39042', "St Mary's Pre-School"],
  ['NIC100012', '100% Fun'],
  ['100012', '100% Fun'],
  ['0200011', 'Smith & Daughters Ltd'],
])('the registration "%s" is that of %s', async (registration, name) => {
  expect(await names({ registration })).toEqual([name]);
});

describe('in a list too long to look through', () => {
  beforeAll(() =>
    api.database.pool.query(`
      insert into charity (name, registration, latest_income, is_active)
      select case when n % 150 = 0 then 'Badger' when n % 2 = 0 or n > 550 then 'Badger Group ' || n
        else 'Heron Group ' || n end, 'x', case when n < 300 then n end, n % 7 > 0
      from generate_series(1, 600) n`),
  );

  test.each([
    ['search: "badger"', 'RELEVANCE'],
    ['search: "bagder", isActive: false', 'RELEVANCE'],
    ['search: "heron"', 'NAME_DESC'],
    ['search: "group 17"', 'INCOME_ASC'],
  ])('small pages of %s by %s, both ways, join up as large ones do', async (filter, order) => {
    async function walk(size: string, cursorName: string, goesOn: string, end: string) {
      const pages = [];
      let cursor = null;
      do {
        const { charities }: any = await api.query(
          `query ($cursor: String) { charities(filter: { ${filter} }, orderBy: ${order}, ${size}, ${cursorName}: $cursor) {
            nodes { id } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`,
          { cursor },
        );
        pages.push(charities.nodes);
        cursor = charities.pageInfo[goesOn] ? charities.pageInfo[end] : null;
      } while (cursor);
      return pages;
    }
    const whole = (await walk('first: 100', 'after', 'hasNextPage', 'endCursor')).flat();
    const { charities } = await api.query(`{ charities(filter: { ${filter} }) { totalCount } }`);
    expect(whole).toHaveLength(charities.totalCount);
    expect((await walk('first: 4', 'after', 'hasNextPage', 'endCursor')).flat()).toEqual(whole);
    const backwards = await walk('last: 4', 'before', 'hasPreviousPage', 'startCursor');
    expect(backwards.toReversed().flat()).toEqual(whole);
  });
});
