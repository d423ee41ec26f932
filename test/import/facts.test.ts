import { describe, expect, test } from '@jest/globals';
import {
  asCsv,
  asJson,
  asTxt,
  ccewArea,
  ccewCharity,
  ccewClass,
  ccewReturn,
  oscrCharity,
} from '../support/extracts.js';
import { countsOf, problem, useDirectory } from '../support/importing.js';

const directory = useDirectory();
const { load } = directory;

async function facts() {
  const { charities } = await directory.api.query(`{ charities { nodes {
    id version name missionStatement latestIncome causes audiences parent { name }
    areas { nodes { id name kind } } financialYears { nodes { endsOn income } }
  } } }`);
  return charities.nodes.map(({ areas, financialYears, parent, ...rest }: any) => ({
    ...rest,
    parent: parent?.name,
    areas: areas.nodes.map(({ name, kind }: any) => `${name} ${kind}`),
    areaIds: areas.nodes.map(({ id }: any) => id),
    years: financialYears.nodes.map(({ endsOn, income }: any) => `${endsOn} ${income}`),
  }));
}

const edit = (id: string, input: object) => directory.editor.run('charityUpdate', { id, input });
const classes = (key: number, ...codes: number[]) => codes.map((code) => ccewClass(key, code));

describe('CCEW', () => {
  const CHARITIES = asTxt([ccewCharity(1), ccewCharity(2)]);
  const TABLES = [
    [...classes(1, 111, 102, 110, 116, 201, 301), ...classes(2, 108)],
    [ccewArea(1, 'Oxfordshire'), ccewArea(1, 'Scotland', 'Country'), ccewArea(2, 'OXFORDSHIRE')],
    [ccewReturn(1, 2021, 10), ccewReturn(1, 2022, 20), ccewReturn(1, 2023, null)],
  ];
  const FIRST = {
    causes: ['ANIMALS', 'EDUCATION', 'SPORT_AND_RECREATION'],
    audiences: ['CHILDREN'],
    areas: ['OXFORDSHIRE LOCAL_AUTHORITY', 'Scotland COUNTRY'],
    years: ['2022-03-31 20.00', '2021-03-31 10.00'],
  };
  const loadAll = () => load([...TABLES.map(asTxt), CHARITIES]);

  test('the tables load with their charities, and again change nothing', async () => {
    const reports = await loadAll();
    expect(countsOf(reports)).toEqual(['6/0/1/0', '3/0/0/0', '2/0/1/0', '2/0/0/0']);
    const before = await facts();
    expect(before).toMatchObject([{ ...FIRST, version: 1 }, { areaIds: [before[0].areaIds[0]] }]);
    expect(countsOf(await load(TABLES.map(asJson)))).toEqual(['0/0/7/0', '0/0/3/0', '0/0/3/0']);
    expect(await facts()).toEqual(before);
  });

  test('they load later as well, after a dry run that leaves no trace', async () => {
    await load([CHARITIES]);
    const before = await facts();
    const dry = await load(TABLES.map(asTxt), { dryRun: true });
    expect(dry.text).toMatch(
      /Add ANIMALS[^]*Add the area "Scotland"[^]*Add the year to 2021-03-31/,
    );
    expect(await facts()).toEqual(before);
    expect(countsOf(await load(TABLES.map(asTxt)))).toEqual(countsOf(dry));
    expect(await facts()).toMatchObject([{ ...FIRST, version: 2 }, { version: 2 }]);
  });

  test('an edit stays, and what the register gains or loses is applied over it', async () => {
    await loadAll();
    const [{ id, areaIds }] = await facts();
    await edit(id, { causes: ['ANIMALS', 'HOUSING'], areaIds: [areaIds[1]] });
    await loadAll();
    expect((await facts())[0]).toMatchObject({
      causes: ['ANIMALS', 'HOUSING'],
      areas: ['Scotland COUNTRY'],
    });
    const { text } = await load([
      asTxt(classes(1, 102, 103)),
      asTxt([ccewArea(1, 'Oxfordshire'), ccewArea(1, 'Throughout Wales', 'Region')]),
    ]);
    expect(text).toMatch(/Causes and audiences removed.*: 2\.[^]*Areas removed.*: 1\./);
    expect(await facts()).toMatchObject([
      { causes: ['HEALTH', 'HOUSING'], audiences: [], areas: ['Throughout Wales REGION'] },
      { causes: ['RELIGION'], version: 1 },
    ]);
  });

  test('a charity with no row loses its facts only to --prune, and a skipped row loses none', async () => {
    await loadAll();
    const files = [
      CHARITIES,
      asTxt([ccewClass(1, 111), { ...ccewClass(1, 102), classification_code: 'x' }]),
      asTxt([ccewArea(1, 'Oxfordshire')]),
    ];
    await load(files, { prune: true });
    expect(await facts()).toMatchObject([
      { causes: FIRST.causes, areas: [FIRST.areas[0]], years: FIRST.years },
      { causes: [], areas: [] },
    ]);
  });

  test('a year is kept when dropped, restated by a later return, and removed when withheld', async () => {
    await loadAll();
    const again = ccewReturn(1, 2024, 41, { ar_cycle_reference: 'AR25' });
    const rows = [again, ccewReturn(1, 2024, 40), ccewReturn(1, 2022, 21), ccewReturn(9, 2022, 1)];
    expect(countsOf(await load([asTxt(rows)]))).toEqual(['1/1/1/1']);
    await load([asTxt([ccewReturn(1, 2022, 21, { suppression_ind: true })])]);
    expect((await facts())[0].years).toEqual(['2024-03-31 41.00', '2021-03-31 10.00']);
  });

  test('an unknown label is reported once', async () => {
    const [, ofClasses, ofAreas] = await load([
      CHARITIES,
      asTxt([...classes(1, 118, 399), ...classes(2, 118)]),
      asTxt([ccewArea(1, 'Mars', 'Planet'), ccewArea(2, 'Mars', 'Planet')]),
    ]);
    expect(ofClasses.problems).toEqual([problem(2, 'classification_code', '"118" is not known')]);
    expect(ofAreas.problems).toEqual([problem(2, 'geographic_area_type', '"Planet" is not known')]);
    expect(await facts()).toMatchObject(Array(2).fill({ causes: ['OTHER'], areas: [] }));
  });

  test('a linked charity follows its number', async () => {
    const linkedTo = (number: number) =>
      ccewCharity(3, { registered_charity_number: number, linked_charity_number: 1 });
    const parents = async () => (await facts()).map(({ parent }: any) => parent);
    await load([asTxt([linkedTo(300001)])]);
    await load([CHARITIES]);
    expect(await parents()).toEqual([undefined, undefined, 'CHARITY 1']);
    await load([asTxt([linkedTo(300002)])]);
    expect(await parents()).toEqual([undefined, undefined, 'CHARITY 2']);
    const swapped = [1, 2].map((key) =>
      ccewCharity(key, { registered_charity_number: 300003 - key }),
    );
    await load([asTxt(swapped)]);
    expect(await parents()).toEqual([undefined, undefined, 'CHARITY 1']);
  });
});

