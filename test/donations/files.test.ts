import { text } from 'node:stream/consumers';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { builtInFeatures } from '../../src/features/index.js';
import { exportCsv } from '../../src/transfer/export/export-csv.js';
import { listingsOf } from '../../src/transfer/transferable.js';
import { eventually } from '../support/eventually.js';
import { payPal, payPalRefund, stripe, useGiftFiles } from '../support/gift-files.js';
import { expectPlainSums, keyOf } from '../support/giving.js';
import { countsOf, problem, valuesOf } from '../support/importing.js';

const world = useGiftFiles();
const { load, gifts, each } = world;
const FUN_RUN = 'event(furl: "fun-run")';
const bank = { source: 'Bank' };
const exported = () =>
  text(exportCsv(world.api.database.pool, listingsOf(builtInFeatures).donations!));

describe('recipients', () => {
  test('a charity goes by its acronym, number or id, and an event by its furl', async () => {
    for (const [at, charity] of ['GIFTED', '1234567', world.charity.id].entries()) {
      await load([stripe({ id: `ch_${at}` })], { charity });
    }
    await load([stripe({ id: 'ch_9', Amount: '1.00' })], { event: 'Fun-Run' });
    expect(Object.keys(await gifts())).toHaveLength(3);
    expect(Object.keys(await gifts(FUN_RUN))).toEqual(['ch_9']);
    await expectPlainSums(world.api.query, world.giver.sql);
  });

  test('one that is missing, unknown or given twice is refused', async () => {
    const causeWith = async (flags: object) => (await load([stripe({})], flags))[0].problems;
    expect(await causeWith({ charity: undefined })).toEqual([problem(null, null, '--charity KEY')]);
    expect(await causeWith({ charity: 'absent' })).toEqual([problem(null, null, 'No charity')]);
    expect(await causeWith({ event: 'absent' })).toEqual([problem(null, null, 'No event')]);
    await expect(causeWith({ event: 'fun-run', charity: 'gifted' })).rejects.toThrow('or --event');
    expect(await world.giver.sql('table donation')).toEqual([]);
  });

  test('a sheet in the same import may bring the recipient', async () => {
    const charities = 'Name,Charity number,Acronym\nNew Fictional,7654321,newfic';
    const reports = await load([stripe({}), charities], { charity: 'newfic' });
    expect(countsOf(reports)).toEqual(['1/0/0/0', '1/0/0/0']);
  });
});

describe('importing again', () => {
  test('a reference keeps its amount and its recipient', async () => {
    await load([stripe({})]);
    const [other] = await load([
      stripe({ Amount: '11.00' }, { id: 'b' }, { id: 'b', Amount: '2' }),
    ]);
    expect(other.problems).toEqual([
      problem(2, 'id', 'another amount'),
      problem(4, 'id', 'another amount'),
    ]);
    const [moved] = await load([stripe({})], { event: 'fun-run' });
    expect(moved.problems).toEqual([problem(2, 'id', 'another recipient')]);
    expect(await each('amount')).toEqual({ ch_1: '10.00', b: '10.00' });
  });

  test('a webhook and a file are one gift, and the file shows no donor', async () => {
    await world.giver.give(world.charity, {
      source: 'Stripe',
      reference: 'ch_1',
      showsDonor: true,
    });
    expect(countsOf(await load([stripe({ 'Amount Refunded': '1.00' })]))).toEqual(['0/1/0/0']);
    expect(Object.values(await gifts())).toMatchObject([{ refunded: '1.00', shownName: null }]);
  });

  test('brings back no anonymised name and no deleted gift', async () => {
    await load([stripe({}, { id: 'ch_2' })]);
    const [ids, before] = [await each('id'), await exported()];
    await world.giver.run('donationAnonymise', { id: ids.ch_1 });
    await world.giver.run('donationDelete', { id: ids.ch_2 });
    const reports = await load([stripe({ 'Amount Refunded': '1.00' }, { id: 'ch_2' })]);
    expect(reports.text).toContain('stay deleted: 1, from line 3');
    expect(countsOf(await load([before], { charity: undefined }))).toEqual(['0/0/2/0']);
    expect(await each('donorName')).toEqual({ ch_1: null });
  });

  test('any order and grouping of files gives the same gifts', async () => {
    const files = [
      stripe({}, { id: 'ch_2' }),
      stripe({ 'Amount Refunded': '2.00' }),
      stripe({ 'Amount Refunded': '6.00' }, { id: 'ch_2' }),
      payPal({}, payPalRefund('R1', 'PP1', '1.00')),
      payPal(payPalRefund('R2', 'PP1', '2.50'), payPalRefund('R1', 'PP1', '1.00')),
      payPal(payPalRefund('R3', 'PP1', '0.25')),
    ];
    const orders = fc.shuffledSubarray([...files, ...files], { minLength: 12 });
    await fc.assert(
      fc.asyncProperty(orders, fc.integer({ min: 2, max: 12 }), async (order, size) => {
        await world.empty();
        for (let at = 0; at < order.length; at += size) await load(order.slice(at, at + size));
        expect(await each('refunded')).toEqual({ ch_1: '6.00', ch_2: '0.00', PP1: '3.75' });
      }),
      { seed: 15, numRuns: 5 },
    );
    await expectPlainSums(world.api.query, world.giver.sql);
  });

  test('a dry run says what would change, and keeps nothing, not even an id', async () => {
    await load([payPal({})]);
    const file = payPal({ 'Transaction ID': 'PP2' }, payPalRefund('R', 'PP1', '1.00'));
    const reports = await load([file], { dryRun: true });
    expect(countsOf(reports)).toEqual(['1/1/0/0']);
    expect(reports.text).toContain('line 2: Creates the donation "PP2", of £10.00.');
    await load([payPal({}, { 'Transaction ID': 'PP3' })]);
    expect(await each('refunded')).toEqual({ PP1: '0.00', PP3: '0.00' });
    const ids = await each('id');
    expect(keyOf(ids.PP3)).toBe(keyOf(ids.PP1) + 1);
  });
});

