import { beforeAll, describe, expect, test } from '@jest/globals';
import { AS_ADMIN } from '../support/editing.js';
import { payPal, payPalRefund, stripe, useGiftFiles } from '../support/gift-files.js';
import { keyOf } from '../support/giving.js';
import { asEditor, upload } from '../support/uploads.js';

// The editor's charity is "gifted". The gifts of "other" are none of their business.

const world = useGiftFiles();
let other: any;
let editor: object;
beforeAll(async () => {
  other = await world.giver.addCharity({ acronym: 'other', registration: '7654321' });
  editor = await asEditor(world.api, 'Ed', [world.charity.id]);
});

const own = (file: string, input = {}) =>
  upload(world.api, file, { charityId: world.charity.id, ...input }, editor);
const others = (file: string, flags = {}) => world.load([file], { charity: 'other', ...flags });
const theirGifts = () => world.gifts('charity(acronym: "other")');
const exported = async (query = '') =>
  (await fetch(`${world.api.origin}/export/donations.csv${query}`, { headers: AS_ADMIN })).text();

const BANK = { source: 'bank' };
const STATEMENT =
  'Date,Counter Party,Reference,Amount,Balance\n14/03/2025,Ada Fictional,GIFT,10.00,10.00';
const refundOfPP1 = payPal(payPalRefund('R1', 'PP1', '4.00'));
const stripeRefund =
  'id,Type,Source,Amount,Fee,Net,Currency,Created (UTC)\ntxn_b,refund,re_3AbcdeFghijKlmno0two,-5.00,0.00,-5.00,gbp,2024-06-08 09:00';
const GIFT_AID = 'Donation Ref,Gift Aid Amount,Gift Aid Payment Reference\n901,2.50,5';

describe("another's gifts stay as they are, and the answer is as if there were none", () => {
  test.each<[string, () => Promise<unknown>, string, object?]>([
    ['the same line of a statement', () => others(STATEMENT, BANK), STATEMENT, BANK],
    [
      'a gift to pair with',
      () => others('Date,Donor,Donation ID,Amount\n2025-03-14,Ada Fictional,D1,10.00', BANK),
      STATEMENT,
      BANK,
    ],
    ['a refund of it', () => others(payPal({})), refundOfPP1],
    [
      "a refund that Stripe's ids would tie to it",
      () => others(stripe({ id: 'ch_3AbcdeFghijKlmno0one' })),
      stripeRefund,
    ],
    [
      'its Gift Aid',
      () => world.giver.give(other, { source: 'justgiving', reference: '901' }),
      GIFT_AID,
    ],
    [
      'its Gift Aid, with no recipient',
      () => world.giver.give(other, { source: 'justgiving', reference: '901' }),
      GIFT_AID,
      { charityId: null },
    ],
    ['a row that says it failed', () => others(stripe({})), stripe({ Status: 'Failed' })],
    [
      'its id under a former source',
      () =>
        world.giver.give(other, {
          source: 'old',
          reference: 'ch_1',
          receivedAt: '2024-06-07T02:38:54Z',
        }),
      stripe({ 'Amount Refunded': '3' }),
      { source: 'old' },
    ],
    ['a refund that waits for it', () => others(refundOfPP1), payPal({})],
    [
      'one that was deleted',
      async () =>
        world.giver.run('donationDelete', {
          id: (await world.giver.give(other, { source: 'stripe', reference: 'ch_1' })).id,
        }),
      stripe({}),
    ],
  ])('%s', async (_what, prepare, file, input = {}) => {
    const alone = await own(file, input);
    const ownAlone = await world.total();
    expect(alone.tables[0].format).not.toBeNull();
    await world.empty();
    await prepare();
    const before = await theirGifts();
    expect(await own(file, input)).toEqual(alone);
    expect(await world.total()).toBe(ownAlone);
    expect(await theirGifts()).toEqual(before);
  });
});

