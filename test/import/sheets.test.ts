import { beforeEach, describe, expect, test } from '@jest/globals';
import { builtInFeatures } from '../../src/features/index.js';
import { recogniseFiles } from '../../src/transfer/import/recognise.js';
import { runImport } from '../../src/transfer/import/run-import.js';
import { toJson } from '../../src/transfer/import/summary.js';
import { tableSheet } from '../../src/transfer/sheets/table-sheet.js';
import { asTxt, ccewCharity, ccewSeat, zipOf } from '../support/extracts.js';
import { boardOf, countsOf, problem, useDirectory } from '../support/importing.js';

const directory = useDirectory();
const { load, charities, events } = directory;

const BRANCHES = `Name,Charity number,Acronym
Cats (Cardiff),300008,cardiff
Cats (Swansea),300008,swansea
Dogs,SC000009,dogs`;

describe('charities', () => {
  test('a sheet says which columns it used, and --map names or drops the others', async () => {
    const text = 'Who,Ref,Name,About,Colour\nOne,300001,Contact,Private,red';
    const reports = await load([text], { map: ['who=name', 'Ref=registration', 'About=ignore'] });
    expect(reports.text).toContain('Columns used: "Who" as name, "Ref" as registration.');
    expect(reports.text).toContain('Columns ignored: "Name", "About", "Colour".');
    expect(await charities()).toMatchObject([{ name: 'One', missionStatement: null }]);
    await expect(load([BRANCHES], { map: ['Nmae=name'] })).rejects.toThrow('no sheet has');
  });

  test("a regulator's name gains another, and an empty cell changes nothing", async () => {
    const linked = ccewCharity(2, { registered_charity_number: 300001, linked_charity_number: 1 });
    await load([asTxt([ccewCharity(1), linked])]);
    const text =
      'Name,regno,Acronym,Website\nOur name,300001,ONE,\ncharity 2,300001-1,,two.example.org';
    expect(countsOf(await load([text]))).toEqual(['0/2/0/0']);
    expect(countsOf(await load([text]))).toEqual(['0/0/2/0']);
    expect(await charities()).toMatchObject([
      {
        version: 2,
        name: 'CHARITY 1',
        otherNames: ['Our name'],
        acronym: 'one',
        website: 'https://www.example.org',
      },
      { version: 2, name: 'CHARITY 2', otherNames: [], website: 'https://two.example.org' },
    ]);
  });

  test('a charity entered by hand is updated, and its former acronym still finds it', async () => {
    const { id } = await directory.editor.addCharity({ registration: '300001', acronym: 'old' });
    await load(['Name,regno,Acronym\nFictional Aid,300001,new']);
    await load(['Acronym,Name\nold,Renamed']);
    expect(await charities()).toMatchObject([{ id, version: 3, name: 'Renamed', acronym: 'new' }]);
    expect(await directory.api.query('{ charity(acronym: "old") { id } }')).toEqual({
      charity: { id },
    });
  });

  test('an acronym can pass from one row to the next, but not be taken', async () => {
    await load(['Name,regno,Acronym\nOne,300001,a\nTwo,300002,b']);
    const [report] = await load(['Name,regno,Acronym\nTwo,300002,c\nOne,300001,b\nThree,300003,C']);
    expect(report.problems).toEqual([problem(4, 'Acronym', 'taken by "Two"')]);
    expect((await charities()).map(({ acronym }) => acronym)).toEqual(['b', 'c']);
  });

  test('one charity on several rows is one charity, and rows that disagree are told', async () => {
    const text = 'Name,regno,Income\nOne,300001,\nUno,300001,5\nOne,300001,6';
    const reports = await load([text]);
    expect(reports[0].problems).toEqual([
      problem(3, 'Name', 'another name of "One"'),
      problem(4, 'Income', 'An earlier row'),
    ]);
    expect(countsOf(await load([text]))).toEqual(['0/0/2/1']);
    expect(await charities()).toMatchObject([
      { version: 1, name: 'One', otherNames: ['Uno'], latestIncome: '5.00' },
    ]);
  });

  test('branches share a number, and a row must say which it means', async () => {
    expect(countsOf(await load([BRANCHES]))).toEqual(['3/0/0/0']);
    const [report] = await load(['Name,regno,Income\ncats - swansea,300008,5\nCats,300008,6']);
    expect(report.problems).toEqual([problem(3, 'regno', '2 charities have the number')]);
    expect((await charities()).filter(({ latestIncome }) => latestIncome)).toMatchObject([
      { acronym: 'swansea' },
    ]);
  });

  test('a new charity needs a name, unless its org id can stand in until its register comes', async () => {
    const [report] = await load([
      'org_id,regno,name,postcode\nGB-CHC-300001,,,TOWN\n,300002,,\nGB-CHC-300003,300004,Three,\n,12345678,Abroad,',
    ]);
    expect(report.problems).toEqual([
      problem(2, 'postcode', 'left out'),
      problem(2, 'name', 'stands in'),
      problem(3, 'name', 'needs a name'),
      problem(4, 'regno', 'disagree'),
      problem(5, 'regno', 'kept as typed'),
    ]);
    await load([asTxt([ccewCharity(1)])]);
    expect(await charities()).toMatchObject([
      { name: 'Abroad', registration: '12345678', regulator: null, orgId: null },
      { name: 'CHARITY 1', otherNames: [] },
    ]);
  });

  test('rows in different batches still meet', async () => {
    const rows = Array.from(
      { length: 2100 },
      (_, at) => `Row ${at % 2050},${300_000 + (at % 2050)}`,
    );
    expect(countsOf(await load([['Name,regno', ...rows].join('\n')]))).toEqual(['2050/0/50/0']);
    expect((await directory.editor.addCharity()).version).toBe(1);
  });
});

