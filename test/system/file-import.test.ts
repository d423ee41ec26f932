import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import writeWorkbook from 'write-excel-file/node';
import { startApi, type TestApi } from '../support/api.js';
import { AS_ADMIN, editorOf, fileOf, MAY_UPLOAD, problemsOf } from '../support/editing.js';
import { eventually } from '../support/eventually.js';
import { zipOf } from '../support/extracts.js';
import { useGiftFiles } from '../support/gift-files.js';
import { lockTable } from '../support/table-lock.js';
import { asEditor, importForm, upload } from '../support/uploads.js';

const MEGABYTE = 2 ** 20;
const STATEMENT = `Date,Counter Party,Paid in,Paid out
14/03/2025,Ada Fictional,10.00,
20/03/2025,Hall hire,,30.00
21/03/2025,Bo Madeup,lots,
22/03/2025,Cy Invented,5.50,
`;

const world = useGiftFiles();
const bank = (more = {}) => ({ charityId: world.charity.id, source: 'bank', ...more });
const gifts = (content: string | Buffer, more = {}, api = world.api) =>
  upload(api, content, bank(more));

let small: TestApi;
beforeAll(async () => {
  const { DATABASE_URL } = world.api.env;
  small = await startApi({
    env: { DATABASE_URL: DATABASE_URL!, MAX_IMPORT_BYTES: '100000', REQUEST_TIMEOUT_MS: '2000' },
  });
});
afterAll(() => small.stop());

test('a dry run tells all that the import then does, and the history names who did', async () => {
  const treasurer = await asEditor(world.api, 'Tess Treasurer', [world.charity.id]);
  const dry = await upload(world.api, STATEMENT, bank({ dryRun: true }), treasurer);
  expect(dry).toMatchObject({
    summary: { created: 2, updated: 0, unchanged: 1, skipped: 1 },
    userErrors: [],
    tables: [
      {
        name: 'march.csv',
        columns: [
          { heading: 'Date', field: 'date', example: '14/03/2025' },
          { heading: 'Counter Party', field: 'donorName' },
          { heading: 'Paid in', field: 'amount' },
          { heading: 'Paid out', field: 'paidOut', example: '30.00' },
        ],
        sums: { gifts: 2, gross: '15.50', refunds: '0.00', net: '15.50' },
        problems: [{ line: 4, column: 'Paid in' }],
      },
    ],
  });
  expect(await world.total()).toBe('0 gifts, 0.00');
  expect(await upload(world.api, STATEMENT, bank(), treasurer)).toEqual(dry);
  expect(await world.total()).toBe('2 gifts, 15.50');
  const { changes } = await world.api.mutate('{ changes(first: 1) { nodes { actor action } } }');
  expect(changes.nodes).toEqual([{ actor: 'Tess Treasurer', action: 'march.csv' }]);
});

test('an admin imports a workbook of charities, and an editor cannot', async () => {
  const rows = [
    ['Name', 'Charity number'],
    ['Fictional Uploads', '7654321'],
  ];
  const workbook = await writeWorkbook(
    rows.map((row) => row.map((value) => ({ value }))),
  ).toBuffer();
  const editor = await asEditor(world.api, 'Ed', [world.charity.id]);
  const refused = await upload(world.api, workbook, {}, editor);
  expect(refused.userErrors).toMatchObject([{ message: expect.stringContaining('administrator') }]);
  expect(refused.summary).toBeNull();
  expect((await upload(world.api, workbook)).summary).toMatchObject({ created: 1 });
});

test('a refused file lists its columns, and imports once they are named', async () => {
  const file =
    'Date,Who,Amount,Outcome of it\n2025-03-14,Ada,10.00,failed\n2025-03-15,Bo,4.00,paid';
  const refused = await gifts(file);
  expect(problemsOf(refused)).toEqual(['INVALID input.file']);
  expect(refused.userErrors[0].message).toContain('read "Outcome of it" as status');
  expect(refused.userErrors[0].message).toContain('leave "Outcome of it" out');
  expect(refused.tables[0].columns).toHaveLength(4);
  expect(refused.tables[0].fields).toContain('status');
  const columns = [
    { heading: 'Outcome of it', field: 'status' },
    { heading: 'Who', field: 'donorName' },
  ];
  expect((await gifts(file, { columns })).summary).toMatchObject({ created: 1, unchanged: 1 });
  expect(Object.values(await world.each('donorName'))).toEqual(['Bo']);
});

