import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { matchCharities, readerOn } from '../../src/features/matching/index.js';
import { startApi, type TestApi } from '../support/api.js';

// Fictional charities. The number stands for each in what is expected.
const CHARITIES: [string, string, object?][] = [
  [
    '200001',
    'The Quillon & Marsh Trust Ltd',
    { postcode: 'CF10 3AT', website: 'https://quillon.example' },
  ],
  ['200002', 'Otter Rescue', { postcode: 'LS1 4AP', website: 'https://www.otters.example/' }],
  ['200003', 'Otter Rescue', { postcode: 'BA1 1LT', latest_income: 9e8 }],
  ['SC000004', 'Otter Rescue SCIO', { postcode: 'EH1 1YZ' }],
  ['200005', 'Village Hall', { postcode: 'NR1 3JU' }],
  ['200006', "St Orrin's Church"],
  ['200007', 'Brightwater', { other_names: ['Society for Clean Wells', 'SCW'] }],
  ['200008', 'Dunlin Ballet', { is_active: false }],
  ['200009', 'Dunlin Ballet CIO'],
  ['200010', 'Tarn Walkers', { is_active: false }],
  ['200011', 'Harkeners', { is_active: false }],
  ['200012', 'Harkeners Hearing Care'],
  ['200013', 'Pellow Almshouses'],
  ['200013-1', 'Pellow Almshouses'],
  ['200013-2', 'Ada Corve Coal Gift'],
  ['SC000014', 'Seafarers Link', { website: 'http://seafarers.example', postcode: 'G2 1DU' }],
  ['200015', 'SEAFARERS LINK', { website: 'https://www.seafarers.example' }],
  ['200016', 'Ambry School Association', { postcode: 'YO1 7HH' }],
  ['200017', 'Newtown Kite Flyers', { postcode: 'SY16 1AA' }],
  ['200018', 'Inkhorn Literacy Foundation'],
  ['200019', 'Vale Hospice (Ambry)'],
  ['200020', 'Royal Guild of Bell Hangers'],
  ['200021', 'Night Owls', { website: 'https://facebook.com/owls' }],
  ['200022', 'Penny Desk', { mission_statement: 'Marrick debt advice' }],
  ['200023', 'The Trust'],
  ['', 'Youth Club'],
  ['200024', 'Lifeline Ferries'],
  ['SC000025', 'Island Crossings Scotland'],
  ['200026', 'Moss Keepers', { postcode: 'CA1 1AA' }],
  ['SC000027', 'Moss Keepers', { postcode: 'CA1 1AA' }],
];

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  for (const [number, name, facts] of CHARITIES) {
    const isScottish = number.startsWith('SC');
    const row = {
      name,
      registration: number.split('-')[0],
      regulator: number ? (isScottish ? 'OSCR' : 'CCEW') : null,
      org_id: number ? `GB-${isScottish ? 'SC' : 'CHC'}-${number}` : null,
      ...facts,
    };
    const columns = Object.keys(row);
    await api.database.pool.query(
      `insert into charity (${columns.join()}) values (${columns.map((_, at) => `$${at + 1}`).join()})`,
      Object.values(row),
    );
  }
  await api.database.pool.query(`insert into registration_pair
    values ('GB-CHC-200024', 'GB-SC-SC000025', true), ('GB-CHC-200026', 'GB-SC-SC000027', false)`);
});
afterAll(() => api.stop());

const MATCHES = `query ($clues: [CharityClue!]!) { charityMatches(clues: $clues) {
  charity { orgId } candidates { score charity { orgId } } } }`;
const numberOf = (charity: any) => charity && (charity.orgId?.replace(/^GB-\w+-/, '') ?? '');

async function match(clue: string | object) {
  const clues = [typeof clue === 'string' ? { name: clue } : clue];
  const [{ charity, candidates }] = (await api.query(MATCHES, { clues })).charityMatches;
  const scores = candidates.map(({ score }: any) => score);
  expect(scores).toEqual(scores.toSorted((a: number, b: number) => b - a));
  return {
    safe: numberOf(charity),
    candidates: candidates.map((each: any) => numberOf(each.charity)),
  };
}

