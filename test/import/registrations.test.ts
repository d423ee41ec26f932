import { text } from 'node:stream/consumers';
import { beforeEach, expect, test } from '@jest/globals';
import { builtInFeatures } from '../../src/features/index.js';
import { exportCsv } from '../../src/transfer/export/export-csv.js';
import { listingsOf } from '../../src/transfer/transferable.js';
import { asCsv, asTxt, ccewCharity, oscrCharity } from '../support/extracts.js';
import { countsOf, problem, useDirectory } from '../support/importing.js';

const directory = useDirectory();
const { load } = directory;
const sql = (statement: string) => directory.api.database.pool.query(statement);
beforeEach(() => sql('delete from registration_pair'));

const REMOVED = { charity_registration_status: 'Removed' };
const english = (fields = {}) =>
  asTxt([ccewCharity(1, { charity_name: 'OTTER AID', ...fields }), ccewCharity(2)]);
const scottish = (...numbers: string[]) =>
  asCsv(numbers.map((number) => oscrCharity(number, { 'Charity Name': 'Otter Aid Alba' })));
const pairs = (...rows: string[]) => ['org_id_a,org_id_b,Same charity', ...rows].join('\n');
const PAIR = pairs('GB-SC-SC000001,GB-CHC-300001,');

/** Each match's number, with those of its other registrations after "+". */
async function listed(filter: object = { isMainRegistration: true }) {
  const { charities } = await directory.api.query(
    `query ($filter: CharityFilter) { charities(filter: $filter) {
      totalCount nodes { registration otherRegistrations { registration } } } }`,
    { filter },
  );
  expect(charities.totalCount).toBe(charities.nodes.length);
  return charities.nodes
    .map((node: any) => [node, ...node.otherRegistrations].map((c) => c.registration).join('+'))
    .sort();
}

test('a pair links its charities when they arrive, and the totals count the body once', async () => {
  const published = `org_id_a,org_id_b,org_name_b,relationship,source
GB-SC-SC000001,GB-CHC-300001,Otter Aid,sameas,A list
GB-SC-SC000001,GB-CHC-300002,Other,merger,A list
GB-CHC-300001,GB-CHC-300002,Other,sameas,A list
GB-SC-SC000001,GB-COH-01234567,Other,sameas,A list`;
  const reports = await load([published]);
  expect(countsOf(reports)).toEqual(['1/0/0/3']);
  expect(reports[0].problems).toEqual([
    problem(3, 'relationship', 'Only "sameas"'),
    problem(4, null, 'of one register'),
    problem(5, 'org_id_b', 'not a charity’s org id'),
  ]);
  await load([scottish('SC000001')]);
  expect(await listed()).toEqual(['SC000001']);
  await load([english()]);
  expect(await listed()).toEqual(['300001+SC000001', '300002']);
  expect(await listed({ isMainRegistration: false })).toEqual(['SC000001+300001']);
  const { charities } = await directory.api.query(`{
    charities(filter: { isMainRegistration: true }) { totalIncome facets { regulators { value count } } } }`);
  expect(charities).toEqual({
    totalIncome: '2000.00',
    facets: { regulators: [{ value: 'CCEW', count: 2 }] },
  });
});

test('the main registration follows a removal, a pruning, a deletion and plain SQL', async () => {
  await load([english(), scottish('SC000001'), PAIR]);
  const [byEnglish, byScottish] = [
    ['300001+SC000001', '300002'],
    ['300002', 'SC000001+300001'],
  ];
  expect(await listed()).toEqual(byEnglish);
  await load([english(REMOVED)]);
  expect(await listed()).toEqual(byScottish);
  await load([english()]);
  expect(await listed()).toEqual(byEnglish);
  await load([asTxt([ccewCharity(2)])], { prune: true });
  expect(await listed()).toEqual(byScottish);
  await sql("update charity set is_active = false where regulator = 'OSCR'");
  expect(await listed()).toEqual(byEnglish);

  const { charity } = await directory.api.query('{ charity(orgId: "GB-CHC-300001") { id } }');
  await directory.api.mutate(
    'mutation ($id: ID!) { charityDelete(id: $id) { deletedId } }',
    charity,
  );
  expect(await listed()).toEqual(['300002', 'SC000001']);
});

