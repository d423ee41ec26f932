import { describe, expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import { zipOf } from '../support/extracts.js';
import { countsOf, problem, useDirectory } from '../support/importing.js';

const { load, charities } = useDirectory();

const ROWS = [
  ['Charity name', 'Charity number', 'Income', 'Date registered', 'Active'],
  ['CAFÉ’S Société', '1089464', '1234.50', '2001-02-03', 'yes'],
  ['Ty Two', 'SC039042', '20', '1999-12-31', 'no'],
];
const EXPECTED = [
  {
    name: 'CAFÉ’S Société',
    orgId: 'GB-CHC-1089464',
    latestIncome: '1234.50',
    registeredOn: '2001-02-03',
    isActive: true,
  },
  {
    name: 'Ty Two',
    orgId: 'GB-SC-SC039042',
    latestIncome: '20.00',
    registeredOn: '1999-12-31',
    isActive: false,
  },
];

function sheet(rows = ROWS, delimiter = ',', lineEnd = '\n') {
  return rows.map((cells) => cells.join(delimiter) + lineEnd).join('');
}

const [HEADINGS, ...BODY] = ROWS as [string[], ...string[][]];
const date = (day: string) => ({ value: new Date(day), type: Date, format: 'dd/mm/yyyy' });
const TYPED_CELLS = [
  ['Our charities'],
  [],
  HEADINGS,
  ['CAFÉ’S Société', 1089464, 1234.5, date('2001-02-03'), true],
  ['Ty Two', 'SC039042', 20, date('1999-12-31'), false],
];

test.each<[string, () => any]>([
  ['UTF-8', () => sheet()],
  ['UTF-8 with a BOM', () => `\ufeff${sheet()}`],
  ['decomposed accents', () => sheet().normalize('NFD')],
  ['UTF-16 with tabs', () => iconv.encode(sheet(ROWS, '\t'), 'utf16le', { addBOM: true })],
  ['UTF-16, big-endian', () => iconv.encode(sheet(), 'utf16be', { addBOM: true })],
  ['UTF-16 without a BOM', () => iconv.encode(sheet(), 'utf16le')],
  ['Windows-1252', () => iconv.encode(sheet(), 'win1252')],
  [
    'Windows-1252 that shows only late',
    () => iconv.encode(sheet().replace('\n', '\n'.repeat(70_000)), 'win1252'),
  ],
  [
    'UTF-8 with a stray byte',
    () =>
      Buffer.from(Buffer.from(sheet()).toString('latin1').replace('\xc3\xa9', '\xe9'), 'latin1'),
  ],
  ['colour codes and NULs', () => sheet().replace('Ty Two', '\x1b[32mTy Two\x1b[0m\0')],
  ['semicolons', () => sheet(ROWS, ';').replace('1234.50', '1.234,50')],
  ["Excel's sep= line", () => `sep=~\r\n${sheet(ROWS, '~')}`],
  ['CRLF', () => sheet(ROWS, ',', '\r\n')],
  ['CR', () => sheet(ROWS, ',', '\r')],
  ['mixed line ends, and none at the end', () => sheet().replace('\n', '\r\n').trimEnd()],
  [
    'spaces and quotes',
    () =>
      sheet(
        ROWS.map((cells) => cells.map((cell) => `"${cell}"`)),
        ', ',
      ),
  ],
  ['title rows', () => `Charities, by name\nExported:,today\n\nWho,,Money\n${sheet()}`],
  [
    'empty rows and columns',
    () => sheet([[], HEADINGS, [' '], ...BODY, ['', '']].map((cells) => ['', ...cells, ''])),
  ],
  ['repeated headings', () => sheet([HEADINGS, BODY[0]!, HEADINGS, BODY[1]!])],
  [
    'other headings',
    () =>
      sheet([[' NAME ', 'Charity no.', 'Income (£)', 'date_registered', 'Is Active?'], ...BODY]),
  ],
  ['columns in reverse', () => sheet(ROWS.map((cells) => cells.toReversed()))],
  ['a zip with a licence', () => zipOf({ 'list.csv': sheet(), 'LICENCE.txt': 'Free to use.' })],
  ['XLSX with typed cells', () => writeWorkbook(TYPED_CELLS as any).toBuffer()],
  [
    'XLSX with a sheet of notes',
    () =>
      writeWorkbook([
        { sheet: 'List', data: TYPED_CELLS },
        { sheet: 'Notes', data: [['Read me']] },
      ] as any).toBuffer(),
  ],
])('%s', async (_, write) => {
  const reports = await load([await write()]);
  expect(reports.flatMap(({ problems }) => problems)).toEqual([]);
  expect(await charities()).toMatchObject(EXPECTED);
});

/** Imports one row for each typed value, and gives the field of each row that was taken. */
async function readAs(heading: string, field: string, typed: string[]) {
  const rows = typed.map((value, at) => [`Row ${100 + at}`, `"${value}"`, `${300_000 + at}`]);
  const last = heading === 'Charity number' ? 'Note' : 'Charity number';
  const [{ problems }] = await load([sheet([['Name', heading, last], ...rows])]);
  return { problems, values: (await charities()).map((charity) => charity[field]) };
}

describe('values', () => {
  test.each<[string, string, Record<string, unknown>]>([
    [
      'Income',
      'latestIncome',
      {
        '£1,234.50': '1234.50',
        '1.234,50': '1234.50',
        '1\u00a0234,5': '1234.50',
        '1,234': '1234.00',
        '1,234,567': '1234567.00',
        '12 GBP': '12.00',
        '(5.10)': '-5.10',
        '-£5': '-5.00',
        '.5': '0.50',
        '100': '100.00',
        '0': '0.00',
        '1.2345E+3': '1234.50',
        '0.30000000000000004': '0.30',
        NA: null,
      },
    ],
    ['Income', 'latestIncome', { '1.234': '1234.00', '12,50': '12.50' }],
    [
      'Date registered',
      'registeredOn',
      {
        '03/02/2001': '2001-02-03',
        '3.2.01': '2001-02-03',
        '31-12-62': '1962-12-31',
        '3rd February 2001': '2001-02-03',
        'Sat, 3 Feb 2001': '2001-02-03',
        '03-Sept-01': '2001-09-03',
        'February 3, 2001': '2001-02-03',
        '2001/2/3': '2001-02-03',
        '2001-02-03T23:30:00Z': '2001-02-03',
        '03/02/2001 9:30 PM': '2001-02-03',
        '36925': '2001-02-03',
      },
    ],
    [
      'Active',
      'isActive',
      {
        yes: true,
        Y: true,
        TRUE: true,
        Registered: true,
        No: false,
        n: false,
        '0': false,
        Removed: false,
      },
    ],
    [
      'Charity number',
      'orgId',
      {
        '01089464': 'GB-CHC-1089464',
        '1089465.0': 'GB-CHC-1089465',
        '1,089,466': 'GB-CHC-1089466',
        '1.089467E+06': 'GB-CHC-1089467',
        '1170369-1': 'GB-CHC-1170369-1',
        'Charity no. 202918': 'GB-CHC-202918',
        'England and Wales (213890)': 'GB-CHC-213890',
        ' sc 39042': 'GB-SC-SC039042',
        SCO39043: 'GB-SC-SC039043',
        NIC100012: 'GB-NIC-100012',
        NI100013: 'GB-NIC-100013',
        'gb-chc-202919': 'GB-CHC-202919',
      },
    ],
  ])('%s as people type it', async (heading, field, forms) => {
    expect(await readAs(heading, field, Object.keys(forms))).toEqual({
      problems: [],
      values: Object.values(forms),
    });
  });

  test.each([
    ['Income', '1.234', 'thousands or have three decimals'],
    ['Income', '1.2E+07', 'not an amount'],
    ['Income', '$12', 'not an amount'],
    ['Income', '1.2m', 'not an amount'],
    ['Income', '12,34,56', 'not an amount'],
    ['Income', '#REF!', 'the error #REF!'],
    ['Date registered', '31/02/2001', 'not a real date'],
    ['Date registered', 'March 2001', 'not a real date'],
    ['Date registered', '2001', 'not a real date'],
    ['Active', 'maybe', 'not yes, no'],
    ['Acronym', 'two words', 'may hold only'],
    ['Charity number', 'England and Wales (213890) Scotland (SC039570)', 'several numbers'],
    ['Charity number', 'Exempt since 2010', 'not a charity number'],
    ['Charity number', '04325234', 'company number'],
    ['Charity number', 'Company no. 1089464', 'company number'],
    ['Charity number', '1.09E+06', 'not a charity number'],
  ])('%s "%s" is refused by line and column', async (heading, typed, cause) => {
    expect(await readAs(heading, 'name', [typed])).toEqual({
      problems: [problem(2, heading, cause)],
      values: [],
    });
  });

  test('"NA" is no number, so its row goes by its name', async () => {
    expect(await readAs('Charity number', 'name', ['NA'])).toEqual({
      problems: [problem(2, 'Name', 'No charity matches')],
      values: [],
    });
  });

  test('one month-first date puts the others in doubt', async () => {
    expect(
      await readAs('Date registered', 'registeredOn', ['2/3/2001', '1/31/2001', '4/4/2001']),
    ).toEqual({
      problems: [
        problem(2, 'Date registered', '"1/31/2001" on line 3'),
        problem(3, 'Date registered', 'month first'),
      ],
      values: ['2001-04-04'],
    });
  });
});

describe('shapes that could be misread', () => {
  test.each([
    ['a comma without quotes', 'Name,Reg Num,Income\nOne,300001,1,234\n', 'Put quotes'],
    [
      'a quote that swallows rows',
      'Reg Num,Name\n300001,"One\n300002,"Two, too"\n',
      'lines 2 to 3',
    ],
    ['a row of totals', 'Name,Reg Num\nTotal,600003\n', 'totals'],
  ])('%s skips the row', async (_, text, cause) => {
    expect((await load([text]))[0].problems).toEqual([problem(2, null, cause)]);
    expect(await charities()).toEqual([]);
  });

  test('lines are counted through quoted line breaks', async () => {
    const reports = await load([
      'Name,regno,Mission\r\nOne,300001,"a\r\nb"\r\n\r\n"The" Two,x,\r\n',
    ]);
    expect(reports[0].problems).toEqual([problem(5, 'regno', 'not a charity number')]);
    expect(countsOf(reports)).toEqual(['1/0/0/1']);
  });

  test.each<[string, any, string]>([
    ['an empty file', '', 'empty'],
    ['unknown headings', 'Colour,Size\nred,1', '--map'],
    ['no number column', 'Name,Postcode\nOne,CF10 3AT', "--map 'Heading=registration'"],
    ['two columns for one field', 'Name,regno,name\nOne,300001,Two', 'Columns 1 and 3'],
    ['amounts in thousands', 'Name,regno,Income\n,,£000\nOne,300001,5', 'whole pounds'],
    ['a quote that never closes', 'Name,regno\nOne,300001\n"Two,300002', 'never closed'],
    ['another code page', iconv.encode('Name,regno\nБлаго дело,300001', 'win1251'), 'CSV UTF-8'],
    ['an Asian code page', iconv.encode('Name,regno\n調侶表オサゲカ,300001', 'cp932'), 'CSV UTF-8'],
    [
      'a code page that is UTF-8 in part',
      iconv.encode('Name,regno\n必驾啃刽必驾啃刽,300001', 'gbk'),
      'CSV UTF-8',
    ],
    ['a web page', '<!DOCTYPE html><title>404</title>', 'web page'],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), '.xls'],
    ['a field past the limit', `Name,regno\n${'x'.repeat(100_001)},300001`, 'limit of 100,000'],
    ['a row past the limit', `Name,regno\n${','.repeat(2_000_000)}`, 'limit of 1,000,000'],
    [
      'a text row past the limit',
      `date_of_extract\tx\n${'x'.repeat(2_000_000)}`,
      'limit of 1,000,000',
    ],
    ['a JSON row past the limit', `[{"a":"${'x'.repeat(2_000_000)}`, 'limit of 1,000,000'],
  ])('%s refuses the file', async (_, content, cause) => {
    expect((await load([content]))[0]).toMatchObject({
      read: 0,
      problems: [{ message: expect.stringContaining(cause) }],
    });
    expect(await charities()).toEqual([]);
  });

  test('a zip is refused when it is too large, damaged or cut short', async () => {
    const [huge, damaged] = [await zipOf({ list: sheet() }), await zipOf({ list: sheet() }, false)];
    huge.writeUInt32LE(0xf0000000, huge.indexOf('PK\x01\x02') + 24);
    damaged.write('9', damaged.indexOf('1234.50'));
    const reports = await load([huge, damaged, damaged.subarray(0, 100)]);
    expect(reports.map(({ problems }) => problems)).toEqual([
      [problem(null, null, 'the limit is 2,048 MB')],
      [problem(null, null, 'checksum')],
      [problem(null, null, 'incomplete')],
    ]);
  });

  test("a workbook's error cell is no empty cell, nor its 1.234 a thousand", async () => {
    const inline = (at: string, text: string) =>
      `<c r="${at}" t="inlineStr"><is><t>${text}</t></is></c>`;
    const rows = [
      inline('A1', 'Name') + inline('B1', 'regno') + inline('C1', 'Income'),
      `${inline('A2', 'One')}<c r="B2"><v>300001</v></c><c r="C2" t="e"><f>1/0</f><v>#DIV/0!</v></c>`,
      `${inline('A3', 'Two')}<c r="B3"><v>300002</v></c><c r="C3"><v>1.234</v></c>`,
    ].map((cells, at) => `<row r="${at + 1}">${cells}</row>`);
    const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';
    const [report] = await load([
      await zipOf({
        'xl/workbook.xml':
          '<workbook><sheets><sheet name="List" sheetId="1" r:id="a"/></sheets></workbook>',
        'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="${type}" Target="list.xml"/></Relationships>`,
        'xl/list.xml': `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`,
      }),
    ]);
    expect(report.problems).toEqual([
      problem(2, 'Income', '#DIV/0!'),
      problem(3, 'Income', 'two decimals'),
    ]);
  });

  test('a workbook with one far-off cell is refused before it is filled in', async () => {
    const cells =
      '<worksheet><sheetData><row r="900000"><c r="XFD900000"><v>1</v></c></row></sheetData></worksheet>';
    const [report] = await load([
      await zipOf({
        'xl/workbook.xml': '<workbook><sheets><sheet name="A" r:id="r1"/></sheets></workbook>',
        'xl/_rels/workbook.xml.rels':
          '<Relationships><Relationship Id="r1" Type="x/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
        'xl/worksheets/sheet1.xml': cells,
      }),
    ]);
    expect(report.problems).toEqual([problem(null, null, '10,000,000 cells')]);
  });
});
