import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { COMMON_WORDS, fold, keyOf, KIND_WORDS, SMALL_WORDS } from '../../src/search/words.js';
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
  ['Farbel', '1200022', null, [], 800000, true],
  ['Friends of Farbell', '200023', null, [], 40, true],
  ['Gout Study UK', '200024', null, [], 700, true],
  ['Gout Study Wales', '200025', null, [], 9000, true],
  ['St Kelda Ambulance', '200026', null, [], null, true],
  ['Saint Orrin Foodbank', '200027', null, [], null, true],
  ['Pellow Night Shelter', '200028', null, [], null, true],
  ['WellAid', '200029', null, [], null, true],
  ['Newts Trust', '200030', null, [], 5000, true],
  ['Lomond Newt Welfare Trust', '200031', null, [], 80000, false],
  ['The Regal Society for the Care of Voles', '200032', null, [], 600000, true],
  ['USCV', '200033', null, [], 9000, true],
  ['Hospice of the Vale (Ambry)', '200034', null, [], 100, true],
  ['Hospice of the Vale (Corve)', '200035', null, [], 9000, true],
  ['Dunlin Ballet', '200036', null, [], 100, false],
  ['The Dunlin Ballet Society', '200037', null, [], 50000, true],
  ['Quillon', '200038', null, [], 100, true],
  ['Tarn - Walks for the Wakeful', '200041', null, [], 100, true],
  ['Tarnish Removers', '200042', null, [], 9000, true],
  ['250,000 Steps', '200043', null, [], null, true],
  ['KMBA', '200039', null, [], null, true],
  ['Ferry Libraries and Churches Fund', '200040', null, [], null, true],
  ['Inkhorn Palsy Support', '200044', null, [], 200000000, true],
  ['Inkhorn Palsy Circle', '200045', null, [], 900, true],
  ['Marrick (Inkhorn Fund for Palsy Relief) Trust', '200046', null, [], null, false],
  ['Harkeners', '200047', null, [], 20000000, true],
  ['Tolvan (Harkeners Legacy) Bequest', '200048', null, [], null, false],
  ['Norwold and Yarrow Anglers', '200049', null, [], 100, true],
  ['National Union of Tenancy Counsel Offices', '200050', null, [], 100, true],
  ['Corncrake Watch', 'NI100099', null, [], null, true],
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
  await api.database.pool.query(`
    update charity set postcode = 'CF10 3AT' where name = 'Quillon';
    update charity set postcode = 'CF1 3AT' where name = 'WellAid'`);
});
afterAll(() => api.stop());