test('two writers who each change one of a pair leave one main registration', async () => {
  await load([english(), scottish('SC000001'), PAIR]);
  await sql("update charity set is_active = false where registration = '300001'");
  const writer = await directory.api.database.pool.connect();
  await writer.query("begin; update charity set is_active = false where regulator = 'OSCR'");
  const other = sql("update charity set is_active = true where registration = '300001'");
  await writer.query('commit');
  writer.release();
  await other;
  expect(await listed()).toEqual(['300001+SC000001', '300002']);
});

test('two live charities that claim one are both kept, and a third register joins', async () => {
  await load([english(), scottish('SC000001', 'SC000002'), PAIR, pairs('SC000002,300001,')]);
  expect(await listed()).toEqual([
    '300001+SC000001+SC000002',
    '300002',
    'SC000001+300001',
    'SC000002+300001',
  ]);
  await load([
    'Org id,Name\nGB-NIC-100001,Otter Aid NI',
    pairs('SC000002,300001,no', 'NIC100001,SC000001,'),
  ]);
  expect(await listed()).toEqual(['300001+100001+SC000001', '300002', 'SC000002']);
});

test('isRepeat leaves out only a registration whose main one is listed too', async () => {
  await load([english(), scottish('SC000001'), PAIR]);
  expect(await listed({ isRepeat: false, search: 'otter' })).toEqual(['300001+SC000001']);
  expect(await listed({ isRepeat: true, search: 'otter' })).toEqual(['SC000001+300001']);
  for (const filter of [
    { search: 'otter alba' },
    { search: 'SC000001' },
    { regulator: 'OSCR' },
    { postcode: 'EH1' },
  ]) {
    expect(await listed({ isRepeat: false, ...filter })).toEqual(['SC000001+300001']);
  }
});

test('OSCR’s rows link only where they are sure, and a link that was undone stays so', async () => {
  const rows = [
    ['Cross Border', 'The Otter Aid Ltd', '300001', 'Other'],
    ['Cross Border', 'Big Parent', '300002', 'England & Wales'],
    ['Standard', '', '300002', 'England & Wales'],
    ['Cross Border', '', '300002', 'Republic of Ireland'],
    ['Cross Border', 'Otter Aid', '', ''],
  ];
  const register = asCsv(
    rows.map(([type, name, number, country], at) =>
      oscrCharity(`SC00000${at + 1}`, {
        'Charity Name': 'Otter Aid',
        'Regulatory Type': type,
        'Parent charity name': name,
        'Parent charity number': number,
        'Parent charity country of registration': country,
      }),
    ),
  );
  const further = () => listed({ isMainRegistration: false });
  expect((await load([english(), register])).text).toContain('English numbers: 1.');
  expect(await further()).toEqual(['SC000001+300001']);

  await load([pairs('300001,SC000001,no')]);
  expect(countsOf(await load([register, PAIR]))).toEqual(['0/0/5/0', '0/0/1/0']);
  expect(await further()).toEqual([]);
  await load([pairs('300001,SC000001,yes')]);
  expect(await further()).toEqual(['SC000001+300001']);
});

test('the export imports again', async () => {
  await load([english(), scottish('SC000001'), PAIR, pairs('SC000002,300002,no')]);
  const exported = () =>
    text(exportCsv(directory.api.database.pool, listingsOf(builtInFeatures).registrations));
  const before = await exported();
  expect(before).toContain('no');
  await sql('truncate registration_pair');
  expect(await listed()).toHaveLength(3);
  expect(countsOf(await load([before]))).toEqual(['2/0/0/0']);
  expect(await exported()).toBe(before);
  expect(await listed()).toEqual(['300001+SC000001', '300002']);
});
