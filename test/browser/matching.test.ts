import { readFile } from 'node:fs/promises';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import writeWorkbook from 'write-excel-file/node';
import { editorOf } from '../support/editing.js';
import { errorBeside, expectAccessible, heading, openSignedIn, useBrowser } from './browser.js';

const site = useBrowser();

beforeAll(async () => {
  const { addCharity } = editorOf(site.api);
  await addCharity({ name: 'MILLBROOK OTTER TRUST', registration: '300001' });
  await addCharity({ name: 'Oakleigh Larder', registration: '300002', postcode: 'CF10 3AT' });
  await addCharity({ name: 'Oakleigh Larder', registration: '300003', postcode: 'SE1 9PD' });
});

const button = (name: string) => site.page.getByRole('button', { name, exact: true });

async function paste(text: string) {
  await site.page.goto('/match');
  await site.page.getByLabel('Names').fill(text);
  await button('Continue').click();
  await heading(site.page, 'Which column is which?').waitFor();
}

async function downloaded(): Promise<string[][]> {
  const [file] = await Promise.all([
    site.page.waitForEvent('download'),
    button('Download CSV').click(),
  ]);
  return parse(await readFile(await file.path()), { bom: true });
}

test('a visitor goes from pasted names, through the rows in doubt by keyboard, to a file', async () => {
  const { page } = site;
  await paste(
    'The Millbrook Otter Trust\nOakleigh Larder\n=1+1, "Zebra"\nOakleigh Larder\nOakleigh Larder',
  );
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await heading(page, 'Finished 5 names').waitFor();
  await page.getByRole('link', { name: 'Millbrook Otter Trust', exact: true }).waitFor();
  await expectAccessible(page);

  // A slip is put right, the next row is none of them, and the last is left in doubt.
  for (const key of ['1', 'ArrowLeft', '2', '0']) await page.keyboard.press(key);
  await page.getByText('2 matched, 1 in doubt, 2 not found').waitFor();
  expect(await downloaded()).toEqual([
    ['Name', 'Match', 'Charity number', 'Org id', 'Registered name', 'Status', 'Candidates'],
    ['The Millbrook Otter Trust', 'matched', '300001', '', 'MILLBROOK OTTER TRUST', 'active', ''],
    ['Oakleigh Larder', 'matched', '300003', '', 'Oakleigh Larder', 'active', ''],
    [`'=1+1, "Zebra"`, 'not found', '', '', '', '', ''],
    ['Oakleigh Larder', 'not found', '', '', '', '', ''],
    ['Oakleigh Larder', 'in doubt', '', '', '', '', expect.stringMatching(/300002.*300003/)],
  ]);
});

test("a workbook's columns can be named, and all of them come back", async () => {
  const rows = [
    ['Who', 'Where', 'Note'],
    ['Oakleigh Larder', 'SE1 9PD', '@home'],
  ];
  const buffer = await writeWorkbook(rows).toBuffer();
  const { page } = site;
  await page.goto('/match');
  await page.getByLabel('Or a file').setInputFiles({ name: 'a.xlsx', mimeType: '', buffer });
  await page.getByLabel('Headings').selectOption('1');
  await page.getByLabel('Postcode').selectOption({ label: 'Where' });
  await button('Match 1 name').click();
  await heading(page, 'Finished 1 name').waitFor();
  expect((await downloaded()).map((cells) => cells.slice(0, 5))).toEqual([
    ['Who', 'Where', 'Note', 'Match', 'Charity number'],
    ['Oakleigh Larder', 'SE1 9PD', "'@home", 'matched', '300003'],
  ]);

  await button('Start again').click();
  const large = { name: 'b.csv', mimeType: '', buffer: Buffer.alloc(6_000_000, 'a\n') };
  await page.getByLabel('Or a file').setInputFiles(large);
  expect(await errorBeside(page.getByLabel('Or a file'))).toContain('5 MB');
});

test('pasted cells wait for a rate limit, and can be stopped and taken up again', async () => {
  const { page } = site;
  await paste(`Charity\tPostcode\n${'Oakleigh Larder\tCF10 3AT\n'.repeat(60)}`);
  let isLimited = true;
  const json = { errors: [{ message: 'Wait.', extensions: { code: 'RATE_LIMITED' } }] };
  await page.route('/graphql', (route) =>
    isLimited
      ? route.fulfill({ status: 429, headers: { 'retry-after': '1' }, json })
      : route.continue(),
  );
  const waiting = page.getByRole('heading', { name: 'Waiting at 0 of 60 names' });
  await button('Match 60 names').click();
  await waiting.waitFor();
  await button('Stop').click();
  await heading(page, 'Stopped at 0 of 60 names').waitFor();
  await button('Go on').click();
  await waiting.waitFor();
  isLimited = false;
  await page.getByText('60 matched, 0 in doubt').waitFor();
  site.faults.splice(0, Infinity, ...site.faults.filter((fault) => !fault.includes('429')));
});

test('the form for a new charity points to one that is here, and still saves a group', async () => {
  const { page } = site;
  await openSignedIn(page, '/new/charity');
  await page.getByLabel('Name', { exact: true }).fill('Millbrook Otters');
  const link = page.getByRole('link', { name: 'Millbrook Otter Trust' });
  expect(await link.getAttribute('href')).toMatch(/^\/charities\//);
  await button('Save charity').click();
  await heading(page, 'Millbrook Otters').waitFor();
});
