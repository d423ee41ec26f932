import { describe, expect, test } from '@jest/globals';
import { asTxt, ccewCharity } from '../support/extracts.js';
import { boardOf, countsOf, problem, useDirectory } from '../support/importing.js';

const { load, charities, events } = useDirectory();

const PARENT = 'Charity number,Name\n300001,Mill Aid';
const UNTOUCHED = { orgId: 'GB-CHC-300001', name: 'Mill Aid', isActive: true, version: 1 };

describe("a heading's words and its column's values", () => {
  test.each([
    ['Organisation,Scottish charity no', 'SC039001', 'GB-SC-SC039001'],
    ['Organisation,Scottish charity no', '39001', 'GB-SC-SC039001'],
    ['Title,Charity Number', '300001', 'GB-CHC-300001'],
    ['Name of your organisation,Charity number (if applicable)', '300001', 'GB-CHC-300001'],
    ['Group name,NI Charity Ref', 'NIC100012', 'GB-NIC-100012'],
    ['orgName,charityRegNumber', '300001', 'GB-CHC-300001'],
    ['Grantee,Nominated charity no.', '300001', 'GB-CHC-300001'],
    ['Institution,CC No', '300001', 'GB-CHC-300001'],
    ['Name,Registered charity', '300001', 'GB-CHC-300001'],
    ['recipient.0.name,recipient.0.charityNumber', '300001', 'GB-CHC-300001'],
    ['Name,Code', 'SC039001', 'GB-SC-SC039001'],
    ['Name,id', 'GB-CHC-300001', 'GB-CHC-300001'],
  ])('%s, with %s', async (headings, number, orgId) => {
    const [report] = await load([`${headings}\nMill Aid,${number}`]);
    expect(report.problems).toEqual([]);
    expect(await charities()).toMatchObject([{ name: 'Mill Aid', orgId }]);
  });

  test.each([
    'Charity Number,Charity Name,Charity Postcode,Website,Last Recorded Income,Last Recorded Expenditure,Charity Status,Last Recorded Financial Year',
    'registered_charity_number,charity_name,charity_contact_postcode,charity_contact_web,latest_income,latest_expenditure,charity_registration_status,latest_acc_fin_period_end_date',
  ])("the Commission's headings: %s", async (headings) => {
    const { text } = await load([
      `${headings}\n300001,Mill Aid,CF10 3AT,www.example.org,12,11,Removed,31/03/2024`,
    ]);
    expect(text).not.toContain('--map');
    expect(await charities()).toMatchObject([
      {
        postcode: 'CF10 3AT',
        website: 'https://www.example.org',
        latestIncome: '12.00',
        latestSpending: '11.00',
        isActive: false,
      },
    ]);
  });

  test('trustees and events are known in the same way', async () => {
    const reports = await load([
      PARENT,
      "Trustee's name,England & Wales charity no,Date first appointed\nAnn Example,300001,2020-02-01",
      'Name of the event,Event start date,Lead organiser,Benefiting charity no,Funds raised\nRun,2030-05-01,Bob,300001,5',
    ]);
    expect(countsOf(reports)).toEqual(['1/0/0/0', '1/0/0/0', '1/0/0/0']);
    expect((await charities())[0].trustees.edges).toMatchObject([{ appointedOn: '2020-02-01' }]);
    expect(await events()).toMatchObject([
      { title: 'Run', startDate: '2030-05-01', proceeds: '5.00' },
    ]);
  });

  test.each([
    ['Name,Charity number,Date joined\nMill Aid,300001,2020-02-01', 'charities-sheet'],
    [
      'Name,Charity number,Role,Contact postcode,Web page\nAnn,300001,Clerk,CF10 3AT,www.example.org',
      'trustees-sheet',
    ],
  ])('words do not change the kind that usual headings give: %j', async (text, format) => {
    expect((await load([text]))[0].format).toBe(format);
  });

  test('a column for each register gives each row its number, and a counter gives way', async () => {
    await load([
      'Number,Name,England and Wales charity no,Scottish charity no\n1,A,300001,\n2,B,n/a,SC039001',
    ]);
    expect((await charities()).map(({ orgId }) => orgId)).toEqual([
      'GB-CHC-300001',
      'GB-SC-SC039001',
    ]);
  });
});

test("a number is judged by its own register's column, and two of them take one share", async () => {
  const numbers = 'Scottish charity no,England and Wales charity no,NI charity no';
  const reports = await load([
    `Name,${numbers}\nMill Aid,SC039001,,\nMill Aid,,300001,\nOak,,,100012`,
    `Trustee,${numbers}\nAnn,,300001,`,
    `Event,Date,Organiser,${numbers}\nRun,2030-05-01,Ann,SC039001,300001,`,
  ]);
  expect(reports[0].problems).toEqual([]);
  expect(countsOf(reports)).toEqual(['3/0/0/0', '1/0/0/0', '1/0/0/0']);
  expect((await charities()).map(({ regulator }) => regulator).sort()).toEqual([
    'CCEW',
    'CCNI',
    'OSCR',
  ]);
  expect((await events())[0].charities.edges).toHaveLength(1);
});