describe('rows with a name and no number', () => {
  const KNOWN = `Name,regno,Postcode
Millbrook Otter Trust Limited,300001,
Oakleigh Larder,300002,CF10 3AT
Oakleigh Larder,300003,SE1 9PD`;
  const LIST = `Charity,Postcode,Income
The Millbrook Otter Trust,,5
Oakleigh Larder,,6
Oakleigh Larder,se1 9pd,7
Zebra Knitters,LS1 4AP,8
zebra knitters,,
Zebra Knitters,M1 1AE,9`;

  async function loadAdding(text: string) {
    const paths = [await directory.save(text)];
    const found = await recogniseFiles(builtInFeatures, paths, { addUnregistered: true });
    await runImport(directory.api.database.pool, found);
    return countsOf((toJson(found.reports) as { files: any[] }).files);
  }

  test('update a safe match and never rename it, and the rest are each told', async () => {
    await load([KNOWN]);
    const reports = await load([LIST]);
    expect(countsOf(reports)).toEqual(['0/2/0/4']);
    expect(reports[0].problems.slice(0, 2)).toEqual([
      problem(2, 'Charity', 'taken as "Millbrook Otter Trust Limited" (300001)'),
      problem(3, 'Charity', '(300002, CF10 3AT) or "Oakleigh Larder" (300003, SE1 9PD)'),
    ]);
    expect(reports.text).toContain('line 6: "zebra knitters" is not here.');
    expect(await charities()).toMatchObject([
      { name: 'Millbrook Otter Trust Limited', otherNames: [], latestIncome: '5.00' },
      { registration: '300002', latestIncome: null },
      { registration: '300003', latestIncome: '7.00' },
    ]);
  });

  test('become groups when asked, once, and only if they have no candidates', async () => {
    await load([KNOWN]);
    expect(await loadAdding(LIST)).toEqual(['2/2/1/1']);
    expect(await loadAdding(LIST)).toEqual(['0/0/4/2']);
    const group = { name: 'Zebra Knitters', registration: '', orgId: null, regulator: null };
    expect((await charities()).slice(3)).toMatchObject([
      { ...group, postcode: 'LS1 4AP' },
      { ...group, postcode: 'M1 1AE' },
    ]);
  });

  test('that say that they are unregistered are groups, whatever they resemble', async () => {
    await load([KNOWN]);
    const text = 'Name,Charity number\nOakleigh Larder,Unregistered';
    expect([await loadAdding(text), await loadAdding(text)]).toEqual([['1/0/0/0'], ['0/0/1/0']]);
  });

  test('that are broken cost only themselves', async () => {
    const text = 'Charity\nZebra Knitters\nKnit, Natter\n***\nYak Spinners';
    expect(await loadAdding(text)).toEqual(['2/0/0/2']);
  });

  test('find the charity that a later row of their sheet numbers', async () => {
    const text = 'Name,regno,Income\nMillbrook Otters,,5\nMillbrook Otters,300001,';
    expect(await loadAdding(text)).toEqual(['1/1/0/0']);
    expect(await charities()).toMatchObject([{ registration: '300001', latestIncome: '5.00' }]);
  });
});

