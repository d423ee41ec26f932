import { expect, test } from '@jest/globals';
import sharp from 'sharp';
import { ADMIN_TOKEN } from '../support/api.js';
import { errorBeside, expectAccessible, heading, openSignedIn, useBrowser } from './browser.js';

const site = useBrowser();
const button = (name: string) => site.page.getByRole('button', { name, exact: true });
const field = (label: string) => site.page.getByLabel(label, { exact: true });
const seat = (number: number) =>
  site.page.getByRole('group', { name: `Trustee ${number}`, exact: true });
const widthOf = (alt: string) =>
  site.page
    .getByAltText(alt)
    .evaluate((image: any) => image.decode().then(() => image.naturalWidth));

async function stored(acronym: string) {
  const { charity } = await site.api.query(
    `query ($acronym: String) { charity(acronym: $acronym) {
      id name missionStatement postcode logo { width height }
      trustees { totalCount edges { role isChair node { id name } } }
    } }`,
    { acronym },
  );
  const board = charity.trustees.edges.map(({ node, role }: any) => `${node.name}, ${role}`);
  return { ...charity, board };
}

async function openForm(acronym: string) {
  await openSignedIn(site.page, `/charities/${acronym}`);
  await site.page.getByRole('link', { name: 'Edit' }).click();
  await button('Save charity').waitFor();
}

test('a form asks for a token, turns down a wrong one, and closes on signing out', async () => {
  const { page } = site;
  await page.goto('/new/charity');
  await field('Token').fill('wrong');
  await button('Sign in').click();
  expect(await errorBeside(field('Token'))).toContain('not known here');
  await expectAccessible(page);

  await field('Token').fill(ADMIN_TOKEN);
  await button('Sign in').click();
  await heading(page, 'New charity').waitFor();
  await page.reload();
  await button('Sign out').click();
  await heading(page, 'Sign in').waitFor();
  expect(await page.evaluate('sessionStorage.getItem("charity-graph:token")')).toBeNull();
});

test('a stored token outlives a failed request, but not a refusal', async () => {
  const { page, faults } = site;
  await openSignedIn(page, '/organisers');
  await page.route('/graphql', (route) => route.abort());
  await page.reload();
  await page.getByText('could not be reached').waitFor();
  await page.unrouteAll();
  await page.reload();
  await heading(page, '3 organisers').waitFor();
  expect(await button('Sign out').count()).toBe(1);
  expect([...new Set(faults.splice(0))]).toEqual([expect.stringContaining('ERR_FAILED')]);

  await page.evaluate('sessionStorage.setItem("charity-graph:token", "revoked")');
  await page.goto('/new/event');
  await heading(page, 'Sign in').waitFor();
});

test('creates a charity with a logo and two trustees, after meeting a taken acronym', async () => {
  const { page } = site;
  await openSignedIn(page, '/new/charity');
  await field('Name').fill('Fictional Otter Rescue');
  await field('Registered number').fill('99999999');
  await field('Acronym').fill('CRUK');
  const create = { width: 120, height: 80, channels: 3, background: 'teal' } as const;
  const buffer = await sharp({ create }).png().toBuffer();
  await field('Logo').setInputFiles({ name: 'otter.png', mimeType: 'image/png', buffer });
  expect(await widthOf('Preview of the new logo')).toBe(120);
  await button('Add a new trustee').click();
  await page.keyboard.type('Olive Invented');
  await seat(1).getByLabel('Chair').check();
  await button('Add a new trustee').click();
  await page.keyboard.type('Otto Pretend');
  await seat(2).getByLabel('Role').fill('Treasurer');

  await button('Save charity').click();
  expect(await errorBeside(field('Acronym'))).toContain('"cruk"');
  await field('Acronym').and(page.locator(':focus')).waitFor();
  await expectAccessible(page);

  await field('Acronym').fill('otters');
  await button('Save charity').click();
  await heading(page, '2 trustees').waitFor();
  expect(new URL(page.url()).pathname).toBe('/charities/otters');
  expect(await widthOf('Logo of Fictional Otter Rescue')).toBe(120);
  expect(await stored('otters')).toMatchObject({
    logo: { width: 120, height: 80 },
    board: ['Olive Invented, Trustee', 'Otto Pretend, Treasurer'],
    trustees: { edges: [{ isChair: true }, { isChair: false }] },
  });

  await page.getByRole('link', { name: 'Edit' }).click();
  await button('Remove logo').click();
  await expectAccessible(page);
  await button('Save charity').click();
  await heading(page, '2 trustees').waitFor();
  expect((await stored('otters')).logo).toBeNull();
});

test('a double click saves once', async () => {
  const { page, api } = site;
  await openSignedIn(page, '/new/organiser');
  await field('Name').fill('Twice Clicked Club');
  await button('Save organiser').evaluate((save: any) => [save.click(), save.click()]);
  await heading(page, '0 events').waitFor();
  const { organisers } = await api.query(
    '{ organisers(filter: { search: "Twice Clicked" }) { totalCount } }',
  );
  expect(organisers.totalCount).toBe(1);

  await page.getByRole('link', { name: 'Edit' }).click();
  await field('Name').fill('Once Club');
  await button('Save organiser').click();
  await page.getByRole('link', { name: 'Edit' }).click();
  await heading(page, 'Once Club').waitFor();
  await button('Delete').click();
  await heading(page, '3 organisers').waitFor();
});

