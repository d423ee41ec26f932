import { beforeAll, expect, test } from '@jest/globals';
import { expectAccessible, heading, useBrowser } from './browser.js';

const site = useBrowser();
const link = (name: string) => site.page.getByRole('link', { name, exact: true });
const cardTitles = () => site.page.locator('.card h3').allInnerTexts();
const showsFrom = (row: number) => heading(site.page, `Fund ${100_000 + row}`).waitFor();

beforeAll(async () => {
  await site.api.database.orm.em.getConnection().execute(`
    insert into charity (name, registration, is_active, latest_income)
    select 'Fund ' || n, n, false, 200000 - n from generate_series(100000, 110039) n`);
});

test('goes to a page by its number, and back to the first when a filter changes', async () => {
  const { page } = site;
  await page.goto('/?status=inactive');
  await link('Page 2').click();
  await showsFrom(24);
  await page.getByLabel('Go to page').fill('40');
  await page.keyboard.press('Enter');
  await showsFrom(39 * 24);
  expect((await cardTitles())[0]).toBe('Fund 100936');
  expect(await page.locator('.numbers > *').allInnerTexts()).toEqual([
    '1',
    '…',
    '39',
    '40',
    '41',
    '…',
    '417',
  ]);
  await expectAccessible(page);

  await page.getByLabel('Status').selectOption('Active');
  await heading(page, '11 charities').waitFor();
  expect(new URL(page.url()).search).toBe('');
});

test('says where the numbers stop, and carries on from there', async () => {
  const { page } = site;
  await page.goto('/?status=inactive&page=9999');
  await page.getByText('Page numbers stop here').waitFor();
  expect((await cardTitles()).at(-1)).toBe('Fund 110007');
  await link('Next').click();
  await showsFrom(10_008);
  await link('Previous').click();
  await showsFrom(10_007);
});

test('leads back from a page past the end, and passes over one that is no number', async () => {
  const { page } = site;
  await page.goto('/?page=7');
  await page.getByText('The list ends before this page.').waitFor();
  await link('Page 1').click();
  await heading(page, 'Cancer Research UK').waitFor();
  await page.goto('/?page=x');
  await heading(page, 'Cancer Research UK').waitFor();
});

test.each([
  [
    '/',
    'Most raised',
    'charities(filter: { isActive: true }, orderBy: RAISED_DESC) { nodes { name } }',
  ],
  [
    '/',
    'Largest board',
    'charities(filter: { isActive: true }, orderBy: BOARD_SIZE_DESC) { nodes { name } }',
  ],
  ['/events', 'Most raised', 'events(orderBy: RAISED_DESC) { nodes { name: title } }'],
])('%s has the order %s', async (path, order, field) => {
  const { page, api } = site;
  const names = (await api.query(`{ list: ${field} }`)).list.nodes.map(({ name }: any) => name);
  await page.goto(path);
  await page.getByLabel('Order').selectOption(order);
  await page.waitForURL(/order=/);
  await page.reload();
  await page.locator('.card').first().waitFor();
  expect(await cardTitles()).toEqual(names);
});
