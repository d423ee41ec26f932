import { readFile } from 'node:fs/promises';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { createToken } from '../../src/features/access/named-tokens.js';
import { editorOf } from '../support/editing.js';
import { zipOf } from '../support/extracts.js';
import { lockTable } from '../support/table-lock.js';
import { errorBeside, expectAccessible, heading, openSignedIn, useBrowser } from './browser.js';

const MEGABYTE = 2 ** 20;
const site = useBrowser(() => ({ MAX_IMPORT_BYTES: String(MEGABYTE) }));
const button = (name: string) => site.page.getByRole('button', { name, exact: true });
const field = (name: string) => site.page.getByLabel(name, { exact: true });
const choose = (name: string, content: string | Buffer) =>
  field('File').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) });
const tallies = async () =>
  (await site.page.locator('.tallies').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));

async function download() {
  const [file] = await Promise.all([
    site.page.waitForEvent('download'),
    button('Download').click(),
  ]);
  const rows = parse<any>(await readFile(await file.path()), { columns: true, bom: true });
  return { name: file.suggestedFilename(), rows };
}

const STATEMENT = `Date,Who,Paid out,Paid in,Balance
28/02/2025,Ada Fictional,,5.00,105.00
14/03/2025,"=SUM(1,2)",,10.00,115.00
17/03/2025,Hall hire,30.00,,85.00
19/03/2025,Bo Madeup,,twenty,105.00
20/03/2025,Cy Invented,,20.25,125.25
`;

test('a treasurer goes from a bank statement to the right total, and back to a file', async () => {
  const { page, api } = site;
  const { id } = await editorOf(api).addCharity({ name: 'Fictional Hall' });
  const token = await createToken(api.database, 'Tess', { charities: [id], organisers: [] });
  await openSignedIn(page, `/edit/donations/${id}`, token);
  await page.getByRole('link', { name: 'Import or download' }).click();
  await page.getByText('of up to 1 MB').waitFor();

  await choose('march.csv', STATEMENT);
  await button('Check the file').click();
  await page.getByText('Say who took its gifts as the source').waitFor();
  await field('Source').fill('bank');
  await page.keyboard.press('Enter');
  await heading(page, 'What it would do').waitFor();
  expect(await tallies()).toEqual([
    'New 3 Updated 0 No change 1 Skipped 1',
    'Gifts in the file 3 Given £35.25 Refunded £0 Total £35.25',
  ]);
  expect(await page.getByRole('list', { name: 'Problems' }).innerText()).toMatch(
    /^Line 5, Paid in: /,
  );
  expect([await field('Paid in').inputValue(), await field('Who').inputValue()]).toEqual([
    'amount',
    '',
  ]);
  await expectAccessible(page);

  await field('Who').selectOption('Donor name');
  expect(await button('Import').count()).toBe(0);
  await button('Check again').click();
  await button('Import').waitFor();
  const lock = await lockTable(api.env.DATABASE_URL!, 'donation_follow_up');
  await button('Import').click();
  await page.getByText('Importing: working out the changes').waitFor().finally(lock.release);
  await heading(page, 'Imported').waitFor();

  await page.getByRole('link', { name: 'See the donations' }).click();
  await page.getByText('£35.25, after refunds').waitFor();
  await page.getByText('=SUM(1,2)').waitFor();

  await page.getByRole('link', { name: 'Import or download' }).click();
  await heading(page, 'Download its gifts').waitFor();
  await field('From').fill('2025-03-01');
  await field('To').fill('2025-03-31');
  const { name, rows } = await download();
  expect(name).toBe('donations-from-2025-03-01-to-2025-03-31.csv');
  expect(rows.map((row) => `${row['Donor name']} ${row.Amount}`).sort()).toEqual([
    "'=SUM(1,2) 10.00",
    'Cy Invented 20.25',
  ]);

  await page.goto('/files');
  await heading(page, 'You may not import files for the whole directory').waitFor();
});

test('an admin sees large files refused, imports charities, and downloads them', async () => {
  const { page } = site;
  await openSignedIn(page, '/files');
  await choose('large.csv', ' '.repeat(MEGABYTE + 1));
  expect(await errorBeside(field('File'))).toContain('larger than the limit of 1 MB');
  await choose('swells.zip', await zipOf({ 'a.csv': ' '.repeat(20 * MEGABYTE) }));
  await button('Check the file').click();
  await page.getByText('Unpacked, this is 20 MB, and the limit is 10 MB.').waitFor();
  expect(await button('Import').count()).toBe(0);

  await choose('members.csv', 'Name,Charity number\n=Fictional Members,7654321\n');
  await button('Check the file').click();
  await button('Import').click();
  await heading(page, 'Imported').waitFor();
  await expectAccessible(page);
  await field('Records').selectOption('Charities');
  expect((await download()).rows.map((row) => row.Name)).toContain("'=Fictional Members");

  await page.getByRole('link', { name: 'See the history' }).click();
  await page.getByText('An import of members.csv by admin ended with 1 read, 1 created').waitFor();
});
