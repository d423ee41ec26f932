import { describe, expect, test } from '@jest/globals';
import sharp from 'sharp';
import { createToken, revokeToken } from '../../src/features/access/named-tokens.js';
import { ADMIN_TOKEN } from '../support/api.js';
import { giverOf } from '../support/giving.js';
import { errorBeside, expectAccessible, heading, openSignedIn, useBrowser } from './browser.js';

const site = useBrowser();
const button = (name: string) => site.page.getByRole('button', { name, exact: true });
const link = (name: string) => site.page.getByRole('link', { name, exact: true });
const field = (label: string) => site.page.getByLabel(label, { exact: true });
const save = () => site.page.locator('.actions .primary').click();
const untilSaved = () =>
  site.page.waitForURL(({ pathname }) => !/^\/(new|edit\/[ceot])/.test(pathname));
const editor = () => giverOf(site.api);
const count = async (table: string) => (await editor().sql(`select from ${table}`)).length;
const boardOf = async ({ id }: { id: string }) =>
  (await editor().readCharity(id)).trustees.edges.map(({ node, role }) => `${node.name}, ${role}`);

/** Saves, and the server commits, but the page gets no answer. */
async function saveAndLoseReply(operation: RegExp) {
  await site.page.route('/graphql', async (route) => {
    if (!operation.test(route.request().postData() ?? '')) return route.continue();
    await route.fetch();
    await route.abort();
  });
  await save();
  await site.page.getByText('could not be reached').waitFor();
  await site.page.unrouteAll({ behavior: 'wait' });
  expect(site.faults.splice(0)).toEqual([expect.stringContaining('ERR_FAILED')]);
}

async function addTrustee(name: string) {
  await button('Add a new trustee').click();
  await site.page.keyboard.type(name);
}

async function pickCharity(name: string) {
  await field('Find a charity').fill(name);
  await site.page.getByRole('button', { name: new RegExp(`^${name}`) }).click();
}

const NEW_FORMS = {
  async charity() {
    await field('Name').fill('Fictional Owls');
    await field('Registered number').fill('99999991');
    await addTrustee('Olive Invented');
  },
  async event() {
    await field('Title').fill('Fictional Walk');
    await field('Description').fill('Ten miles');
    await field('First day').fill('2026-05-02');
    await field('Last day').fill('2026-05-02');
    await field('Target (£)').fill('£5,000');
    await field('Find an organiser').fill('Pretend Walkers');
    await button('Add “Pretend Walkers” as new').click();
    await pickCharity('Greenpeace');
  },
  organiser: () => field('Name').fill('Fictional Club'),
  donation: () => field('Amount (£)').fill('12'),
};

describe('after a lost reply', () => {
  test.each([
    ['charity', /CreateCharity/],
    ['event', /CreateEvent/],
    ['event', /CreateOrganiser/],
    ['organiser', /CreateOrganiser/],
    ['donation', /RecordDonation/],
  ] as const)('a new %s is saved once, even past a reload (%s)', async (kind, operation) => {
    const { page } = site;
    const to = kind === 'donation' ? `/${(await editor().addCharity()).id}` : '';
    const [before, organisers] = [await count(kind), await count('organiser')];
    await openSignedIn(page, `/new/${kind}${to}`);
    await NEW_FORMS[kind]();
    await saveAndLoseReply(operation);
    await page.reload();
    await save();
    await untilSaved();
    expect(await count(kind)).toBe(before + 1);
    if (kind === 'event') {
      expect(await count('organiser')).toBe(organisers + 1);
      await page.getByText('£0 raised of £5,000').waitFor();
    }
    expect(await page.evaluate('Object.keys(sessionStorage).join()')).not.toContain('draft');
  });

  test('a new record that was then changed leads to the saved one, or becomes another', async () => {
    const { page } = site;
    await openSignedIn(page, '/new/organiser');
    await field('Name').fill('First Name');
    await saveAndLoseReply(/CreateOrganiser/);
    const before = await count('organiser');
    await field('Name').fill('Second Name');
    await save();
    const path = await link('See what was saved in a new tab').getAttribute('href');
    const { organiser } = await site.api.query(`{ organiser(id: "${path!.slice(12)}") { name } }`);
    expect([organiser.name, await count('organiser')]).toEqual(['First Name', before]);
    await expectAccessible(page);
    await button('Save this as another organiser').click();
    await untilSaved();
    expect(await count('organiser')).toBe(before + 1);
  });

  test('an edit blames nobody else, and seats a new trustee once', async () => {
    const charity = await editor().addCharity();
    await openSignedIn(site.page, `/edit/charity/${charity.id}`);
    await addTrustee('Ann Once');
    await saveAndLoseReply(/UpdateCharity/);
    await save();
    await link('Edit').click();

    await addTrustee('Bob Once');
    await field('Postcode').fill('CF10 3AT');
    await saveAndLoseReply(/UpdateCharity/);
    await field('Postcode').clear();
    await save();
    await button('Save my later changes').click();
    await untilSaved();
    expect(await boardOf(charity)).toEqual(['Ann Once, Trustee', 'Bob Once, Trustee']);
    expect((await editor().readCharity(charity.id)).postcode).toBeNull();
  });
});