describe("a visitor's list", () => {
  async function post(body: string | Buffer) {
    const headers = { 'content-type': 'application/octet-stream' };
    const url = `${directory.api.origin}/match/sheets`;
    const response = await fetch(url, { method: 'POST', headers, body: body as string });
    return [response.status, await response.json()];
  }

  test.each([
    ['Our grants\n\nPostcode,Grantee\nCF10 3AT,Oak\nM1 1AE,Elm', 2, { postcode: 0, name: 1 }],
    ['Website,Who\nwww.example.org,Oak Trust', 0, { website: 0, name: 1 }],
    ['CF10 3AT\tOak Trust\nM1 1AE\tElm Trust', -1, { postcode: 0, name: 1 }],
  ])('comes back with its layout: %j', async (text, headingsAt, columns) => {
    const rows = text.split('\n').map((line) => line.split(/[,\t]/).filter(Boolean));
    expect(await post(text)).toEqual([200, [{ name: '', headingsAt, columns, rows }]]);
  });

  test('is refused past its rows, or if it swells', async () => {
    const refusal = (words: string) => [
      400,
      { errors: [{ message: expect.stringContaining(words) }] },
    ];
    expect(await post('Oak\n'.repeat(21_000))).toMatchObject(refusal('20,000 rows'));
    const swelling = await zipOf({ 'list.csv': Buffer.alloc(26 * 1024 * 1024) });
    expect(await post(swelling)).toMatchObject(refusal('Unpacked'));
  });
});

describe('trustees', () => {
  beforeEach(() => load([BRANCHES]));

  test('name their charity by number, org id or acronym, and namesakes stay apart', async () => {
    const text = `Trustee,Charity,Role,Chair,Appointed,Type
Ann Example,SC09,Treasurer,Y,1 Feb 2020,
Made Up Ltd,GB-SC-SC000009,,,,Organisation
Ann Example,Swansea,,,,
Bob,300008,,,,
Bob,300404,,,,
,dogs,Clerk,,,`;
    const reports = await load([text]);
    expect(reports[0].problems).toEqual([
      problem(5, 'Charity', 'could be "Cats (Cardiff)" or "Cats (Swansea)"'),
      problem(6, 'Charity', 'No charity has'),
      problem(7, 'Trustee', 'required'),
    ]);
    expect(countsOf(await load([text]))).toEqual(['0/0/3/3']);
    const [cardiff, swansea, dogs] = await charities();
    expect([cardiff.version, swansea.version, dogs.version]).toEqual([1, 2, 2]);
    expect(dogs.trustees.edges).toMatchObject([
      {
        role: 'Treasurer',
        isChair: true,
        appointedOn: '2020-02-01',
        node: { name: 'Ann Example', kind: 'PERSON' },
      },
      { role: 'Trustee', isChair: false, appointedOn: null, node: { kind: 'ORGANISATION' } },
    ]);
    expect(swansea.trustees.edges[0].node.id).not.toBe(dogs.trustees.edges[0].node.id);
  });

  test("match a register's seat by name, and delete none", async () => {
    const reports = await load([
      'First name,Surname,Charity No,Position\ntrustee,7,300001,Chair',
      asTxt([ccewCharity(1)]),
      asTxt([ccewSeat(1, 7), ccewSeat(1, 8)]),
    ]);
    expect(countsOf(reports)[0]).toBe('0/1/0/0');
    const charity = (await charities())[2];
    expect(boardOf(charity)).toEqual(['Trustee 7', 'Trustee 8']);
    expect(charity.trustees.edges[0]).toMatchObject({ role: 'Chair', isChair: true });
  });

  test('columns that name two charities are refused', async () => {
    const [report] = await load([
      'Trustee,Acronym,Charity number\nAnn,dogs,300008\nBob,swansea,300008',
    ]);
    expect(report).toMatchObject({ created: 1, skipped: 1, problems: [{ line: 2 }] });
  });
});