test('gifts and edits go through while an import writes, and a gift deleted meanwhile stays so', async () => {
  const { giver, event } = world;
  await load([stripe({ id: 'held' })], { event: 'fun-run' });
  const operator = await giver.begin();
  await operator.sql("select from donation where reference = 'held' for update");
  const file = stripe(
    { id: 'early' },
    { id: 'held', 'Amount Refunded': '1.00' },
    { id: 'late' },
    { id: 'gone' },
  );
  const importing = load([file], { event: 'fun-run' });
  try {
    await eventually(async () => {
      const waiting =
        "select from pg_stat_activity where wait_event_type = 'Lock' and datname = current_database()";
      expect(await giver.sql(waiting)).toHaveLength(1);
    });
    await giver.give(event, { reference: 'live' });
    await giver.give(event, { source: 'stripe', reference: 'late' });
    const gone = await giver.give(event, { source: 'stripe', reference: 'gone' });
    await giver.run('donationDelete', { id: gone.id });
    await giver.addCharity();
  } finally {
    await operator.end('rollback');
    await importing;
  }
  expect(Object.keys(await gifts(FUN_RUN)).sort()).toEqual(['early', 'held', 'late', 'live']);
  await expectPlainSums(world.api.query, giver.sql);
});

describe('a sheet of your own', () => {
  test('is read through --source and --map', async () => {
    const sheet =
      'Our gifts\n\nSlip,When,Sum,Donor,Gift Aid,Public,Status,Address\n' +
      'A,31/07/2024 6:05 pm,"£1,200",Ada Fictional,Y,yes,,1 Nowhere Lane\n' +
      'B,01/02/2024,5,Bo Fictional,,,,\nC,01/02/2024,5,,,,Cancelled,';
    const map = ['Slip=reference', 'When=receivedAt', 'Sum=amount', 'Public=showsDonor'];
    const reports = await load([sheet], { ...bank, map });
    expect(reports[0]).toMatchObject({ format: 'donations-sheet', created: 2, notGifts: 1 });
    expect(reports.text).toContain('Columns ignored: "Address"');
    expect(await gifts()).toMatchObject({
      A: {
        source: 'bank',
        amount: '1200.00',
        giftAid: '300.00',
        shownName: 'Ada Fictional',
        receivedAt: '2024-07-31T17:05:00.000Z',
      },
      B: { shownName: null, donorName: 'Bo Fictional', receivedAt: '2024-02-01T12:00:00.000Z' },
    });
  });

  test('may name a recipient on each row', async () => {
    const rows = ['A,gifted,', 'B,,fun-run', 'C,gifted,fun-run', 'D,absent,'];
    const sheet = `Ref,Charity,Event,Date,Amount\n${rows.map((row) => `${row},2024-01-01,1\n`).join('')}`;
    const [report] = await load([sheet], { ...bank, charity: undefined });
    expect(report.problems).toEqual([
      problem(4, 'Charity', 'Name one'),
      problem(5, 'Charity', 'No charity'),
    ]);
    expect([await gifts(), await gifts(FUN_RUN)].map(Object.keys)).toEqual([['A'], ['B']]);
  });

  test.each([
    ['Ref,Date,Amount\nA,2024-01-01,1', {}, 'with --source'],
    ['Ref,Amount\nA,1', bank, 'no column gives date'],
    ['Ref,Date,Amount ($)\nA,2024-01-01,1', bank, 'not in pounds'],
    ['Ref,Date,Amount,Amount\nA,2024-01-01,1,2', bank, 'could both be amount'],
    ['Ref,Date,Amount\nA,01/02/2024,1', bank, 'the day or the month first'],
    ['Ref,Date,Amount\nA,2024-01-01,$1', bank, 'not an amount in pounds'],
    ['Ref,Date,Amount\nA,2024-01-01,-1', bank, 'above zero'],
    ['Ref,Date,Amount\nA,2024-01-01,1,200', bank, 'has 4 fields'],
    ['Ref,Date,Amount,Refunded\nA,2024-01-01,1,2', bank, 'from 0 to the 1.00'],
    ['Ref,Date,Amount\nA,2024-02-30,1', bank, 'not a real date'],
    ['Ref,Date,Amount\nA,1899-01-01,1', bank, 'years 1900'],
    ['Ref,Date,Amount\nA,2024-01-01 25:00,1', bank, 'no real time'],
    [
      'ID,Date,Amount,Status\nN/A,2024-01-01,1,\nA1001,2024-01-01,1,failed',
      bank,
      'a reference of its own',
    ],
    ['Ref,Date,Amount\n1.23457E+15,2024-01-01,1', bank, 'has shortened this'],
  ])('%j is refused with its cause', async (sheet, flags, cause) => {
    const [report] = await load([sheet], flags);
    expect(report.problems).toEqual([
      expect.objectContaining({ message: expect.stringContaining(cause) }),
    ]);
    expect(await gifts()).toEqual({});
  });

  test('two gifts under one reference are not taken for one', async () => {
    const reports = await load(
      ['Ref,Date,Amount\nA,2024-01-01,1\nA,2024-01-01,1\nA,2024-02-01,1'],
      bank,
    );
    expect(reports[0].problems).toEqual([problem(4, 'Ref', 'another date')]);
    expect(reports.text).toContain('count once: 1, from line 3');
  });
});