async function names(filter: object) {
  const { charities } = await api.query(
    'query ($filter: CharityFilter) { charities(filter: $filter, first: 50) { nodes { name } } }',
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
  ['a small word', 'the farbel', 'Farbel'],
  ['a small word', 'farbel gb ltd', 'Farbel'],
  ['a small word', 'gout study charity', 'Gout Study UK'],
  ['an aside', 'Farbel (formerly the Relief Committee)', 'Farbel'],
  ['an aside', 'Farbel - the successor to the old fund', 'Farbel'],
  ['an aside that tells', 'vale hospice (ambry)', 'Hospice of the Vale (Ambry)'],
  ['an aside that is the name', 'PNX (Pellow Night Shelter)', 'Pellow Night Shelter'],
  ['Saint for St', 'saint kelda ambulance', 'St Kelda Ambulance'],
  ['St for Saint', 'st orrin', 'Saint Orrin Foodbank'],
  ['a split word', 'well aid', 'WellAid'],
  ['a split word', 'food bank', 'Saint Orrin Foodbank'],
  ['a joined word', 'pellow nightshelter', 'Pellow Night Shelter'],
  ['a singular', 'newt trust', 'Newts Trust'],
  ['a singular', 'library church ferry', 'Ferry Libraries and Churches Fund'],
  ['a plural', 'ferries fund', 'Ferry Libraries and Churches Fund'],
  ['initials', 'RSCV', 'The Regal Society for the Care of Voles'],
  ['initials', 'R.S.C.V.', 'The Regal Society for the Care of Voles'],
  ['initials among words', 'PNS shelter', 'Pellow Night Shelter'],
  ['what its initials stand for', 'Kelda Marys Ballet Appeal', 'KMBA'],
  ['a number', 'charity no 1200022', 'Farbel'],
  ['a number', 'Registered Charity Number: 1,200,022', 'Farbel'],
  ['a number', 'GB-CHC-1200022', 'Farbel'],
  ['a number', 'Farbel, reg. no. 1 200 022', 'Farbel'],
  ['a number', 'Scottish charity no. SC 39042', "St Mary's Pre-School"],
  ['a number', '039042', "St Mary's Pre-School"],
  ['a figure in a name', '250,000', '250,000 Steps'],
  ['a postcode', 'cf103at', 'Quillon'],
  ['a postcode', 'CF1  3AT', 'WellAid'],
  ['a district', 'cf10', 'Quillon'],
  ['telling words', 'Pellow Night Shelter for Weary Travellers', 'Pellow Night Shelter'],
  ['two telling words of many', 'Pellow Shelter Wardens Winter Relief', 'Pellow Night Shelter'],
  ['its name without the aside', 'tarn', 'Tarn - Walks for the Wakeful'],
  ['its name among other words', 'Quillon Rescue Services', 'Quillon'],
  ['the wrong kind word', 'Newts Foundation', 'Newts Trust'],
  ['a slip that a lesser charity shares', 'farbell', 'Farbel'],
  ['a kind word that only a closed one has', 'Inkhorn Palsy Trust', 'Inkhorn Palsy Support'],
  ['a word that only a closed one has', 'Inkhorn Palsy Relief', 'Inkhorn Palsy Support'],
  ['a word that only a closed one has', 'Harkeners Legacy', 'Harkeners'],
  ['a slip, and a word that only a closed one has', 'Inkhron Palsy Trust', 'Inkhorn Palsy Support'],
  [
    "a closed charity's own word",
    'Marrick Inkhorn Palsy',
    'Marrick (Inkhorn Fund for Palsy Relief) Trust',
  ],
  ["a closed charity's own word", 'Tolvan Harkeners', 'Tolvan (Harkeners Legacy) Bequest'],
  ["a branch's places", 'Ulverby & Yarrow Harkeners', 'Harkeners'],
  ["a branch's places", 'Harkeners of Ulverby, Skelwith and Yarrow', 'Harkeners'],
  ["a branch's places", 'Ulverby, Skelwith and Yarrow Harkeners Branch', 'Harkeners'],
  [
    "a branch's places",
    'RSCV Ulverby, Skelwith and Thrang Branch',
    'The Regal Society for the Care of Voles',
  ],
  [
    "a branch's places",
    'Tenancy Counsel Ulverby Skelwith Thrang Esk Vardle Oxlode Wyre Aldeby',
    'National Union of Tenancy Counsel Offices',
  ],
  ['a number that was stored as typed', 'NI100099', 'Corncrake Watch'],
  ["a closed charity's name", 'Dunlin Ballet', 'The Dunlin Ballet Society'],
])('with %s, "%s" finds %s first', async (_kind, search, name) => {
  expect((await names({ search }))[0]).toBe(name);
});

test.each([
  ...['NI100012', 'ni 100012', 'NI-100012', 'N.I. 100012', 'NIC 100 012', 'NIC100012-0'],
  ...['CCNI100012', 'GB-NIC-100012', 'NIC No: 100012', 'NI Charity No. 100012', '100012 (NI)'],
  'Registered with the Charity Commission for Northern Ireland NIC100012',
  'Fun, NI100012',
])('"%s" is a Northern Irish number', async (search) => {
  expect(await names({ search })).toEqual(['100% Fun']);
});

test('a closed charity with every word comes between large and small ones that lack one', async () => {
  expect(await names({ search: 'Inkhorn Palsy Trust' })).toEqual([
    'Inkhorn Palsy Support',
    'Marrick (Inkhorn Fund for Palsy Relief) Trust',
    'Inkhorn Palsy Circle',
  ]);
});

test('telling words are not enough while a charity has every word', async () => {
  expect(await names({ search: 'gout wales' })).toEqual(['Gout Study Wales']);
  expect(await names({ search: 'gout wales', maxIncome: 1000 })).toEqual([]);
});

test('the stored keys and bits follow the lists of words', async () => {
  const words = [...SMALL_WORDS, ...KIND_WORDS, ...COMMON_WORDS, 'saint', 'boxes', 'glass', 'ties'];
  const { rows } = await api.database.pool.query(
    `select search_name_key('x ' || word) as key, search_common_words(array[word]) as bits
     from unnest($1::text[]) word`,
    [words],
  );
  expect(rows.map(({ key }) => key)).toEqual(words.map((word) => `=${keyOf(['x', word])}`));
  for (const [place, word] of COMMON_WORDS.entries()) {
    expect([word, rows[words.indexOf(word)].bits & (2 ** place)]).toEqual([word, 2 ** place]);
  }
});

test('a search is folded as names are', async () => {
  const texts = Array.from({ length: 0x560 }, (_, code) => `a${String.fromCodePoint(code + 1)}`);
  const { rows } = await api.database.pool.query(
    'select fold_text(text) as folded from unnest($1::text[]) text',
    [[...texts, '‘’“”–—ẞﬁ']],
  );
  expect(rows.map(({ folded }) => folded)).toEqual([...texts, '‘’“”–—ẞﬁ'].map(fold));
});