test('dates and types are settled as the flags settle them', async () => {
  const file = 'Date,Amount,Type\n01/02/2025,10.00,Sale';
  await gifts(file, { dateOrder: 'MONTH_FIRST', giftTypes: ['Sale'] });
  expect(Object.values(await world.each('receivedAt'))).toEqual(['2025-01-02T12:00:00.000Z']);
});

test.each([
  [STATEMENT, { source: null }, 'as the source'],
  [STATEMENT, { charityId: null }, 'choosing a charity'],
  [STATEMENT, { source: ' ' }, 'The source'],
  [STATEMENT, { charityId: 'chr_zzzz' }, 'No charity has this id'],
  [STATEMENT, { eventId: 'evt_1' }, 'only one'],
  [STATEMENT, { columns: [{ heading: 'Nope', field: 'amount' }] }, 'no column with this heading'],
  [STATEMENT, { columns: [{ heading: 'Date', field: 'nope' }] }, 'no field "nope"'],
  [STATEMENT, { columns: [{ heading: '' }] }, 'needs a heading'],
  ['Date,Amount\n01/02/2025,1.00', {}, 'Choose the order of dates'],
  ['Date,Amount,Status\n2025-01-02,1.00,paid\n2025-01-02,1.00,odd', {}, 'other types of gift'],
  ['This,That\nx,y', {}, 'in the list of columns'],
  ['Name,Charity number\nFictional,1111111', { dryRun: true }, 'The source was not used'],
  [`${'a,'.repeat(600)}\n`, {}, '500 columns'],
  ['PK\x03\x04 and no more', {}, 'zip is damaged'],
  ['', {}, 'empty'],
])('a message names no flag and no path (%#)', async (file, input, words) => {
  const { tables, userErrors } = await gifts(file, input);
  const said = [...userErrors, ...tables.flatMap(({ problems }: any) => problems)]
    .map(({ message }) => message)
    .concat(tables.flatMap(({ notes }: any) => notes))
    .join('\n');
  expect(said).toContain(words);
  expect(said).not.toContain('--');
  expect(said).not.toContain(tmpdir());
});

