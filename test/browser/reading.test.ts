import { expect, test } from '@jest/globals';
import { expectAccessible, heading, useBrowser } from './browser.js';

const site = useBrowser();
const cardTitles = () => site.page.locator('.card h3').allInnerTexts();

async function create(input: object) {
  const { charityCreate } = await site.api.mutate(
    'mutation ($input: CharityCreateInput!) { charityCreate(input: $input) { charity { id } } }',
    { input: { registration: '1', ...input } },
  );
  return charityCreate.charity.id;
}

test('searches as you type, opens a charity and a trustee, and comes back', async () => {
  const { page } = site;
  await page.goto('/');
  await heading(page, '11 charities').waitFor();
  await expectAccessible(page);

  await page.getByLabel('Search').pressSequentially('cancer res');
  await heading(page, '2 charities').waitFor();
  expect(await cardTitles()).toEqual(['Cancer Research UK', 'Cancer Research Wales']);

  await page.getByRole('link', { name: 'Cancer Research UK' }).press('Enter');
  await heading(page, '4 trustees').waitFor();
  expect(new URL(page.url()).pathname).toBe('/charities/cruk');
  expect(await page.title()).toBe('Cancer Research UK · Charity Graph');
  expect(await page.locator('.card').innerText()).toContain('share is £72.51');
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Elin Specimen' }).click();
  await heading(page, '2 boards').waitFor();
  expect(await cardTitles()).toEqual(['Cancer Research UK', 'Cancer Research Wales']);
  await expectAccessible(page);

  await page.goBack();
  await page.goBack();
  await heading(page, '2 charities').waitFor();
  expect(await page.getByLabel('Search').inputValue()).toBe('cancer res');
});

test('filters, and pages both ways', async () => {
  const { page } = site;
  const names = Array.from({ length: 30 }, (_, index) => `Closed Fund ${index + 10}`);
  for (const name of names) await create({ name, isActive: false });

  await page.goto('/?order=NAME_ASC');
  await page.getByLabel('Status').selectOption('Inactive');
  await heading(page, '30 charities').waitFor();
  await page.getByRole('link', { name: 'Next' }).click();
  await heading(page, names[24]).waitFor();
  expect(await cardTitles()).toEqual(names.slice(24));
  await page.getByRole('link', { name: 'Previous' }).click();
  await heading(page, names[0]).waitFor();
  expect(await cardTitles()).toEqual(names.slice(0, 24));

  // A cursor belongs to one order, so a new order starts from the first page.
  await page.getByLabel('Order').selectOption('Name, Z to A');
  await heading(page, names[29]).waitFor();
  expect(await cardTitles()).toEqual(names.toReversed().slice(0, 24));

  await page.getByLabel('Postcode').fill('KY11');
  await page.getByText('No charity matches').waitFor();
});

test('finds the events running on a day, with their progress and shares', async () => {
  const { page } = site;
  await page.goto('/events');
  await heading(page, '4 events').waitFor();
  await page.getByLabel('Running on').fill('2022-08-01');
  await heading(page, '1 event').waitFor();
  const card = (await page.locator('.card').innerText()).replace(/\s+/g, ' ');
  expect(card).toContain('1 Apr – 1 Aug 2022');
  expect(card).toContain('£145.01 raised, beating a target of £100 145%');
  expect(card).toContain('Cancer Research UK £72.51 Cancer Research Wales £72.50');
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Race for Life' }).click();
  await page.getByText('Its share is £72.50, beating a target of £50').waitFor();
  await page
    .getByText('That is £70 in donations recorded here, and £75.01 that the organiser')
    .waitFor();
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Bob Geldof' }).click();
  await heading(page, '1 event').waitFor();
  await page.getByRole('link', { name: 'Organisers' }).click();
  await heading(page, '3 organisers').waitFor();
  await expectAccessible(page);
});

test('leads a former acronym and an id to the friendly URL', async () => {
  const { page, api } = site;
  const id = await create({ name: 'Moving Fund', acronym: 'before' });
  await api.mutate(
    'mutation ($id: ID!) { charityUpdate(id: $id, input: { acronym: "new" }) { charity { id } } }',
    { id },
  );
  for (const path of ['/charities/BEFORE', `/charities/id/${encodeURIComponent(id)}`]) {
    await page.goto(path);
    await heading(page, 'Moving Fund').waitFor();
    expect(new URL(page.url()).pathname).toBe('/charities/new');
  }
  await page.goto('/charities/never');
  await heading(page, 'No such charity').waitFor();
  expect(site.faults.splice(0)).toEqual([expect.stringContaining('status of 404')]);
});

test('shows markup in a name as text, at the URL of a charity without an acronym', async () => {
  const { page } = site;
  const name = '<img src=x onerror=alert(1)>';
  await create({ name, missionStatement: name, trustees: [{ name }] });
  await page.goto('/?search=onerror');
  await page.getByRole('link', { name }).click();
  await heading(page, '1 trustee').waitFor();
  await page.reload();
  await heading(page, '1 trustee').waitFor();
  expect(await page.locator('h1, .prose, .rows a').allInnerTexts()).toEqual([name, name, name]);
  expect(await page.locator('img[src=x]').count()).toBe(0);
});

test('says when the server is out of reach, and tries again', async () => {
  const { page, faults } = site;
  await page.goto('/charities/oxfam');
  await heading(page, '3 trustees').waitFor();
  await page.context().setOffline(true);
  await page.getByRole('link', { name: 'Events', exact: true }).click();
  expect(await page.getByRole('alert').innerText()).toContain('could not be reached');
  await page.context().setOffline(false);
  await page.getByRole('button', { name: 'Try again' }).click();
  await heading(page, '4 events').waitFor();
  expect([...new Set(faults.splice(0))]).toEqual([
    expect.stringContaining('ERR_INTERNET_DISCONNECTED'),
  ]);
});

test.each([
  '/',
  '/charities/cruk',
  '/events',
  '/events/race-for-life-2022',
  '/organisers',
  '/trustees',
])('%s reads with one operation, which its link runs in the explorer', async (path) => {
  const { page } = site;
  const sent: any[] = [];
  page.on('request', (request) => request.postData() && sent.push(request.postDataJSON()));
  await page.goto(path);
  await page.locator('.list').first().waitFor();
  expect(sent).toHaveLength(1);

  await page.getByRole('link', { name: 'Open it in the explorer' }).click();
  await page.getByText('in the database').waitFor();
  const { operationName, variables } = sent[0];
  const runs = sent.filter(({ query }) => query.startsWith(`query ${operationName}(`));
  expect(runs.map((run) => run.variables)).toEqual([variables, variables]);
});
