import { afterAll, beforeAll, beforeEach, expect, test } from '@jest/globals';
import fastify from 'fastify';
import { signInProvider } from '../../src/features/access/sign-in-provider.js';
import { pages } from '../../src/server/http/pages.js';
import { readSettings } from '../../src/settings.js';
import { expectAccessible, heading, useBrowser } from './browser.js';
import { startProvider } from './provider.js';

let provider: Awaited<ReturnType<typeof startProvider>>;
beforeAll(async () => {
  provider = await startProvider();
});
const site = useBrowser(() => provider.settings);
beforeAll(() => provider.admit(site.api.origin));
beforeEach(() => void provider.happenings.splice(0));
afterAll(() => provider.stop());

const button = (name: string) => site.page.getByRole('button', { name, exact: true });
const link = (name: string) => site.page.getByRole('link', { name, exact: true });
const field = (label: string) => site.page.getByLabel(label, { exact: true });
const token = () => site.page.evaluate('sessionStorage.getItem("charity-graph:token")');
const sentences = async () =>
  (await site.page.locator('.change p').allTextContents()).map((text) => text.trim());
const letHoursPass = (hours: number) =>
  site.page.clock.setSystemTime(Date.now() + hours * 3_600_000);

async function signInAs(name: string, roles: string[]) {
  provider.people.set(name, roles);
  await button(`Sign in at ${new URL(provider.issuer).host}`).click();
  await field('Who').fill(name);
  await site.page.keyboard.press('Enter');
}

async function openAs(name: string, roles: string[], path: string) {
  await site.page.goto(`/sign-in?next=${encodeURIComponent(path)}`);
  await signInAs(name, roles);
  await button('Sign out').waitFor();
}

async function charity(acronym: string) {
  const found = await site.api.query(
    `query ($acronym: String) { charity(acronym: $acronym) {
      id postcode causes audiences areas { nodes { name } } trustees { nodes { id name } }
    } }`,
    { acronym },
  );
  return found.charity;
}

test('a member signs in, edits their charity and no other, reads its history, and signs out', async () => {
  const { page, api } = site;
  const requests: string[] = [];
  page.on('request', (request) => requests.push(`${request.url()} ${request.postData()}`));
  const before = await charity('oxfam');
  await page.goto('/charities/oxfam?from=a-letter');
  await heading(page, '3 trustees').waitFor();
  await link('Sign in').click();
  await field('Token').waitFor();
  await expectAccessible(page);
  expect(requests.join()).not.toMatch(/viewerCanEdit|history|issuer-session/);

  await signInAs('Ada', ['charity:oxfam']);
  await link('Edit').waitFor();
  expect(page.url()).toBe(`${api.origin}/charities/oxfam?from=a-letter`);
  expect(requests.join()).toMatch(/issuer-session.*code_challenge_method=S256/);

  await link('Edit').click();
  await field('Postcode').fill('ox11aa');
  expect(await field('Registered number').isEditable()).toBe(false);
  expect(await button('Delete').count()).toBe(0);
  await field('Animals').check();
  await field('Older people').check();
  await field('Find an area').fill('Scotland');
  await button('Scotland Country').click();
  await button('Remove Imran Invented').click();
  await button('Add a new trustee').click();
  await page.keyboard.type('Tess Madeup');
  await expectAccessible(page);
  await button('Save charity').click();
  await link('Tess Madeup').waitFor();
  const after = await charity('oxfam');
  expect(after.causes).toEqual(['ANIMALS', ...before.causes]);
  expect(after.areas.nodes).toHaveLength(before.areas.nodes.length + 1);

  await link('History').click();
  await heading(page, '1 change').waitFor();
  expect(await page.locator('h1').innerText()).toBe('Oxfam');
  expect((await sentences()).sort()).toEqual([
    'Ada added Scotland to the areas.',
    'Ada added Tess Madeup to the board as Trustee.',
    'Ada added “Animals” to the causes.',
    'Ada added “Older people” to the audiences.',
    `Ada changed the postcode from “${before.postcode}” to “OX1 1AA”.`,
    'Ada removed Imran Invented from the board.',
  ]);
  await expectAccessible(page);

  await link('Charities').click();
  await heading(page, 'Your charity').waitFor();
  expect(await page.locator('.card h3').first().innerText()).toBe('Oxfam');
  expect(await link('Add a charity').or(link('Changes')).count()).toBe(0);
  await expectAccessible(page);

  const { id } = await charity('cruk');
  await page.goto('/charities/cruk', { waitUntil: 'networkidle' });
  await heading(page, 'Cancer Research UK').waitFor();
  expect(await link('Edit').or(link('History')).count()).toBe(0);
  for (const [path, refused] of [
    [`/edit/charity/${id}`, 'edit this charity'],
    [`/history/${id}`, 'read this history'],
    [`/new/donation/${id}`, 'manage these donations'],
    ['/history', 'read all changes'],
    ['/new/event', 'add a new event'],
  ]) {
    await page.goto(path!);
    await heading(page, `You may not ${refused}`).waitFor();
  }
  const { errors } = await api.send(
    'mutation ($id: ID!) { charityUpdate(id: $id, input: { name: "Mine" }) { charity { id } } }',
    { id },
    { authorization: `Bearer ${await token()}` },
  );
  expect(errors[0].extensions.code).toBe('FORBIDDEN');

  await button('Sign out').click();
  await button('Leave').click();
  await link('Sign in').waitFor();
  expect(await page.evaluate('Object.keys(sessionStorage).join()')).not.toMatch(/charity-graph/);
  expect(provider.happenings).toEqual(['authorization_code', 'revoked', 'signed out']);
});