describe('OSCR', () => {
  const row = (year: number, fields = {}) =>
    oscrCharity('SC000001', {
      Purposes: "'The saving of lives','The advancement of the arts, heritage, culture or science'",
      Beneficiaries: "'No specific group, or for the benefit of the community'",
      'Main Operating Location': 'Fife',
      'Year End': `31/03/${year}`,
      ' Most recent year income': year,
      ...fields,
    });
  const FACTS = {
    causes: ['ARMED_FORCES_AND_RESCUE', 'ARTS_AND_HERITAGE'],
    audiences: ['GENERAL_PUBLIC'],
    areas: ['Fife LOCAL_AUTHORITY'],
  };

  test('a charity imported without its facts gains them, in one update', async () => {
    await load([asCsv([oscrCharity('SC000001')])]);
    expect(countsOf(await load([asCsv([row(2020)])]))).toEqual(['0/1/0/0']);
    expect(await facts()).toMatchObject([{ ...FACTS, version: 2, years: ['2020-03-31 2020.00'] }]);
  });

  test('a missing column keeps its facts, and an empty one clears them', async () => {
    await load([asCsv([row(2020)])]);
    await load([asCsv([oscrCharity('SC000001')])]);
    expect(await facts()).toMatchObject([FACTS]);
    await load([
      asCsv([row(2020, { Purposes: '', 'Main Operating Location': 'Outwith Scotland' })]),
    ]);
    expect(await facts()).toMatchObject([{ ...FACTS, causes: [], areas: [] }]);
  });

  test('rows for several years are no fault, and an older one never gives the latest figures', async () => {
    const [report] = await load([asCsv([row(2019), row(2021), row(2020)])]);
    expect(report).toMatchObject({ created: 1, skipped: 0, problems: [] });
    await load([asCsv([row(2018)])]);
    expect(await facts()).toMatchObject([
      {
        latestIncome: '2021.00',
        years: [2021, 2020, 2019, 2018].map((year) => `${year}-03-31 ${year}.00`),
      },
    ]);
  });
});