test('an export imports back, here with no change and into a database without gifts', async () => {
  const { giver, charity, event } = world;
  const texts = [
    '=1+1',
    "'=1",
    '007',
    "'007",
    '12e34',
    '1234567890123456789',
    'N/A',
    'Anonymous',
    'a@example.org',
    'Zoë;\t"\\N"\r\n  two',
  ];
  for (const [at, words] of texts.entries()) {
    const gift = await giver.give([charity, event, event.charities[0]][at % 3], {
      source: words,
      reference: words,
      donorName: words,
      message: words,
      receivedAt: `2024-10-27T0${at % 2}:30:00.${at}01Z`,
      showsDonor: at % 2 === 0,
      isGiftAided: at % 4 === 0,
    });
    if (at === 1) await giver.run('donationRefund', { id: gift.id, total: '2.01' });
  }
  await giver.run('donationAnonymise', {
    id: (await giver.give(charity, { donorName: 'Ada' })).id,
  });
  const state = async () => valuesOf(await giver.sql('select * from donation order by id'));
  const [before, csv] = [await state(), await exported()];
  expect(csv).toContain(
    "'=1+1,'=1+1,gifted,,2024-10-27T00:30:00.001Z,10.00,0.00,yes,'=1+1,'=1+1,yes,no",
  );
  expect(csv).toContain("'007,'007,");

  const asItIs = { charity: undefined };
  expect(countsOf(await load([csv], asItIs))).toEqual(['0/0/11/0']);
  expect((await load([csv]))[0].problems).toEqual([problem(null, null, 'leave out --charity')]);
  await world.empty();
  expect(countsOf(await load([csv], asItIs))).toEqual(['11/0/0/0']);
  expect(await state()).toEqual(before);
});

test('an export finds its charities under other ids', async () => {
  await load([stripe({})]);
  const csv = (await exported()).replace(world.charity.id, world.event.charities[0].id);
  await world.empty();
  await load([csv], { charity: undefined });
  expect(await each('amount')).toEqual({ ch_1: '10.00' });
});

test('an export that has a gift as anonymised makes it so', async () => {
  await load([stripe({})]);
  await world.giver.run('donationAnonymise', { id: (await each('id')).ch_1 });
  const csv = await exported();
  await world.empty();
  await load([stripe({})]);
  expect(countsOf(await load([csv], { charity: undefined }))).toEqual(['0/1/0/0']);
  expect((await gifts()).ch_1).toMatchObject({ donorName: null, isAnonymised: true });
});