test("0.1.0's cursors of relevance go on from where they were", async () => {
  const after = async (key: bigint, id: number) => {
    const cursor = Buffer.from(`Charity RELEVANCE|${id}|${key}`).toString('base64url');
    const { charities } = await api.query(
      `{ charities(filter: { search: "otter rescue" }, after: "${cursor}") { nodes { name } } }`,
    );
    return charities.nodes.map(({ name }: any) => name);
  };
  const rest = ['Otter Rescue North', 'Otter Rescue South'];
  expect(await after(-4096000000005108n, 10)).toEqual(['Great Otter Rescue', ...rest]);
  expect(await after(-92159982n, 13)).toEqual(rest);
});

test('other kinds of record follow the rules for words', async () => {
  await api.database.pool.query(
    "insert into organiser (name) values ('Saint Kelda Runners'), ('Orrin Foodbank')",
  );
  for (const [search, name] of [
    ['the st kelda runner (ltd)', 'Saint Kelda Runners'],
    ['food bank', 'Orrin Foodbank'],
    ['orrin foodbank helpers', 'Orrin Foodbank'],
  ]) {
    expect(
      await api.query(`{ organisers(filter: { search: "${search}" }) { nodes { name } } }`),
    ).toEqual({ organisers: { nodes: [{ name }] } });
  }
});

test.each([
  'xqzzy trust',
  'purple monkey dishwasher',
  'charity no 1200099',
  '$stage$',
  'zq\ud800',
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
    'Ørsted Otter Otter Otter Saint Smith Société St St'.split(' '),
  );
});

test.each([
  [' sc 039042', "St Mary's Pre-School"],
  ['SC39042', "St Mary's Pre-School"],
  ['NIC100012', '100% Fun'],
  ['NI 100012', '100% Fun'],
  ['100012', '100% Fun'],
  ['0200011', 'Smith & Daughters Ltd'],
])('the registration "%s" is that of %s', async (registration, name) => {
  expect(await names({ registration })).toEqual([name]);
});

describe('by mission', () => {
  beforeAll(() =>
    api.database.pool.query(`
      insert into charity (name, registration, latest_income, is_active, regulator, mission_statement)
      values ('Debt Line', 'x', null, false, 'OSCR', null),
        ('Penny Desk', 'x', 900000000, true, 'CCEW', 'Advice on debts, for the whole community.'),
        ('Purse Strings', 'x', 50, true, 'CCNI', 'Debt/benefit advice.'),
        ('Help with Hedges', 'x', 1, true, null, null),
        ('Hedges Alive', 'x', 100, true, null, null),
        ('Open Door', 'x', 70, true, null, 'Beds for homeless people.')`),
  );

  test.each([
    ['debt', ['Debt Line', 'Penny Desk', 'Purse Strings']],
    ['Help with debt', ['Debt Line', 'Penny Desk', 'Purse Strings']],
    ['help with homelessness', ['Open Door']],
    ['advice for the homeless', ['Open Door']],
    ['help with hedges', ['Help with Hedges', 'Hedges Alive']],
    ['community', []],
    ['debt %', []],
  ])('"%s" finds %j', async (search, expected) => {
    expect(await names({ search })).toEqual(expected);
  });

  test('counts, facets and other orders have the same charities', async () => {
    const { charities } = await api.query(`{
      charities(filter: { search: "debt", isActive: true }, orderBy: NAME_DESC) {
        totalCount nodes { name } facets { regulators { value count } } } }`);
    expect(charities).toEqual({
      totalCount: 2,
      nodes: [{ name: 'Purse Strings' }, { name: 'Penny Desk' }],
      facets: {
        regulators: [
          { value: 'CCEW', count: 1 },
          { value: 'CCNI', count: 1 },
        ],
      },
    });
  });
});

describe('in a list too long to look through', () => {
  beforeAll(() =>
    api.database.pool.query(`
      insert into charity (name, registration, latest_income, is_active, mission_statement)
      select case when n % 150 = 0 then 'Badger' when n % 2 = 0 or n > 550 then 'Badger Group ' || n
        else 'Heron Group ' || n end, 'x', case when n < 300 then n end, n % 7 > 0,
        case when n % 5 = 0 then 'Guards badgers and herons.' end
      from generate_series(1, 600) n`),
  );

  test.each([
    ['search: "badger"', 'RELEVANCE'],
    ['search: "bagder", isActive: false', 'RELEVANCE'],
    ['search: "group", minIncome: 260', 'RELEVANCE'],
    ['search: "the badgers (group)", minIncome: 270', 'RELEVANCE'],
    ['search: "heron badger group", minIncome: 285', 'RELEVANCE'],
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