test('renews a token for the app and the explorer, and keeps a form when it cannot', async () => {
  const { page, faults } = site;
  const form = `/edit/charity/${(await charity('bhf')).id}`;
  await openAs('Bea', ['charity:bhf'], form);
  await field('Mission').fill('Typed slowly');
  const first = await token();
  await letHoursPass(2);
  const saving = page.waitForRequest((request) => /UpdateCharity/.test(request.postData() ?? ''));
  await button('Save charity').click();
  await link('History').waitFor();
  expect(await token()).not.toBe(first);
  expect((await saving).headers().authorization).toBe(`Bearer ${await token()}`);

  const second = await token();
  await page.goto('/explorer');
  await letHoursPass(4);
  await page.waitForFunction(
    (old) => sessionStorage.getItem('charity-graph:token') !== old,
    second,
  );
  expect(provider.happenings).toEqual(['authorization_code', 'refresh_token', 'refresh_token']);

  await page.goto(form);
  await field('Mission').fill('Not saved yet');
  provider.people.delete('Bea');
  await letHoursPass(6);
  await page.getByText('Your sign-in has ended.').waitFor();
  expect(await field('Mission').inputValue()).toBe('Not saved yet');
  expect(faults.splice(0)).toEqual([expect.stringContaining('400')]);
  await expectAccessible(page);

  provider.people.set('Bea', ['charity:bhf']);
  await letHoursPass(0);
  await button('Sign in again').click();
  await page.getByText('This is what you typed earlier.').waitFor();
  expect(await field('Mission').inputValue()).toBe('Not saved yet');
  expect(site.dialogs).toEqual([]);
});

test('duplicated tabs share each renewal, even one that was away, and leave no token behind', async () => {
  const { page } = site;
  await openAs('Gus', ['charity:bhf'], '/events');
  // A window that a page opens starts with a copy of its session storage, as a duplicate does.
  const [copy] = await Promise.all([page.waitForEvent('popup'), page.evaluate('void open("/")')]);
  await copy.getByText('Gus').waitFor();
  const tokenOf = (tab: typeof page) =>
    tab.evaluate('sessionStorage.getItem("charity-graph:token")');
  const untilRenewed = (tab: typeof page, old: unknown) =>
    tab.waitForFunction((was) => sessionStorage.getItem('charity-graph:token') !== was, old);

  const first = await token();
  await letHoursPass(2);
  await Promise.all([page, copy].map((tab) => tab.reload()));
  await Promise.all([page, copy].map((tab) => untilRenewed(tab, first)));
  const second = await token();
  expect(await tokenOf(copy)).toBe(second);

  await page.goto('about:blank');
  await letHoursPass(4);
  await copy.reload();
  await untilRenewed(copy, second);
  await copy.close();
  await letHoursPass(6);
  await page.goto('/events');
  await page.getByText('Gus').waitFor();
  expect(provider.happenings).toEqual(['authorization_code', ...Array(3).fill('refresh_token')]);

  const kept = await page.evaluate(`caches.open('charity-graph:renewals')
    .then((cache) => cache.matchAll()).then((all) => Promise.all(all.map((one) => one.text())))`);
  expect(kept).toEqual([expect.not.stringContaining('token')]);
});

test('someone with no rights is told so, and can sign in as another', async () => {
  const { page } = site;
  await page.goto('/sign-in');
  await signInAs('Cy', []);
  await page.getByText('You are known as Cy, but have no right to edit here.').waitFor();
  expect(await page.evaluate('Object.keys(sessionStorage).join()')).not.toMatch(/charity-graph/);
  await button('Sign in again').click();
  await field('Who').waitFor();

  await page.goto('/sign-in/callback?code=made-up&state=made-up');
  await heading(page, 'Signing in did not work').waitFor();
  expect(await token()).toBeNull();
});