describe('a file that is too large', () => {
  const padded = (bytes: number) => STATEMENT.padEnd(bytes, '\n');

  test('is one byte past the limit, which the refusal states', async () => {
    expect((await gifts(padded(100_001), {}, small)).userErrors).toMatchObject([
      { code: 'TOO_LARGE', message: expect.stringContaining('100,000 bytes') },
    ]);
    expect((await gifts(padded(100_000), {}, small)).summary.created).toBe(2);
  });

  test('is refused before its end has been sent, and leaves no temporary file', async () => {
    const marker = randomUUID();
    const whole = new Response(importForm(marker.padEnd(12 * MEGABYTE), bank()));
    const headers = { ...MAY_UPLOAD, 'content-type': whole.headers.get('content-type')! };
    const sending = request(`${world.api.origin}/graphql`, { method: 'POST', headers });
    sending.write(Buffer.from(await whole.arrayBuffer()).subarray(0, 11 * MEGABYTE));
    const [response] = await once(sending, 'response');
    expect(((await json(response)) as any).data.fileImport.userErrors).toMatchObject([
      { code: 'TOO_LARGE', message: expect.stringContaining('10 MB') },
    ]);
    sending.on('error', () => undefined).destroy();
    await eventually(() => expect(spooledWith(marker)).toEqual([]));
  });

  test('for a logo may still be imported', async () => {
    const file = STATEMENT + `${' '.repeat(50_000)}\n`.repeat(120);
    expect((await gifts(file)).summary.created).toBe(2);
    const input = { logo: fileOf(file) };
    expect(
      await editorOf(world.api).refusal('charityUpdate', { id: world.charity.id, input }),
    ).toEqual(['TOO_LARGE input.logo']);
  });

  const SWOLLEN = ' '.repeat(2 * MEGABYTE);
  const xlsx = (sheet: string) => ({
    'xl/workbook.xml': '<workbook><sheets><sheet name="A" r:id="r1"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="r1" Type="x/worksheet" Target="a.xml"/></Relationships>',
    'xl/a.xml': `<worksheet><sheetData>${sheet}</sheetData></worksheet>`,
  });
  const ods = (content: string) => ({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<table:table>${content}</table:table>`,
  });
  const SWELLING = {
    zip: { 'a.csv': STATEMENT + SWOLLEN },
    XLSX: xlsx(SWOLLEN),
    ODS: ods(SWOLLEN),
  };

  test.each(Object.entries(SWELLING))(
    'once unpacked is refused, whatever the directory of its %s says',
    async (_kind, files) => {
      const zip = await zipOf(files);
      expect(problemsOf(await gifts(zip, {}, small))).toEqual(['TOO_LARGE input.file']);
      const sizeOfLastFile = zip.lastIndexOf('PK\x01\x02') + 24;
      zip.writeUInt32LE(100, sizeOfLastFile);
      expect((await gifts(zip, {}, small)).userErrors).toMatchObject([
        { message: expect.stringContaining('zip is damaged') },
      ]);
    },
  );

  test.each([
    xlsx('<row r="900000"><c r="B900000"><v>1</v></c></row>'),
    ods(
      '<table:table-row table:number-rows-repeated="900000"><table:table-cell><text:p>a</text:p></table:table-cell></table:table-row>',
    ),
  ])('in its cells is refused (%#)', async (files) => {
    expect(problemsOf(await gifts(await zipOf(files), {}, small))).toEqual([
      'TOO_LARGE input.file',
    ]);
  });
});

test('without a token, the refusal comes before the file', async () => {
  const marker = randomUUID();
  const whole = new Response(importForm(marker.padEnd(10_000)));
  const headers = {
    'apollo-require-preflight': 'true',
    'content-type': whole.headers.get('content-type')!,
  };
  const sending = request(`${world.api.origin}/graphql`, { method: 'POST', headers });
  sending.write(Buffer.from(await whole.arrayBuffer()).subarray(0, 5000));
  const [response] = await once(sending, 'response');
  expect([response.statusCode, spooledWith(marker)]).toEqual([401, []]);
  sending.on('error', () => undefined).destroy();
});

describe('while an import runs', () => {
  const PROGRESS = 'query ($key: String!) { fileImportProgress(key: $key) { step fraction } }';

  /** Starts one, which then waits for a table. */
  async function held(start: () => Promise<any>) {
    const lock = await lockTable(world.api.env.DATABASE_URL!, 'donation_follow_up');
    const ended = start();
    await lock.untilWaiting(1);
    return { ended, release: lock.release };
  }

  test('another is refused on every instance, and the first outlasts REQUEST_TIMEOUT_MS', async () => {
    const { ended, release } = await held(() => gifts(STATEMENT, { progressKey: 'mine' }, small));
    for (const api of [small, world.api]) {
      expect(problemsOf(await gifts(STATEMENT, {}, api))).toEqual(['IN_USE input.file']);
    }
    expect(await small.mutate(PROGRESS, { key: 'mine' })).toEqual({
      fileImportProgress: { step: 'WRITING', fraction: 1 },
    });
    expect(await small.mutate(PROGRESS, { key: 'other' })).toEqual({ fileImportProgress: null });
    expect((await small.send(PROGRESS, { key: 'mine' })).errors).toMatchObject([
      { extensions: { code: 'UNAUTHENTICATED' } },
    ]);
    await sleep(2100);
    await release();
    expect((await ended).summary.created).toBe(2);
    expect(await world.total()).toBe('2 gifts, 15.50');
  });

  test('from the command, an upload is refused too', async () => {
    const { ended, release } = await held(() => world.load([STATEMENT], { source: 'bank' }));
    expect(problemsOf(await gifts(STATEMENT))).toEqual(['IN_USE input.file']);
    await release();
    await ended;
  });

  test('a client that leaves stops it, and nothing is kept', async () => {
    const leaving = new AbortController();
    const { ended, release } = await held(() =>
      upload(world.api, STATEMENT, bank(), AS_ADMIN, leaving.signal).catch(() => 'left'),
    );
    leaving.abort();
    expect(await ended).toBe('left');
    const other = 'Name,Charity number\nFictional Next,2222222';
    await eventually(async () =>
      expect((await upload(world.api, other, { dryRun: true })).userErrors).toEqual([]),
    );
    await release();
    expect(await world.total()).toBe('0 gifts, 0.00');
  });
});

/** Other tests share the temporary folder, so a file is known by its content. */
function spooledWith(marker: string) {
  return readdirSync(tmpdir()).filter((name) => {
    try {
      return (
        name.startsWith('capacitor-') &&
        readFileSync(`${tmpdir()}/${name}`, 'latin1').startsWith(marker)
      );
    } catch {
      return false;
    }
  });
}