describe('doubt', () => {
  test.each([
    ['Name,Ref\nMill Aid,300001', 'Ref=registration'],
    ['Name,Charity/company no\nMill Aid,300001', 'Charity/company no=registration'],
    ['College,Charity number\nMill Aid,300001', 'College=name'],
    ['Name,Organisation number\nMill Aid,300001', 'Organisation number=registration'],
    ['Name,Website,Funder charity number\nMill Aid,,300001', 'Funder charity number=registration'],
  ])(
    'about the number or the name refuses %j, with the --map that settles it',
    async (text, pair) => {
      expect((await load([text]))[0].problems).toEqual([problem(1, null, `--map '${pair}'`)]);
      expect(countsOf(await load([text], { map: [pair] }))).toEqual(['1/0/0/0']);
    },
  );

  test.each([
    ['Income 2022,Income 2023', '5,6', "--map 'Income 2023=latestIncome'"],
    ["Where it's at", 'CF10 3AT', "--map 'Where it'\\''s at=postcode'"],
    ['Previous charity number', '300002', "--map 'Previous charity number=registration'"],
    ['Title,Date', 'Fun Run,2030-05-01', "--map 'Title=name'"],
  ])('about %s leaves it out, and says so', async (headings, values, option) => {
    await load([PARENT]);
    const { text } = await load([`Charity number,Website,${headings}\n300001,,${values}`]);
    expect(text).toContain(option);
    expect(await charities()).toMatchObject([UNTOUCHED]);
  });

  test.each([
    ['Title', 'Mrs'],
    ['Title', 'Finance Officer'],
    ['Contact name', 'Ann Example'],
    ['Income (£000)', '5'],
    ['Company status', 'Dissolved'],
  ])('%s, with %s, is not read', async (heading, value) => {
    await load([PARENT]);
    await load([`Charity number,Website,${heading}\n300001,,${value}`]);
    expect(await charities()).toMatchObject([UNTOUCHED]);
  });

  test('between twin headings, an exact spelling wins', async () => {
    const text =
      'Event,eventDate,EventDate,Organiser,Charities\nRun,2030-05-01,2030-06-01,Ann,300001';
    const [, report] = await load([PARENT, text]);
    expect(report.problems).toEqual([problem(1, 'eventDate', "--map 'EventDate=startDate'")]);
    for (const pair of ['eventDate=startDate', 'EventDate=ignore', 'EventDate=startDate']) {
      await load([text], { map: [pair] });
    }
    expect((await events()).map(({ startDate }) => startDate).sort()).toEqual([
      '2030-05-01',
      '2030-06-01',
    ]);
  });
});

describe('a list with no numbers', () => {
  test.each([
    ['Charity name\nMill Aid'],
    ['Name\nMill Aid'],
    ['Our members\nOrganisation\nMill Aid'],
    ['typed_name\nMill Aid'],
    ['Grants of 2025\nGrantee,Amount awarded,Date\nMill Aid,5,2025-01-01'],
    ['Charity,Contact name,Contact role\nMill Aid,Ann Example,Clerk'],
    ['Name,Ref\nMill Aid,300002', 'Name=name', 'Ref=ignore'],
    ['Who,Amount\nMill Aid,5', 'Who=name', 'Amount=ignore'],
  ])('is known in %j', async (text, ...map) => {
    await load([PARENT]);
    expect(countsOf(await load([text], { map }))).toEqual(['0/0/1/0']);
  });

  test.each([
    'Name\nAnn Example\nBob Sample',
    'Name,Email,Postcode\nAnn Example,ann@example.org,CF10 3AT',
    'Name,Organisation,Postcode\nAnn Example,Mill Aid,CF10 3AT',
    'First name,Surname,Charity,Postcode\nAnn,Example,Mill Aid,CF10 3AT',
    'Name,Money out,Balance\nMill Aid Ltd,5.00,10.00',
    'typed_name,org_id\nMill Aid,GB-CHC-300001',
    'Mill Aid\nOak Trust\nThe Elm Charity',
    'Field,Meaning\nCharity name,As the trust has it\nPostcode,Of its office',
  ])('is not seen in %j', async (text) => {
    expect((await load([text]))[0]).toMatchObject({ read: 0, problems: [{ line: 1 }] });
  });
});

