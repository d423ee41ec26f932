import { expect, test } from '@jest/globals';
import { expectAccessible, heading, useBrowser } from './browser.js';

const site = useBrowser();
const cardTitles = () => site.page.locator('.card h3').allInnerTexts();
const option = (name: string) => site.page.getByLabel(new RegExp(`^${name}`));
const inUrl = (name: string) => new URL(site.page.url()).searchParams.get(name);
const oneLine = (texts: string[]) => texts.map((text) => text.replace(/\s+/g, ' '));
const facet = async (name: string) =>
  oneLine(await site.page.getByRole('group', { name }).locator('label').allInnerTexts());

test('narrows by facets, whose counts follow the other filters, and keeps them in the URL', async () => {
  const { page } = site;
  await page.goto('/');
  await heading(page, '11 charities').waitFor();
  const causes = await facet('Cause');
  expect(causes.slice(0, 2)).toEqual(['Health 5', 'Animals 3']);

  await option('Animals').check();
  await heading(page, '3 charities').waitFor();
  expect(await facet('Cause')).toEqual(causes);
  expect(await facet('Who it helps')).toEqual(['The general public 3']);

  await option('Poverty').check();
  await heading(page, '4 charities').waitFor();
  await option('Under £10,000').check();
  await heading(page, '1 charity').waitFor();
  expect([inUrl('causes'), inUrl('income')]).toEqual(['ANIMALS,POVERTY', '-9999.99']);

  await page.reload();
  await heading(page, 'Cats Protection League (Swansea)').waitFor();
  expect(await facet('Cause')).toEqual(['Animals 1', 'Poverty 0']);
  await expectAccessible(page);
  await option('Any').check();
  await heading(page, '4 charities').waitFor();
});

test('uses every facet at once, and passes over values that it does not know', async () => {
  const { page } = site;
  await page.goto('/?search=cancer&causes=HEALTH&audiences=CHILDREN&register=OSCR&income=5.00');
  await heading(page, '0 charities').waitFor();
  expect(await facet('Register')).toEqual(['Any', 'Scotland 0']);

  await page.goto('/?causes=HEALTH,constructor&audiences=x&register=x&income=1000000.00');
  await heading(page, '4 charities').waitFor();
  expect(await page.locator('.facet label:has(:checked)').allTextContents()).toEqual([
    'Health 4',
    '£1m or more 4',
  ]);
});

test('finds charities by area and by postcode', async () => {
  const { page } = site;
  await page.goto('/');
  await page.getByLabel('Area').fill('card');
  await page.getByRole('button', { name: 'Cardiff Local authority' }).waitFor();
  await expectAccessible(page);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await heading(page, '2 charities').waitFor();

  await page.getByLabel('Postcode').pressSequentially('cf14');
  await heading(page, '1 charity').waitFor();
  await page.reload();
  await heading(page, 'Cancer Research Wales').waitFor();
  await page.getByLabel('Postcode').clear();
  await page.getByRole('button', { name: 'Remove Cardiff' }).click();
  await heading(page, '11 charities').waitFor();

  await page.goto('/?area=nowhere');
  await page.getByText('is not an id').waitFor();
  await page.getByRole('button', { name: 'Remove one area' }).click();
  await heading(page, '11 charities').waitFor();
});

test('shows a charity’s work, its years and its links', async () => {
  const { page } = site;
  await page.goto('/charities/cpl_swansea');
  await heading(page, 'Income and spending').waitFor();
  expect(await page.locator('.topics a').allInnerTexts()).toEqual([
    'Animals',
    'The general public',
    'City Of Swansea',
  ]);

  await page.getByText('Show as a table').click();
  const rows = page.getByRole('table', { name: 'Income and spending' }).getByRole('row');
  expect(oneLine(await rows.allInnerTexts()).slice(-2)).toEqual([
    '31 Mar 2021 £6,300 £7,371',
    '31 Mar 2022 £9,000 £8,100',
  ]);
  const heights = await page
    .locator('.bars .series-0')
    .evaluateAll((bars) => bars.map((bar) => Number(bar.getAttribute('height'))));
  expect(heights.map((height) => Math.round((100 * height) / heights[4]))).toEqual([
    78, 85, 92, 70, 100,
  ]);
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Cats Protection League (Cardiff)', exact: true }).click();
  await heading(page, '1 linked charity').waitFor();
  await page.getByRole('link', { name: 'Cats Protection League (Swansea)', exact: true }).click();
  await page.getByRole('link', { name: 'City Of Swansea' }).click();
  await heading(page, '1 charity').waitFor();
  expect(await cardTitles()).toEqual(['Cats Protection League (Swansea)']);
});