test('an editor cannot rename a trustee who also sits elsewhere', async () => {
  const { page, api } = site;
  const [shared] = (await charity('greenpeace')).trustees.nodes;
  const { id } = await charity('bhf');
  await api.mutate(
    'mutation ($id: ID!, $seat: TrusteeSeatInput!) { trusteeAppoint(charityId: $id, input: $seat) { charity { id } } }',
    { id, seat: { id: shared.id } },
  );
  await openAs('Dee', ['charity:bhf'], `/edit/charity/${id}`);
  const seat = page.locator('.seat', { has: page.locator(`input[value="${shared.name}"]`) });
  expect(await seat.getByLabel('Name').isEditable()).toBe(false);
  expect(await seat.getByLabel('Kind').isEnabled()).toBe(false);
  await seat.getByLabel('Role').fill('Secretary');
  await expectAccessible(page);
  await button('Save charity').click();
  await link('History').click();
  await page
    .getByText(`Dee changed the role of ${shared.name} from “Trustee” to “Secretary”.`)
    .waitFor();
});

test("an organiser's editor sees their events first, and adds one of their own", async () => {
  const { page, api } = site;
  const [organiser] = (await api.query('{ organisers { nodes { id name } } }')).organisers.nodes;
  await openAs('Eve', [`organiser:${organiser.id}`], '/events');
  await heading(page, 'Your events').waitFor();
  await expectAccessible(page);
  await link('Add an event').click();
  await field('Title').fill('Fictional Swim');
  expect(await field('Run by').locator('option').allInnerTexts()).toEqual([organiser.name]);
  await field('Description').fill('Forty lengths');
  await field('First day').fill('2026-05-02');
  await field('Last day').fill('2026-05-03');
  await field('Target (£)').fill('200');
  await field('Find a charity').fill('Greenpeace');
  await page.getByRole('button', { name: /^Greenpeace/ }).click();
  await button('Save event').click();
  await link('History').click();
  await page.getByText('Eve added Greenpeace to the charities.').waitFor({ state: 'attached' });
  expect((await sentences())[0]).toBe('Eve added the event “Fictional Swim”.');
  expect(await sentences()).toEqual(
    expect.arrayContaining([
      `Eve set the organiser to ${organiser.name}.`,
      'Eve set the first day to 2 May 2026.',
      'Eve set the target to £200.',
    ]),
  );

  await page.goto(`/edit/organiser/${organiser.id}`);
  await button('Save organiser').waitFor();
  expect(await button('Delete').count()).toBe(0);
});

test('an admin renames a trustee, reads all changes, and erases one who has left', async () => {
  const { page, api } = site;
  const { id, trustees } = await charity('cruk');
  const { trusteeAppoint } = await api.mutate(
    `mutation ($id: ID!) { trusteeAppoint(charityId: $id, input: { name: "Zed Unreal" }) {
      charity { trustees { nodes { id name } } }
    } }`,
    { id },
  );
  const zed = trusteeAppoint.charity.trustees.nodes.find(({ name }) => name === 'Zed Unreal');
  await openAs('Fay', ['editor'], `/trustees/${zed.id}`);
  await button('Erase').waitFor();
  await link('Edit').click();
  await field('Name').fill('Zed Imagined');
  await button('Save trustee').click();
  await heading(page, '1 board').waitFor();
  await api.mutate(
    'mutation ($id: ID!, $zed: ID!) { trusteeRemove(charityId: $id, trusteeId: $zed) { charity { id } } }',
    { id, zed: zed.id },
  );

  await link('Changes').click();
  await page.getByText('Fay renamed Zed Unreal to Zed Imagined.').waitFor();
  await expectAccessible(page);
  await link('Their history').first().click();
  await page.getByText('This trustee has been deleted.').waitFor();
  await expectAccessible(page);
  const asking = page.waitForEvent('dialog');
  await button('Erase').click();
  expect((await asking).message()).toMatch(/^Erase Zed Imagined\?/);
  await page.getByText('admin removed (erased) from the board.').waitFor();
  expect(await page.locator('main').textContent()).not.toContain('Zed');
  expect((await charity('cruk')).trustees).toEqual(trustees);
});

test.each(['/', '/sign-in/callback', '/explorer'])(
  "%s may call the issuer's token and revocation endpoints, and no other",
  async (path) => {
    const { headers } = await fetch(site.api.origin + path);
    const { issuer } = provider;
    expect(headers.get('content-security-policy')!.split(';')).toContain(
      `connect-src 'self' ${issuer}/token ${issuer}/token/revocation`,
    );
  },
);

test('the pages are served while the issuer gives no endpoints', async () => {
  const settings = readSettings({ ...provider.settings, OIDC_ISSUER: `${provider.issuer}/none` });
  const warnings: unknown[] = [];
  const log = { warn: (warning: unknown) => void warnings.push(warning) };
  const app = fastify();
  await app.register(pages, { provider: signInProvider(settings, log) });
  const [home, details] = await Promise.all([app.inject('/'), app.inject('/sign-in.json')]);
  await app.close();
  expect([home.statusCode, details.statusCode, warnings.length]).toEqual([200, 503, 1]);
  expect(home.headers['content-security-policy']).toContain("connect-src 'self';");
});
