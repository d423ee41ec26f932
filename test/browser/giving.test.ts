import { expect, test } from '@jest/globals';
import type { WebSocketRoute } from 'playwright-core';
import { errorBeside, expectAccessible, heading, openSignedIn, useBrowser } from './browser.js';

const site = useBrowser();
const button = (name: string | RegExp) => site.page.getByRole('button', { name });
const field = (name: string) => site.page.getByLabel(name, { exact: true });
const oneLine = (texts: string[]) => texts.map((text) => text.replace(/\s+/g, ' '));
const isLive = () => site.page.getByText('Updates as gifts arrive').waitFor();

let gifts = 0;
async function give(input: object) {
  const { donationRecord } = await site.api.mutate(
    'mutation ($input: DonationInput!) { donationRecord(input: $input) { userErrors { message } } }',
    { input: { source: 'test', reference: String(++gifts), ...input } },
  );
  expect(donationRecord.userErrors).toEqual([]);
}

const idOf = async (lookup: string) => (await site.api.query(`{ it: ${lookup} { id } }`)).it.id;

test('an event’s total, shares and supporters move as gifts arrive, with no reload', async () => {
  const { page } = site;
  const eventId = await idOf('event(furl: "race-for-life-2022")');
  await page.goto('/events/race-for-life-2022');
  await isLive();
  await page.getByText('£145.01 raised, beating a target of £100').waitFor();
  const requests: string[] = [];
  page.on('request', (request) => request.postData() && requests.push(request.url()));

  const donorName = '<img src=x onerror=alert(1)>';
  const receivedAt = '2025-06-30T23:30:00Z';
  await give({ eventId, amount: '10.02', donorName, message: 'Go!', showsDonor: true, receivedAt });
  await give({ eventId, amount: '20', donorName: 'Shy Madeup', message: 'A secret' });
  await page.getByText('£175.03 raised, beating a target of £100').waitFor();
  expect(await page.locator('.card-foot').allInnerTexts()).toEqual([
    'Its share is £87.52, beating a target of £50',
    'Its share is £87.51, beating a target of £50',
  ]);
  const supporters = oneLine(await page.locator('.supporters li').allInnerTexts());
  expect(supporters[0]).toMatch(/^Anonymous £20 \d/);
  expect(supporters[1]).toBe(`${donorName} £10.02 Go! 1 Jul 2025, 00:30`);
  expect(supporters.at(-1)).toBe('£100.02 from 6 donations in all');
  expect(requests).toEqual([]);
  await expectAccessible(page);
});

test('says when its connection drops, and catches up when it is back', async () => {
  const { page } = site;
  let socket: WebSocketRoute | undefined;
  await page.routeWebSocket(/graphql/, (route) => void (socket = route).connectToServer());
  await page.goto('/events/whiskers-winter-fair-2025');
  await isLive();
  await Promise.all([
    page.getByText('Connecting for updates').waitFor(),
    socket!.close({ code: 1001 }),
  ]);
  await give({ eventId: await idOf('event(furl: "whiskers-winter-fair-2025")'), amount: '3' });
  await page.getByText('£3 from 1 donation in all').waitFor();
  await isLive();
});

test('charts a charity’s giving by month, empty months included, and keeps it up to date', async () => {
  const { page } = site;
  const charityId = await idOf('charity(acronym: "greenpeace")');
  await give({ charityId, amount: '10', receivedAt: '2024-12-15T12:00:00Z' });
  await page.goto('/charities/greenpeace');
  await isLive();
  await give({ charityId, amount: '2.50', receivedAt: '2025-02-01T12:00:00Z' });
  await page.getByText('£12.50 from 2 donations').waitFor();
  await page.getByText('Giving by month: Show as a table').click();
  const rows = page.getByRole('table', { name: 'Giving by month' }).locator('tbody tr');
  expect(oneLine(await rows.allInnerTexts())).toEqual([
    'December 2024 £10',
    'January 2025 £0',
    'February 2025 £2.50',
  ]);
  expect(await page.getByRole('link', { name: 'Manage donations' }).count()).toBe(0);
  await expectAccessible(page);

  await give({ charityId, amount: '1', receivedAt: '2001-01-15T12:00:00Z' });
  await page.getByText('These are the latest 24 months').waitFor();
  expect(await rows.count()).toBe(24);
});

