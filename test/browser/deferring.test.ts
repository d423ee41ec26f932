import { afterAll, beforeAll, beforeEach, expect, test } from '@jest/globals';
import { heading, useBrowser } from './browser.js';
import { startRelay } from './relay.js';

const site = useBrowser();
let relay: Awaited<ReturnType<typeof startRelay>>;
beforeAll(async () => void (relay = await startRelay(site.api.origin)));
beforeEach(() => void site.allowed.push(relay.origin));
afterAll(() => relay.stop());

const count = (selector: string) => site.page.locator(selector).count();
const places = (selector: string) =>
  site.page
    .locator(selector)
    .evaluateAll((all) =>
      all.map((each) => each.getBoundingClientRect()).map(({ x, y }) => [x, y]),
    );

test.each([1280, 360])(
  'at %d pixels, the list comes before the facets and stays put',
  async (width) => {
    const { page } = site;
    await page.setViewportSize({ width, height: 800 });
    await page.goto(relay.origin);
    await heading(page, 'Cancer Research UK').waitFor();
    expect([await count('.card'), await count('.facet')]).toEqual([11, 0]);
    const before = await places('.card');

    relay.release();
    await heading(page, '11 charities').waitFor();
    expect(await count('.facet')).toBeGreaterThan(2);
    expect(await places('.card')).toEqual(before);
  },
);

test('the facets, and the focus in them, stay while the next ones are on their way', async () => {
  const { page } = site;
  await page.goto(relay.origin);
  await heading(page, 'Cancer Research UK').waitFor();
  relay.release();
  await page.getByLabel(/^Animals/).check();
  await heading(page, 'Cancer Research UK').waitFor({ state: 'detached' });
  expect([await count('.card'), await count('.facet input:checked:focus')]).toEqual([3, 1]);
  relay.release();
  await heading(page, '3 charities').waitFor();
});

test('a list outlives the loss of its facets, which can be tried again', async () => {
  const { page, faults } = site;
  await page.goto(relay.origin);
  await heading(page, 'Cancer Research UK').waitFor();
  relay.release({ isCut: true });
  await page.getByText('could not be reached').waitFor();
  expect(await count('.card')).toBe(11);

  const answered = page.waitForResponse('**/graphql');
  await page.getByRole('button', { name: 'Try again' }).click();
  await answered;
  relay.release();
  await heading(page, '11 charities').waitFor();
  expect(faults.splice(0).filter((fault) => !fault.includes('ERR_INCOMPLETE'))).toEqual([]);
});

test('the top of a charity’s page comes first, and stays put', async () => {
  const { page, api } = site;
  await api.mutate(`mutation { charityCreate(input: {
    name: "Slow Fund", acronym: "slow", registration: "1", missionStatement: "To wait."
    trustees: [{ name: "Ann Madeup" }]
  }) { charity { id } } }`);
  await page.setViewportSize({ width: 360, height: 800 });
  await page.goto(`${relay.origin}/charities/slow`);
  await page.getByText('To wait.').waitFor();
  expect(await count('.rows, .network')).toBe(0);
  const before = await places('h1, .facts, .prose');

  relay.release();
  await heading(page, '1 trustee').waitFor();
  expect(await places('h1, .facts, .prose')).toEqual(before);
});

test('the explorer shows a first part and its plan while the others are on their way', async () => {
  const { page } = site;
  await page.goto(`${relay.origin}/explorer`);
  await page.getByText('2 statements').waitFor();
  await page.getByRole('button', { name: 'Parts sent later' }).click();
  await page.getByRole('rowheader', { name: 'First part' }).waitFor();
  expect([await count('.step'), await count('.arrivals tr')]).toEqual([1, 1]);

  relay.release();
  await page.locator('.arrivals tr').nth(2).waitFor();
  expect((await page.locator('.arrivals th').allInnerTexts()).toSorted()).toEqual([
    'First part',
    'boards',
    'facets',
  ]);
  expect(await count('.step.DEFERRED')).toBe(2);
});