test('a column that names another recipient gives them nothing', async () => {
  const file =
    'Date,Amount,Charity,Event\n2025-03-14,1.00,other,\n2025-03-14,2.00,gifted,\n2025-03-14,4.00,,fun-run';
  const { summary, tables } = await own(file, { ...BANK, charityId: null });
  expect(summary).toMatchObject({ created: 1, skipped: 2 });
  expect(tables[0].sums.net).toBe('2.00');
  expect(tables[0].problems).toEqual([
    { line: 2, column: 'Charity', message: 'This is not one of your charities or events.' },
    { line: 4, column: 'Event', message: 'This is not one of your charities or events.' },
  ]);
  const columns = [{ heading: 'Charity', field: 'charity' }];
  expect((await own(file, { ...BANK, columns })).summary).toBeNull();
  await own(file, { source: 'cash' });
  expect([await theirGifts(), await world.gifts('event(furl: "fun-run")')]).toEqual([{}, {}]);

  const organiser = await asEditor(world.api, 'Org', [], [world.event.organiserId]);
  expect((await upload(world.api, file, BANK, organiser)).tables[0].sums.net).toBe('4.00');
});

test("another's source and reference are refused alike, whatever the row guesses", async () => {
  await others(stripe({}));
  const before = await theirGifts();
  const right = await own(stripe({ 'Amount Refunded': '10', Status: 'Refunded' }));
  const wrong = await own(stripe({ Amount: '11', 'Created date (UTC)': '2023-01-01 00:00:00' }));
  expect(right.summary).toMatchObject({ created: 0, updated: 0, skipped: 1 });
  expect(right.tables[0].sums).toMatchObject({ gifts: 0, net: '0.00' });
  expect([wrong.summary, wrong.tables[0].problems]).toEqual([
    right.summary,
    right.tables[0].problems,
  ]);
  expect(await theirGifts()).toEqual(before);
});

test("an export changes only the editor's own rows, even with another's key or id in them", async () => {
  await others(STATEMENT, BANK);
  await world.giver.give(world.charity);
  const before = await theirGifts();
  const anonymised = (await exported()).replace(/,no,(chr_\w+)/g, ',yes,$1');
  expect((await own(anonymised)).summary).toMatchObject({ updated: 1, skipped: 1 });
  const claimed = anonymised.replace(',other,', ',gifted,');
  expect((await own(claimed)).summary).toMatchObject({ created: 1, updated: 0, skipped: 0 });
  expect(await theirGifts()).toEqual(before);
});

test("a refund that an editor leaves waiting counts for their gift, and never for another's", async () => {
  await own(refundOfPP1);
  await others(payPal({}));
  expect((await theirGifts()).PP1.refunded).toBe('0.00');

  await world.giver.sql('delete from donation');
  await world.giver.sql('delete from deleted_donation');
  await own(payPal({}));
  expect(await world.total()).toBe('1 gifts, 6.00');
  await world.load([payPal(payPalRefund('R1', 'PP1', '4.00'), payPalRefund('R2', 'PP1', '1.00'))]);
  expect(await world.total()).toBe('1 gifts, 5.00');
});

test("a refund that an admin left for the editor's charity counts for their gift", async () => {
  await world.load([refundOfPP1]);
  await own(payPal({}));
  expect(await world.total()).toBe('1 gifts, 6.00');
});

describe('a statement counts once', () => {
  const twice = `${STATEMENT}\n14/03/2025,Ada Fictional,GIFT,10.00,20.00`;
  const byEditor = () => own(twice, BANK);
  const byCommand = () => world.load([twice], BANK);

  test.each([
    [byEditor, byCommand],
    [byCommand, byEditor],
  ])('whoever imports it first, and a deleted gift stays deleted (%#)', async (first, second) => {
    for (const step of [first, second, first]) await step();
    expect(await world.total()).toBe('2 gifts, 20.00');
    expect((await own(await exported())).summary).toMatchObject({ unchanged: 2 });
    await world.giver.run('donationDelete', { id: Object.values(await world.gifts())[0].id });
    for (const step of [first, second]) await step();
    expect(await world.total()).toBe('1 gifts, 10.00');
  });

  test('after its gifts have moved from a database in which the charity had another id', async () => {
    await byEditor();
    const file = (await exported()).replaceAll(`#@${keyOf(world.charity.id)},`, '#@999,');
    expect(file).toContain('#@999');
    await world.empty();
    await world.load([file], { charity: undefined });
    for (const step of [byEditor, byCommand]) await step();
    expect(await world.total()).toBe('2 gifts, 20.00');
  });
});