test.each<[string | object, string]>([
  ['quillon and marsh trust', '200001'],
  ['Quillon & Marsh', '200001'],
  ['Quillon & Marsh Trust (QMT)', '200001'],
  [{ name: 'Quillon & Marsh Trust', postcode: 'n/a', website: 'none' }, '200001'],
  [{ name: 'Otter Rescue', postcode: 'ls14ap' }, '200002'],
  [{ name: 'Otter Rescue', postcode: 'BA1' }, '200003'],
  [{ name: 'Otter Rescue', website: 'otters.example/about' }, '200002'],
  [{ name: 'Otter Rescue', regulator: 'OSCR' }, 'SC000004'],
  [{ name: 'Village Hall', postcode: 'NR1 3JU' }, '200005'],
  ['The Society for Clean Wells', '200007'],
  ['Wellspring t/a Brightwater', '200007'],
  ['Dunlin Ballet', '200009'],
  ['Tarn Walkers', '200010'],
  ['Pellow Almshouses', '200013'],
  ['Ada Corve Coal Gift', '200013-2'],
  ['Seafarers Link', '200015'],
  [{ name: 'Seafarers Link', postcode: 'G2 1DU' }, '200015'],
  [{ name: 'Seafarers Link', regulator: 'OSCR' }, 'SC000014'],
  [{ name: 'Newton Kite Flyers', postcode: 'SY16 1AA' }, '200017'],
  ['Inkhorn Literacy Foudation', '200018'],
  ['GB-SC-SC000014', 'SC000014'],
  ['youth club', ''],
  ['Island Crossings Scotland', '200024'],
  [{ name: 'Lifeline Ferries', regulator: 'OSCR' }, 'SC000025'],
])('%j is safely %j', async (clue, number) => {
  const { safe, candidates } = await match(clue);
  expect([safe, candidates[0]]).toEqual([number, number]);
});

test.each<[string | object, string[]]>([
  ['Otter Rescue', ['200003', '200002', 'SC000004']],
  [{ name: 'Otter Rescue', regulator: 'CCEW' }, ['200003', '200002', 'SC000004']],
  [{ name: 'Quillon & Marsh Trust', postcode: 'CF10 1AA' }, ['200001']],
  [{ name: 'Quillon & Marsh Trust', postcode: 'CF10 3AT', website: 'other.example' }, ['200001']],
  [{ name: 'Quillon & Marsh Trust', regulator: 'CCNI' }, ['200001']],
  [{ name: 'Night Owls', website: 'facebook.com/larks' }, ['200021']],
  ['Quillon & Marsh Foundation', ['200001']],
  ['Moss Keepers', ['200026', 'SC000027']],
  ['Village Hall', ['200005']],
  ['Saint Orrins Church', ['200006']],
  ['The Trust', ['200023']],
  ['SCW', ['200007']],
  ['RGBH', ['200020']],
  ['Harkeners', ['200011', '200012']],
  [{ name: 'Ambry School', postcode: 'YO1 7HH' }, ['200016']],
  ['Newton Kite Flyers', ['200017']],
  ['Vale Hospice', ['200019']],
  ['Vale Hospice (Corve)', ['200019']],
  ['Brightwater (Leeds)', ['200007']],
  ['Marrick Debt Advice', []],
  ['Zennor Kayak Trust', []],
  [' ', []],
  ["\0\ud800'\\:* & !", []],
  ['x'.repeat(5000), []],
])('%j is left to a person, with %j', async (clue, candidates) => {
  expect(await match(clue)).toEqual({ safe: null, candidates });
});

test('fifty clues are answered in order, and what is selected is loaded for all at once', async () => {
  const clues = Array.from({ length: 50 }, (_, at) => ({
    name: at % 2 ? 'Brightwater' : 'Dunlin Ballet',
  }));
  const { data, plan } = await api.explain(
    'query ($clues: [CharityClue!]!) { charityMatches(clues: $clues) { charity { orgId trustees { totalCount } } } }',
    { clues },
  );
  expect(data.charityMatches.map(({ charity }: any) => numberOf(charity))).toEqual(
    clues.map((_, at) => (at % 2 ? '200007' : '200009')),
  );
  expect(plan.statements).toBe(2);
});

test('it is priced as a search for each clue, with what is selected of each candidate', async () => {
  const field =
    'charityMatches(clues: $clues) { candidates { charity { trustees(first: 9) { nodes { id } } } } }';
  const send = (count: number) =>
    api.send(
      `query ($clues: [CharityClue!]!) { ${Array.from({ length: count }, (_, at) => `a${at}: ${field}`).join(' ')} }`,
      { clues: Array(50).fill({ name: 'Brightwater' }) },
    );
  expect((await send(1)).extensions.cost.possibleNodes).toBe(50 * 5 * 10);
  expect((await send(5)).errors[0].extensions.limit).toBe('MAX_WORK');
});

test('more than fifty are refused', async () => {
  const { errors } = await api.send(MATCHES, { clues: Array(51).fill({ name: 'Otter' }) });
  expect(errors[0].message).toBe(
    '"clues" takes up to 50 clues, but got 51. Send several requests.',
  );
});

test("on a transaction's connection, it finds what that has added", async () => {
  const client = await api.database.pool.connect();
  try {
    await client.query('begin');
    const { rows } = await client.query(
      "insert into charity (name, registration) values ('Lunch Club', '') returning id",
    );
    const matches = await matchCharities([{ name: 'The Lunch Club' }], readerOn(client));
    expect(matches).toMatchObject([{ charityId: rows[0].id, candidates: [{ score: 100 }] }]);
  } finally {
    client.release(true);
  }
});