test('searches trustees', async () => {
  const { page } = site;
  await page.goto('/');
  await page.getByRole('link', { name: 'Search trustees' }).click();
  await heading(page, 'Trustees').waitFor();
  await page.getByLabel('Search').fill('elin spec');
  await heading(page, '1 trustee').waitFor();
  expect(oneLine(await page.locator('.rows li').allInnerTexts())).toEqual([
    'Elin Specimen Cancer Research UK and 1 other board',
  ]);
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Elin Specimen' }).click();
  await heading(page, '2 boards').waitFor();
});

test('Back undoes one choice at a time, and a whole stretch of typing', async () => {
  const { page } = site;
  const reaches = (search: string) => page.waitForURL((url) => url.search === search);
  await page.goto('/');
  await option('Animals').check();
  await reaches('?causes=ANIMALS');
  await page.getByLabel('Status').selectOption('All');
  await reaches('?causes=ANIMALS&status=all');
  for (const typed of ['cat', 'cats']) {
    await page.getByLabel('Search').fill(typed);
    await reaches(`?causes=ANIMALS&status=all&search=${typed}`);
  }
  for (const search of ['?causes=ANIMALS&status=all', '?causes=ANIMALS', '']) {
    await page.goBack();
    await reaches(search);
  }
  await heading(page, '11 charities').waitFor();
  expect(await option('Animals').isChecked()).toBe(false);
});

test('shows a charity on two registers once, and loses it to no search or filter', async () => {
  const { page, api } = site;
  await api.database.pool.query(`
    insert into charity (name, registration, regulator, org_id, latest_income) values
      ('OTTER AID (UK)', '1100001', 'CCEW', 'GB-CHC-1100001', 90000000),
      ('Otter Aid Alba', 'SC900001', 'OSCR', 'GB-SC-SC900001', 90000000),
      ('Otter Friends', '', null, null, null);
    insert into registration_pair values ('GB-CHC-1100001', 'GB-SC-SC900001')`);
  await page.goto('/');
  await heading(page, '13 charities').waitFor();
  expect((await cardTitles()).slice(0, 2)).toEqual(['Otter Aid (UK)', 'Cancer Research UK']);
  expect(await facet('Register')).toEqual(['Any', 'England and Wales 1', 'Scotland 1']);
  await option('Scotland').check();
  await heading(page, '1 charity').waitFor();
  expect(await cardTitles()).toEqual(['Otter Aid Alba']);

  await page.goto('/?search=SC900001');
  await heading(page, 'Otter Aid Alba').waitFor();
  await page.goto('/?register=CCNI');
  await page.getByText('register names no areas').waitFor();
  await page.goto('/?search=otter');
  await heading(page, '2 charities').waitFor();
  expect(await page.locator('.card-head .quiet').allInnerTexts()).toEqual([
    '1100001 · England and Wales',
    'SC900001 · Scotland',
    'No charity number',
  ]);

  await page.getByRole('link', { name: 'Otter Aid (UK)' }).click();
  const entry = page.getByRole('link', { name: 'Charity Commission, 1100001' });
  expect(await entry.getAttribute('href')).toMatch(/\?regId=1100001&subId=0$/);
  await page.locator('[aria-busy=false]').waitFor();
  expect(await page.locator('main h2').count()).toBe(0);
  await expectAccessible(page);
});