describe('events', () => {
  const HEADINGS = 'Event,Description,Start,End,Target,Raised,Organiser,Charities';
  const RUN = 'Fun Run,Laps,01/05/2030,02/05/2030,"£1,000",100,Ann Example';
  const sharesOf = (event: any) =>
    event.charities.edges.map((edge: any) => `${edge.node.name} ${edge.proceedsShare}`);

  test('come after the charities, and share in the order listed', async () => {
    const text = `${HEADINGS}\n${RUN},"SC000009, swansea and cardiff"\nFun Run,Again,2030-09-01,,5,,ann example,dogs`;
    expect(countsOf(await load([text, BRANCHES]))).toEqual(['2/0/0/0', '3/0/0/0']);
    expect(countsOf(await load([text]))).toEqual(['0/0/2/0']);
    const [first, second] = await events();
    expect(first).toMatchObject({
      version: 1,
      furl: 'fun-run-2030',
      endDate: '2030-05-02',
      targetAmount: '1000.00',
    });
    expect(sharesOf(first)).toEqual(['Cats (Cardiff) 33.33', 'Cats (Swansea) 33.33', 'Dogs 33.34']);
    expect(second).toMatchObject({
      furl: 'fun-run-2030-2',
      endDate: '2030-09-01',
      proceeds: '0.00',
      organiser: first.organiser,
    });
  });

  test('a list with names beside its numbers loses none of them', async () => {
    const lists = ['"cardiff, Dogs (SC000009), 300008 (Cats - Swansea)"', '300008 (SC000009)'];
    const reports = await load([
      BRANCHES,
      [HEADINGS, ...lists.map((list) => `${RUN},${list}`)].join('\n'),
    ]);
    expect(reports[1].problems).toEqual([problem(3, 'Charities', '300008 (SC000009)')]);
    expect(sharesOf((await events())[0])).toHaveLength(3);
  });

  test('gain charities and never lose one', async () => {
    await load([BRANCHES, `${HEADINGS}\n${RUN},dogs`]);
    const dry = await load([`${HEADINGS}\n${RUN.replace('100,', '0.03,')},swansea`], {
      dryRun: true,
    });
    expect(dry.text).toContain('line 2: Update the event "Fun Run": proceeds, charities');
    expect(await events()).toMatchObject([{ version: 1 }]);
    await load([`${HEADINGS}\n${RUN.replace('100,', '0.03,')},swansea`]);
    const [event] = await events();
    expect([event.version, sharesOf(event)]).toEqual([2, ['Cats (Swansea) 0.01', 'Dogs 0.02']]);
  });

  test('pass the rules of mutations, and a skipped row leaves no organiser', async () => {
    const rows = [
      `${RUN.replace('02/05', '30/04')},dogs`,
      `${RUN.replace('100,', '-1,')},dogs`,
      `${RUN},dogs; nobody`,
      `${RUN},dogs; SC09`,
      `${RUN},`,
    ];
    const [report] = await load([[HEADINGS, ...rows].join('\n'), BRANCHES]);
    expect(report.problems).toEqual([
      problem(2, 'End', 'before it starts'),
      problem(3, 'Raised', 'negative'),
      problem(4, 'Charities', '"nobody"'),
      problem(5, 'Charities', 'twice'),
      problem(6, 'Charities', 'at least one'),
    ]);
    expect(await directory.api.query('{ organisers { totalCount } }')).toEqual({
      organisers: { totalCount: 0 },
    });
  });
});