describe('a draft', () => {
  test('of each form warns of leaving, and survives a link and a reload', async () => {
    const { page } = site;
    const { id, organiserId } = await editor().addEvent();
    const charity = await editor().addCharity({ trustees: [{ name: 'Tia Fictional' }] });
    await openSignedIn(page, '/');
    for (const [path, label] of [
      ['/new/charity', 'Mission'],
      [`/edit/charity/${charity.id}`, 'Mission'],
      [`/edit/event/${id}`, 'Title'],
      [`/edit/organiser/${organiserId}`, 'Name'],
      [`/edit/trustee/${charity.trustees.edges[0].node.id}`, 'Name'],
      [`/new/donation/${id}`, 'Message'],
    ]) {
      await page.goto(path);
      await field(label).click();
      await field(label).fill('Half typed');
      await link('Events').click();
      await heading(page, 'Events').waitFor();
      await page.goBack();
      expect(await field(label).inputValue()).toBe('Half typed');
      await page.reload();
      expect(await field(label).inputValue()).toBe('Half typed');
      await button('Discard it').click();
      expect(await field(label).inputValue()).not.toBe('Half typed');
      await link('Events').click();
      expect(site.dialogs.splice(0)).toEqual(['confirm', 'beforeunload']);
    }
  });

  test('stays on show if they do not leave, and goes with Cancel or signing out', async () => {
    const { page } = site;
    await openSignedIn(page, '/organisers');
    await link('Add an organiser').click();
    await field('Name').fill('Half typed');
    site.agrees = false;
    await link('Events').click();
    await link('Cancel').click();
    await Promise.all([page.waitForEvent('dialog'), page.evaluate('history.back()')]);
    await page.waitForURL('/new/organiser');
    await button('Sign out').click();
    expect(site.dialogs.splice(0)).toHaveLength(4);
    expect(await field('Name').inputValue()).toBe('Half typed');

    site.agrees = true;
    await link('Cancel').click();
    await link('Add an organiser').click();
    expect(await field('Name').inputValue()).toBe('');
    await field('Name').fill('Private');
    await button('Sign out').click();
    await heading(page, 'Sign in').waitFor();
    expect(await page.evaluate('JSON.stringify(sessionStorage)')).not.toContain('Private');
    expect(site.dialogs).toEqual(['confirm', 'confirm']);
  });

  test('survives a revoked token and signing in again, but for its file', async () => {
    const { page, api } = site;
    await openSignedIn(page, '/new/charity', await createToken(api.database, 'brief'));
    await NEW_FORMS.charity();
    const create = { width: 8, height: 8, channels: 3, background: 'teal' } as const;
    const buffer = await sharp({ create }).png().toBuffer();
    await field('Logo').setInputFiles({ name: 'owl.png', mimeType: 'image/png', buffer });
    await revokeToken(api.database, 'brief');
    await save();
    await link('Sign in again').click();
    await field('Token').fill(ADMIN_TOKEN);
    await button('Sign in').click();
    await page.getByText('Choose your file again').waitFor();
    await expectAccessible(page);
    await save();
    await link('Olive Invented').waitFor();
    expect(site.faults.splice(0)).toEqual([expect.stringContaining('401')]);
    expect(site.dialogs).toEqual([]);
  });

  test('of a refund survives a reload', async () => {
    const charity = await editor().addCharity();
    await editor().give(charity, { amount: '2000' });
    await openSignedIn(site.page, `/edit/donations/${charity.id}`);
    await button('Refund £2,000 from an anonymous donor').click();
    await field('Refunded in all (£)').fill('£1,500.5');
    await site.page.reload();
    await button('Save refund').click();
    await site.page.getByText('£499.50, after refunds').waitFor();
    await link('Events').click();
    expect(site.dialogs).toEqual(['beforeunload']);
  });
});