describe('CCNI', () => {
  const LIST = 'The advancement of education,Knitting, in  general,The advancement of education';
  const PROSE = 'The advancement of education. Knitting, in general.';
  const FILE = asCsv(
    [1, 2, 3].map((key) => ({
      'Reg charity number': 100010 + key,
      'Charity name': `Charity ${key}`,
      Status: key === 1 ? 'Up-to-date' : 'Recently registered',
      'Date for financial year ending': '31 March 2019',
      'Total income': 0,
      'Total spending': 0,
      'What the charity does': LIST,
      'Who the charity helps': 'Carers,Youth (14-25 year olds)',
    })),
  );

  test('lists give causes, audiences and a mission in sentences', async () => {
    const [{ problems }] = await load([FILE]);
    expect(problems).toEqual([problem(2, 'What the charity does', '"Knitting, in general"')]);
    const sets = { causes: ['EDUCATION', 'OTHER'], audiences: ['CHILDREN', 'OTHER'] };
    expect(await facts()).toMatchObject([
      { ...sets, missionStatement: PROSE, years: ['2019-03-31 0.00'] },
      { years: [] },
      { years: [] },
    ]);
  });

  test('a mission that 0.1.0 kept as a list is rewritten, but an edit and a deletion stay', async () => {
    await load([FILE]);
    for (const table of ['charity', 'register_charity']) {
      await directory.editor.sql(`update ${table} set mission_statement = $1`, [LIST]);
    }
    const [, edited, deleted] = await facts();
    await edit(edited.id, { missionStatement: 'Ours.' });
    await directory.editor.run('charityDelete', { id: deleted.id });
    expect(countsOf(await load([FILE]))).toEqual(['0/1/2/0']);
    expect(await facts()).toMatchObject([
      { missionStatement: PROSE },
      { missionStatement: 'Ours.' },
    ]);
  });
});

test('every row with an unknown cause is counted, once', async () => {
  const rows = ['Knitting', 'Knitting', 'Knitting; Darts', 'Darts', 'Health'];
  const { text } = await load([
    `Name,Charity number,Causes\n${rows.map((causes, at) => `C${at},30000${at},${causes}`).join('\n')}`,
  ]);
  expect(text).toContain('4 rows have this problem');
});

test('a sheet adds causes, audiences and areas, and reports what it does not know once', async () => {
  const sheet = (...rows: string[]) =>
    ['Name,Charity number,Causes,Audiences,Areas', ...rows].join('\n');
  const [{ problems }] = await load([
    sheet(
      'A,300001,Arts & heritage; animals,Older people,Fife (local authority)',
      'B,300002,Cats,,fife; Narnia',
      'C,300003,Cats,,Narnia',
    ),
  ]);
  expect(problems).toEqual([problem(3, 'Causes', '"Cats"'), problem(3, 'Areas', '"Narnia"')]);
  expect(countsOf(await load([sheet('A,300001,HEALTH,,', 'B,300002,,,Fife')]))).toEqual([
    '0/1/1/0',
  ]);
  const areas = ['Fife LOCAL_AUTHORITY'];
  expect(await facts()).toMatchObject([
    { causes: ['ANIMALS', 'ARTS_AND_HERITAGE', 'HEALTH'], audiences: ['OLDER_PEOPLE'], areas },
    { causes: [], areas },
    { areas: [] },
  ]);
});
