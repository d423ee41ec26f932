import { describe, expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import {
  asCsv,
  asJson,
  asTxt,
  ccewCharity,
  ccewName,
  ccewSeat,
  oscrCharity,
  zipOf,
} from '../support/extracts.js';
import { boardOf, countsOf, problem, useDirectory } from '../support/importing.js';

const directory = useDirectory();
const { load, charities } = directory;

describe('CCEW', () => {
  test.each([
    ['text', asTxt],
    ['JSON', asJson],
    ['zipped text', (rows: object[]) => zipOf({ table: asTxt(rows), '__MACOSX/._table': 'x' })],
    ['zipped JSON', (rows: object[]) => zipOf({ table: asJson(rows) })],
  ])('%s, in any order', async (_, write) => {
    const linked = { registered_charity_number: 300001, linked_charity_number: 2 };
    const removed = {
      charity_registration_status: 'Removed',
      date_of_removal: '2001-12-31 00:00:00.0000000',
    };
    const chair = {
      trustee_is_chair: true,
      trustee_date_of_appointment: '2020-02-29 00:00:00.0000000',
    };
    const reports = await load([
      await write([
        ccewName(1, '=SUM'),
        ccewName(1, 'NONE'),
        ccewName(1, null),
        ccewName(1, '@HOME'),
      ]),
      await write([
        ccewSeat(1, 7, chair),
        ccewSeat(2, 7),
        ccewSeat(1, 8, { trustee_name: 'Trustee 7', individual_or_organisation: 'O' }),
      ]),
      await write([
        ccewCharity(1, { charity_name: '"A {SOCIÉTÉ}', latest_income: 21474836.48 }),
        ccewCharity(2, { ...linked, ...removed }),
      ]),
    ]);
    expect(reports.map(({ format }) => format)).toEqual([
      'ccew-other-names',
      'ccew-trustees',
      'ccew-charities',
    ]);
    expect(countsOf(reports)).toEqual(['2/0/2/0', '3/0/0/0', '2/0/0/0']);

    const [parent, branch] = await charities();
    expect(parent).toMatchObject({
      version: 1,
      name: '"A {SOCIÉTÉ}',
      otherNames: ['=SUM', '@HOME'],
      registration: '300001',
      regulator: 'CCEW',
      orgId: 'GB-CHC-300001',
      missionStatement: 'Helps.',
      isActive: true,
      registeredOn: '1990-01-31',
      website: 'https://www.example.org',
      postcode: 'CF10 3AT',
      latestIncome: '21474836.48',
      latestSpending: '900.00',
    });
    expect(branch).toMatchObject({
      registration: '300001',
      orgId: 'GB-CHC-300001-2',
      isActive: false,
      removedOn: '2001-12-31',
    });
    const shared = branch.trustees.edges[0].node;
    expect(parent.trustees.edges).toEqual([
      { role: 'Trustee', isChair: true, appointedOn: '2020-02-29', node: shared },
      expect.objectContaining({
        node: expect.objectContaining({ name: 'Trustee 7', kind: 'ORGANISATION' }),
      }),
    ]);
  });

  test.each([
    ['a bare line break', 'One\r\nTwo', 'One\nTwo'],
    ['a line break before a tab', 'One\r\n', 'One'],
    ['a line break after a backslash', 'One\\\nTwo', 'One\nTwo'],
    ['a tab after a backslash', 'One\\\tTwo', 'One\tTwo'],
    ['other backslashes', 'a\\N \\n\\', 'a\\N \\n\\'],
    ['a NUL', 'One\0 two', 'One two'],
  ])('a field with %s', async (_, written, read) => {
    const reports = await load([
      asTxt([ccewCharity(1, { charity_activities: written }), ccewCharity(2)]),
    ]);
    expect(countsOf(reports)).toEqual(['2/0/0/0']);
    expect((await charities()).map((each) => each.missionStatement)).toEqual([read, 'Helps.']);
  });

  test('a line break in the last field stays in its row', async () => {
    await load([asTxt([ccewCharity(1)]), asTxt([ccewName(1, 'OLD\r\nNAME'), ccewName(1, 'NEXT')])]);
    expect((await charities())[0].otherNames).toEqual(['OLD NAME', 'NEXT']);
  });

  test('a bad row is reported by its line, and a bad optional value costs only itself', async () => {
    const rows = [
      ccewCharity(1, { charity_activities: 'Two\nlines', charity_contact_web: '1 Private Lane' }),
      ccewCharity(2, { charity_name: '' }),
      ccewCharity(3, { organisation_number: 'x' }),
      ccewCharity(4, { charity_name: 'N'.repeat(256) }),
    ];
    const reports = await load([`${asTxt(rows)}2024-09-10 00:00`]);
    expect(countsOf(reports)).toEqual(['1/0/0/4']);
    expect(reports[0].problems).toEqual([
      problem(2, 'charity_contact_web', 'left out'),
      problem(4, 'charity_name', 'empty'),
      problem(5, 'organisation_number', 'not a whole number'),
      problem(6, 'charity_name', '256 characters'),
      problem(7, null, 'The row has 1 fields'),
    ]);
    expect(reports.text).not.toContain('Private Lane');
    expect(await charities()).toMatchObject([{ name: 'CHARITY 1', website: null }]);
  });

  test('rows of unknown charities are summed up in one problem', async () => {
    const names = Array.from({ length: 300 }, (_, at) => ccewName(1 + (at % 3), `NAME ${at}`));
    const reports = await load([asTxt([ccewCharity(1)]), asJson(names)]);
    expect(countsOf(reports)[1]).toBe('100/0/0/200');
    expect(reports[1].problems).toEqual([problem(2, 'organisation_number', '200 rows')]);
  });

  test('at most 100 problems are listed, and skipped rows come before warnings', async () => {
    const odd = Array.from({ length: 150 }, (_, at) =>
      ccewCharity(at + 1, { charity_contact_postcode: 'HERE' }),
    );
    const [report] = await load([asTxt([...odd, ccewCharity(151, { charity_name: '' })])]);
    expect(report.problems).toHaveLength(100);
    expect(report.problems.at(-1)).toEqual(problem(152, 'charity_name', 'empty'));
  });

  test('a repeated seat is one seat, and a shared number gives one org id', async () => {
    const twin = { registered_charity_number: 300001, charity_registration_status: 'Removed' };
    const files = [
      asTxt([ccewCharity(1), ccewCharity(2, twin)]),
      asTxt([ccewSeat(1, 7), ccewSeat(1, 7)]),
    ];
    const reports = await load(files);
    expect(countsOf(reports)).toEqual(['2/0/0/0', '1/0/1/0']);
    expect(reports[0].problems).toEqual([problem(3, null, 'GB-CHC-300001')]);
    const all = await charities();
    expect(all.map(({ orgId }) => orgId)).toEqual(['GB-CHC-300001', null]);
    expect(boardOf(all[0])).toEqual(['Trustee 7']);
    expect(countsOf(await load(files))).toEqual(['0/0/2/0', '0/0/2/0']);
  });

  test('another table of the extract is passed over', async () => {
    const reports = await load([
      'date_of_extract\torganisation_number\treport_name\r\n2024\t1\tX\r\n',
    ]);
    expect(reports[0]).toMatchObject({ format: 'ccew-other-table', read: 0, problems: [] });
    expect(reports.text).toContain('passed over');
  });

  test('a file that breaks half way gives no row, and the others are taken', async () => {
    const many = asJson(Array.from({ length: 500 }, (_, at) => ccewCharity(at + 1)));
    const reports = await load([many.slice(0, -50), asCsv([oscrCharity('SC000001')])]);
    expect(reports[0]).toMatchObject({ read: 0, problems: [problem(500, null, 'cut short')] });
    expect(await charities()).toMatchObject([{ orgId: 'GB-SC-SC000001' }]);
  });
});

describe('OSCR', () => {
  test('placeholders are nothing, and only Removed is inactive', async () => {
    const nothing = {
      Objectives: '-, -',
      Postcode: 'XX0 0XX',
      'Registered Date': '01/01/1970',
      'Known As': '-',
    };
    await load([
      asCsv([
        oscrCharity('SC000001', { 'Known As': 'One', 'Charity Status': 'Not Submitted' }),
        oscrCharity('SC000002', { ...nothing, 'Charity Status': 'Removed' }),
      ]),
    ]);
    expect(await charities()).toMatchObject([
      { otherNames: ['One'], isActive: true, registeredOn: '1984-10-19', latestIncome: '10.00' },
      {
        otherNames: [],
        isActive: false,
        registeredOn: null,
        postcode: null,
        missionStatement: null,
      },
    ]);
  });

  test('of a number in both files the live row is taken, in either order', async () => {
    const live = asCsv([oscrCharity('SC000001')]);
    const gone = asCsv([
      oscrCharity('SC000001', { 'Charity Status': 'Removed', 'Ceased Date': '02/06/2012' }),
    ]);
    const reports = await load([gone, live]);
    expect(reports[0].problems).toEqual([problem(2, null, 'line 2 of another file')]);
    expect(countsOf(await load([live, gone]))).toEqual(['0/0/1/0', '0/0/0/1']);
    expect(await charities()).toMatchObject([{ version: 1, isActive: true, removedOn: null }]);
  });

  test('a file that a spreadsheet saved month first is refused', async () => {
    const dated = (day: string, at: number) =>
      oscrCharity(`SC00000${at + 1}`, { 'Registered Date': day });
    const [report] = await load([asCsv(['1/2/1990', '10/19/1984'].map(dated))]);
    expect(report.problems).toEqual([problem(3, 'Registered Date', 'month first')]);
    expect(await charities()).toEqual([]);
  });
});

test('CCNI, in its old layout and its new', async () => {
  const shared = 'Charity name,Date registered,Status,Public address,Email,What the charity does';
  const row =
    'Fírinne’s,13/12/2013,Overdue: 64 days,"1 Private Lane, Town, bt93 1aa",a@example.org,Does';
  const old = `Reg charity number,Sub charity number,${shared},\r\n100016,0,${row},\r\n100017,0,Gone,31 March 2023,Removed,Abroad,,,\r\n`;
  await load([iconv.encode(old, 'win1252')]);
  expect(await charities()).toMatchObject([
    {
      name: 'Fírinne’s',
      orgId: 'GB-NIC-100016',
      isActive: true,
      registeredOn: '2013-12-13',
      postcode: 'BT93 1AA',
      missionStatement: 'Does',
    },
    { name: 'Gone', isActive: false, registeredOn: '2023-03-31', postcode: null },
  ]);
  const reports = await load([
    `Reg charity number,${shared},Charitable purposes,Other name,\r\n100016,${row},Aims,Truth,\r\n`,
  ]);
  expect(countsOf(reports)).toEqual(['0/1/0/0']);
  expect((await charities())[0]).toMatchObject({
    version: 2,
    missionStatement: 'Aims',
    otherNames: ['Truth'],
  });
});