describe('saving anyway', () => {
  test('keeps both sides’ seats and causes, and brings back nobody who was removed', async () => {
    const { page } = site;
    const trustees = ['Ann', 'Bob', 'Cat', 'Dan'].map((name) => ({ name }));
    const charity = await editor().addCharity({ trustees });
    const [ann, , cat, dan] = charity.trustees.edges.map(({ node }) => ({ id: node.id }));
    await openSignedIn(page, `/edit/charity/${charity.id}`);
    await page.locator('.seat').first().getByLabel('Role').fill('Treasurer');
    await button('Remove Cat').click();
    await addTrustee('Mine');
    await field('Animals').check();
    const theirs = [{ ...ann, name: 'Anne' }, cat, { ...dan, role: 'Clerk' }, { name: 'Theirs' }];
    const input = { trustees: theirs, causes: ['HEALTH'] };
    await editor().run('charityUpdate', { id: charity.id, input });

    // A kept draft still knows the version that it was filled from.
    await page.reload();
    await save();
    await button('Save my changes anyway').click();
    await untilSaved();
    expect(await boardOf(charity)).toEqual([
      'Anne, Treasurer',
      'Dan, Clerk',
      'Mine, Trustee',
      'Theirs, Trustee',
    ]);
    const found = await site.api.query(`{ charity(id: "${charity.id}") { causes } }`);
    expect(found.charity.causes).toEqual(['ANIMALS', 'HEALTH']);
  });

  test('keeps the charities that each side added to an event', async () => {
    const { id, charities } = await editor().addEvent();
    await openSignedIn(site.page, `/edit/event/${id}`);
    await pickCharity('Greenpeace');
    const charityIds = [charities[0].id, (await editor().addCharity()).id];
    await editor().run('eventUpdate', { id, input: { charityIds } });
    await save();
    await button('Save my changes anyway').click();
    await heading(site.page, '3 charities').waitFor();
  });
});

describe('the form for a gift', () => {
  test('shows the gift that has its reference already, and saves under another', async () => {
    const { page } = site;
    const charity = await editor().addCharity();
    await editor().give(charity, { source: 'manual', reference: 'DONATION', donorName: 'Ann One' });
    await openSignedIn(page, `/new/donation/${charity.id}`);
    await field('Amount (£)').fill('10.00');
    await field('Reference').fill('DONATION');
    await field('Name').fill('Bob Two');
    await save();
    expect(await errorBeside(field('Reference'))).toContain('already recorded');
    expect(await field('Already recorded').innerText()).toMatch(/Ann One\s+£10/);
    await expectAccessible(page);
    await field('Reference').fill('DONATION 2');
    await save();
    await heading(page, '2 donations').waitFor();
  });

  test('refuses a day to come and a doubtful amount, and takes today', async () => {
    const { page } = site;
    await openSignedIn(page, `/new/donation/${(await editor().addCharity()).id}`);
    const isTaken = async (typed: string) => {
      await field('Amount (£)').fill(typed);
      return field('Amount (£)').evaluate((input: any) => input.validity.valid);
    };
    for (const typed of ['5,00', '0,500', '1.234,56', '1.234', '$5', '-5', '£', '.'])
      expect([typed, await isTaken(typed)]).toEqual([typed, false]);
    for (const typed of ['£5,000', ' £ 1,234,567.8 ', '5.', '.5'])
      expect([typed, await isTaken(typed)]).toEqual([typed, true]);

    await field('Given on').fill('2062-01-01');
    await save();
    expect(await errorBeside(field('Given on'))).toContain('in the future');
    await field('Given on').fill(
      new Date().toLocaleDateString('en-CA', { timeZone: 'Europe/London' }),
    );
    await save();
    await page.getByText('£0.50, after refunds').waitFor();
    expect(await count('donation where received_at > now()')).toBe(0);
  });
});