describe('a list of grants', () => {
  const GRANTS = `Identifier,Title,Description,URL,Amount Awarded,Funding Org:Identifier,Funding Org:Name,Recipient Org:Identifier,Recipient Org:Name,Recipient Org:Charity Number,Recipient Org:Postal Code
360G-a-1,Van,For a van,https://example.org/1,5,GB-CHC-300009,Big Trust,GB-CHC-300001,Mill Aid,300001,CF10 3AT
360G-a-2,Oven,For an oven,https://example.org/2,6,GB-CHC-300009,Big Trust,GB-CHC-300001,Mill Aid,300001,CF10 3AT`;

  test.each([
    [GRANTS, []],
    [GRANTS, ['Recipient Org:Name=name', 'Recipient Org:Charity Number=registration']],
    [
      'Grantee,Charity no,Postcode,Purpose,Status,Grant amount\nMill Aid,300001,CF10 3AT,A van,Closed,5',
      [],
    ],
  ])("gives its recipients, and not the grants' columns (%#)", async (text, map) => {
    expect((await load([text], { map }))[0].problems).toEqual([]);
    expect(await charities()).toMatchObject([
      { ...UNTOUCHED, postcode: 'CF10 3AT', missionStatement: null, website: null },
    ]);
  });

  test("gives a recipient's own description", async () => {
    await load([
      'Description,Recipient Org:Name,Recipient Org:Identifier,Recipient Org:Description\nA van,Mill Aid,GB-CHC-300001,Feeds people',
    ]);
    expect(await charities()).toMatchObject([{ missionStatement: 'Feeds people' }]);
  });
});

describe("a linked charity's sub-number", () => {
  const rowsUnder = (heading: string) =>
    `Charity number,${heading},Name,Status\n300001,2,Prize Fund,Removed`;
  const LINKED = { orgId: 'GB-CHC-300001-2', name: 'Prize Fund', isActive: false };

  test.each([
    'Charity Subsidiary Number',
    'linked_charity_number',
    'subno',
    'Sub-charity',
    'Linked No.',
    'Suffix',
  ])('is read under %s', async (heading) => {
    await load([PARENT]);
    expect(countsOf(await load([rowsUnder(heading)]))).toEqual(['1/0/0/0']);
    expect(countsOf(await load([rowsUnder(heading)]))).toEqual(['0/0/1/0']);
    expect(await charities()).toMatchObject([UNTOUCHED, LINKED]);
  });

  test("leaves a register's parent alone", async () => {
    await load([asTxt([ccewCharity(1)]), rowsUnder('Sub number')]);
    expect(await charities()).toMatchObject([{ otherNames: [], isActive: true }, LINKED]);
  });

  test.each([
    ['Sub', rowsUnder('Sub')],
    ['Linked fund index', rowsUnder('Linked fund index')],
    ['Part', `${rowsUnder('Part')}\n300001,0,Mill Aid,`],
  ])('in doubt under %s refuses the file, until it is mapped', async (heading, text) => {
    const [, report] = await load([PARENT, text]);
    expect(report.problems).toEqual([problem(1, heading, `--map '${heading}=linkedNumber'`)]);
    await load([text], { map: [`${heading}=linkedNumber`] });
    expect(await charities()).toMatchObject([UNTOUCHED, LINKED]);
  });

  test("keeps apart a linked charity that has its parent's name", async () => {
    await load([
      'regno,subno,Name,Status\n300001,1,Mill Aid,Removed\n300001,0,Mill Aid,Registered',
    ]);
    const states = (await charities()).map(({ orgId, isActive }) => `${orgId} ${isActive}`);
    expect(states.sort()).toEqual(['GB-CHC-300001 true', 'GB-CHC-300001-1 false']);
  });

  test('skips a row in which it cannot be placed', async () => {
    const [report] = await load(['regno,subno,Name\n300001,x,A\n300001-1,2,B\nSC039001,1,C']);
    expect(report.problems).toEqual([
      problem(2, 'subno', 'not a sub-number'),
      problem(3, 'subno', 'disagrees'),
      problem(4, 'subno', 'CCEW or CCNI'),
    ]);
    expect(await charities()).toEqual([]);
  });

  test('is read in lists of trustees and events', async () => {
    await load([
      PARENT,
      rowsUnder('subno'),
      'Trustee,regno,subno\nAnn,300001,2',
      'Event,Date,Organiser,regno,subno\nRun,2030-05-01,Ann,300001,2',
    ]);
    expect((await charities()).map(boardOf)).toEqual([[], ['Ann']]);
    expect((await events())[0].charities.edges).toMatchObject([{ node: { name: 'Prize Fund' } }]);
  });
});

describe('a day of removal', () => {
  test('makes a known charity inactive, and goes when a sheet makes it active again', async () => {
    await load([PARENT]);
    await load(['Charity number,Date removed\n300001,01/06/2015']);
    expect(await charities()).toMatchObject([{ isActive: false, removedOn: '2015-06-01' }]);
    await load(['Charity number,Status\n300001,Registered']);
    expect(await charities()).toMatchObject([{ isActive: true, removedOn: null }]);
  });

  test('gives way to a status in its row, with a warning', async () => {
    const [report] = await load(['regno,Name,Status,Date removed\n300001,A,Active,01/06/2015']);
    expect(report.problems).toEqual([problem(2, 'Date removed', 'taken as active')]);
    expect(await charities()).toMatchObject([{ isActive: true }]);
  });
});