test('an editor records, lists, refunds and anonymises a donation', async () => {
  const { page, api } = site;
  await openSignedIn(page, '/charities/kruf');
  await page.getByRole('link', { name: 'Manage donations' }).click();
  await heading(page, '0 donations').waitFor();
  await page.getByRole('link', { name: 'Record a donation' }).click();
  await field('Amount (£)').fill('0');
  await field('Given on').fill('2025-07-01');
  await field('Reference').fill('cheque-7');
  await field('Gift Aid can be claimed').check();
  await field('Name').fill('Una Invented');
  await button('Save donation').click();
  expect(await errorBeside(field('Amount (£)'))).toContain('above zero');
  await expectAccessible(page);
  await field('Amount (£)').fill('40');
  await button('Save donation').click();
  await heading(page, '1 donation').waitFor();
  expect(oneLine(await page.locator('.donation').allInnerTexts())).toEqual([
    'Una Invented £40 1 Jul 2025, 13:00 manual · cheque-7 · £10 Gift Aid Not shown in public Refund Anonymise Delete',
  ]);

  const total = field('Refunded in all (£)');
  await button('Refund £40 from Una Invented').click();
  await total.fill('41');
  await total.press('Enter');
  expect(await errorBeside(total)).toContain('40');
  await expectAccessible(page);
  await total.fill('15');
  await total.press('Enter');
  await page.getByText('£25, after refunds').waitFor();
  await button(/^Refund £40/).click();
  await total.fill('5');
  await total.press('Enter');
  expect(await errorBeside(total)).toContain('more than the £15');
  await button('Cancel').click();

  await button(/^Anonymise/).click();
  await page.getByText(/Anonymised/).waitFor();
  expect(await page.locator('main').innerText()).not.toContain('Una');
  const { charity } = await api.mutate(
    '{ charity(acronym: "kruf") { donations { nodes { refunded details { donorName } } } } }',
  );
  expect(charity.donations.nodes).toEqual([{ refunded: '15.00', details: { donorName: null } }]);

  await field('From').fill('2025-07-02');
  await page.getByText('None was given on these days').waitFor();
});

test('an editor records a donation to an event, and its page shows the donor', async () => {
  const { page } = site;
  await openSignedIn(page, '/events/three-peaks-relay-2024');
  await page.getByRole('link', { name: 'Manage donations' }).click();
  await page.getByRole('link', { name: 'Record a donation' }).click();
  await field('Amount (£)').fill('7');
  await field('Name').fill('Ivo Unreal');
  await field('Show them in public').check();
  await button('Save donation').click();
  await heading(page, '25 donations').waitFor();
  await page.getByRole('link', { name: 'See its page' }).click();
  expect(await page.locator('.supporters li').first().innerText()).toMatch(/^Ivo Unreal\s+£7/);
});

test('a gift dated 2062 does not move the chart past this month, and an editor can delete it', async () => {
  const { page } = site;
  const charityId = await idOf('charity(acronym: "cpl_swansea")');
  await give({ charityId, amount: '4' });
  await give({ charityId, amount: '62', receivedAt: '2062-03-01T12:00:00Z' });
  await openSignedIn(page, '/charities/cpl_swansea');
  await page.getByText('Gifts dated after this month are not in the chart.').waitFor();
  await page.getByText('Giving by month: Show as a table').click();
  const rows = page.getByRole('table', { name: 'Giving by month' }).locator('tbody tr');
  const format = { month: 'long', year: 'numeric', timeZone: 'Europe/London' } as const;
  expect(oneLine(await rows.allInnerTexts())).toEqual([
    `${new Date().toLocaleDateString('en-GB', format)} £4`,
  ]);

  await page.getByRole('link', { name: 'Manage donations' }).click();
  await button(/^Delete £62/).click();
  await heading(page, '1 donation').waitFor();
  await page.getByRole('link', { name: 'See its page' }).click();
  await page.getByText('£4 from 1 donation').waitFor();
});