test('saves details and board together or not at all, and keeps an error beside its seat when rows move', async () => {
  const { page } = site;
  const before = await stored('oxfam');
  await openForm('oxfam');
  await field('Postcode').fill('ox11aa');
  await seat(2).getByLabel('Role').fill('President');
  await button('Add a new trustee').click();
  await page.keyboard.type('   ');
  await page.getByLabel('Or find a trustee').fill('Una Folk');
  await page.getByRole('button', { name: 'Una Folktale Greenpeace' }).click();
  await button('Save charity').click();
  const error = await errorBeside(seat(4).getByLabel('Name'));
  expect((await stored('oxfam')).postcode).toBe(before.postcode);

  await button('Remove Imran Invented').click();
  expect(await errorBeside(seat(3).getByLabel('Name'))).toBe(error);
  await seat(3).getByLabel('Name').fill('Tess Madeup');
  await button('Save charity').click();
  await heading(page, '4 trustees').waitFor();

  const oxfam = await stored('oxfam');
  expect(oxfam.postcode).toBe('OX1 1AA');
  expect(oxfam.board).toEqual([
    'Rosa Daydream, President',
    'Sami Fable, Treasurer',
    'Tess Madeup, Trustee',
    'Una Folktale, Trustee',
  ]);
  const greenpeace = await stored('greenpeace');
  expect(oxfam.trustees.edges[3].node).toEqual(greenpeace.trustees.edges[1].node);
});

test('the board editor holds the longest board, and saving loses no seat', async () => {
  const { page, api } = site;
  await api.mutate(
    `mutation ($trustees: [TrusteeSeatInput!]) {
      charityCreate(input: { name: "Long", registration: "1", acronym: "long", trustees: $trustees }) { charity { id } }
    }`,
    { trustees: Array.from({ length: 500 }, (_, index) => ({ name: `Member ${index + 100}` })) },
  );
  await openForm('long');
  expect(await page.locator('.seat').count()).toBe(500);
  await page.locator('[aria-label="Remove Member 599"]').click();
  await page.locator('.actions .primary').click();
  await page.locator('h2').getByText('499 trustees', { exact: true }).waitFor();
  expect((await stored('long')).trustees.totalCount).toBe(499);
});

test('a stale version keeps what was typed, and saving anyway keeps the other change', async () => {
  const { page, api } = site;
  await openForm('bhf');
  await field('Mission').fill('What I typed');
  await api.mutate(
    'mutation ($id: ID!) { charityUpdate(id: $id, input: { name: "Their name" }) { charity { id } } }',
    { id: (await stored('bhf')).id },
  );
  await button('Save charity').click();
  await page.getByText('Someone else has changed this charity.').waitFor();
  expect(await field('Mission').inputValue()).toBe('What I typed');
  expect((await stored('bhf')).missionStatement).toBe('Heart disease research');

  await button('Save my changes anyway').click();
  await heading(page, 'Their name').waitFor();
  expect((await stored('bhf')).missionStatement).toBe('What I typed');
});

test('says why a charity that an event benefits cannot be deleted', async () => {
  await openForm('cruk');
  await button('Delete').click();
  expect(await site.page.getByRole('alert').innerText()).toMatch(/event/);
  expect((await stored('cruk')).name).toBe('Cancer Research UK');
});

test('creates an event with a new organiser, then edits it', async () => {
  const { page, api } = site;
  await openSignedIn(page, '/new/event');
  await field('Title').fill('Fictional Swim');
  await field('Description').fill('Forty lengths');
  await field('First day').fill('2026-05-02');
  await field('Last day').fill('2026-05-01');
  await field('Target (£)').fill('200');
  await button('Save event').click();
  expect(await errorBeside(field('Find an organiser'))).toBe('Choose an organiser.');

  await field('Find an organiser').fill('Pretend Swimmers');
  await button('Add “Pretend Swimmers” as new').click();
  for (const name of ['Greenpeace', 'Amnesty']) {
    await field('Find a charity').fill(name);
    await page.getByRole('button', { name: new RegExp(`^${name}`) }).click();
  }
  await button('Save event').click();
  expect(await errorBeside(field('Last day'))).toMatch(/before/);
  await expectAccessible(page);

  await field('Last day').fill('2026-05-03');
  await button('Save event').click();
  await page.getByRole('link', { name: 'Pretend Swimmers' }).waitFor();
  expect(new URL(page.url()).pathname).toBe('/events/fictional-swim-2026');

  await page.getByRole('link', { name: 'Edit' }).click();
  await field('Raised so far (£)').fill('50.01');
  await button('Save event').click();
  await page.getByText('£50.01 raised of £200').waitFor();
  const { event, organisers } = await api.query(`{
    event(furl: "fictional-swim-2026") { charities { edges { proceedsShare } } }
    organisers(filter: { search: "Pretend Swimmers" }) { totalCount }
  }`);
  // Greenpeace was listed first, and keeps the odd penny although the form lists it second.
  expect(event.charities.edges).toEqual([{ proceedsShare: '25.00' }, { proceedsShare: '25.01' }]);
  expect(organisers.totalCount).toBe(1);
});