test('rows of a sheet with over 32 columns conflict only where they disagree', async () => {
  const { pool } = directory.api.database;
  const names = Array.from({ length: 40 }, (_, at) => `c${at}`);
  await pool.query(`create table wide (id serial, ${names.map((name) => `${name} text`).join()})`);
  const columns = Object.fromEntries(names.map((name) => [name, { heading: name }]));
  const sheets = [tableSheet({ name: 'wides', table: 'wide', key: ['c0'], columns })];
  const path = await directory.save('c0,c1,c32,c33\nk,a,,\nk,,b,c\nk,,,d');
  const found = await recogniseFiles([{ sheets }], [path]);
  await runImport(pool, found);
  expect(found.reports).toMatchObject([{ created: 1, skipped: 1 }]);
  expect((await pool.query('table wide')).rows).toMatchObject([{ c1: 'a', c32: 'b', c33: 'c' }]);
});

test.each([
  ['closed', 'True', 'False'],
  ['Is removed?', 'Y', 'N'],
  ['Charity has closed', 'Closed', 'Open'],
  ['Inactive', '1', '0'],
  ['No longer active', 'yes', 'no'],
  ['Closed', '31/01/2024', ''],
])('a column "%s" closes a charity', async (heading, closed, open) => {
  const { text } = await load([`Name,regno,${heading}\nA,300001,${closed}\nB,300002,${open}`]);
  expect(text).not.toContain('was not read');
  expect((await charities()).map(({ isActive }) => isActive)).toEqual([false, true]);
});

test("a table's enum is read in any case, and a wrong value costs only its row", async () => {
  const { pool } = directory.api.database;
  await pool.query(`
    create type size as enum ('small', 'extra-large');
    create table bill (code text, size size, "isDue" varchar(9) check ("isDue" in ('now', 'it''s late')),
      state text not null default 'open' check (state in ('open', 'paid')),
      band int check (band in (1, 2)), note text check (note <> 'x'))`);
  const names = ['code', 'size', 'isDue', 'state', 'note'];
  const columns = Object.fromEntries(names.map((name) => [name, { heading: name }]));
  const band = { heading: 'band', type: 'integer' as const };
  const sheets = [
    tableSheet<string>({
      name: 'bills',
      table: 'bill',
      key: ['code'],
      columns: { ...columns, band },
    }),
  ];
  const path = await directory.save(
    "code,size,isDue,state,band,note\na,EXTRA_LARGE,IT'S LATE,PAID,2,free\nb,huge,,,,\nc,,soon,,,\nd,,,lost,,\ne,,,,3,\nf,,,,,",
  );
  for (const counts of ['2/0/0/4', '0/0/2/4']) {
    const found = await recogniseFiles([{ sheets }], [path]);
    await runImport(pool, found);
    const { files } = toJson(found.reports) as { files: any[] };
    expect(countsOf(files)).toEqual([counts]);
    expect(files[0].problems).toEqual([
      problem(3, 'size', '"huge" is not one of "small", "extra-large"'),
      problem(4, 'isDue', 'not one of'),
      problem(5, 'state', 'not one of "open", "paid"'),
      problem(6, 'band', 'not one of "1", "2"'),
    ]);
  }
  expect((await pool.query('table bill order by code')).rows).toMatchObject([
    { size: 'extra-large', isDue: "it's late", state: 'paid', band: 2, note: 'free' },
    { state: 'open' },
  ]);
});
