import { describe, expect, test } from '@jest/globals';
import writeWorkbook from 'write-excel-file/node';
import { zipOf } from '../support/extracts.js';
import {
  caf,
  enthuse,
  justGiving,
  openCollective,
  payPal,
  payPalRefund,
  stripe,
  useGiftFiles,
} from '../support/gift-files.js';
import { countsOf, problem } from '../support/importing.js';

const world = useGiftFiles();
const { load, gifts, each, total } = world;

test.each([
  ['stripe-payments', stripe, 'stripe', 'ch_1', '2024-06-07T02:38:54.000Z'],
  ['paypal-activity', payPal, 'paypal', 'PP1', '2024-06-24T23:30:00.000Z'],
  ['justgiving', justGiving, 'justgiving', '901', '2025-11-04T12:00:00.000Z'],
  ['enthuse', enthuse, 'enthuse', 'py_1', '2025-07-03T23:23:00.000Z'],
  ['caf-donate', caf, 'caf', 'C1', '2025-02-03T12:00:00.000Z'],
  ['open-collective', openCollective, 'opencollective', '12e45678', '2024-06-07T02:38:54.000Z'],
])(
  '%s is read once, with no address and no donor shown',
  async (format, file, source, reference, receivedAt) => {
    expect([...(await load([file({})]))]).toMatchObject([{ format, created: 1, problems: [] }]);
    expect(countsOf(await load([file({})]))).toEqual(['0/0/1/0']);
    const donor = { donorName: 'Ada Fictional', shownName: null, showsDonor: false, message: null };
    expect(await gifts()).toEqual({
      [reference]: expect.objectContaining({ source, amount: '10.00', receivedAt, ...donor }),
    });
    expect(JSON.stringify(await world.giver.sql('table donation'))).not.toMatch(/@|Nowhere/);
  },
);

describe('Stripe', () => {
  test('a later export raises a refund, and an earlier one does not lower it', async () => {
    const part = stripe({ Status: 'Partially refunded', 'Amount Refunded': '4.00' });
    expect(countsOf(await load([stripe({})]))).toEqual(['1/0/0/0']);
    expect(countsOf(await load([part]))).toEqual(['0/1/0/0']);
    expect(countsOf(await load([stripe({})]))).toEqual(['0/0/1/0']);
    expect(await each('refunded')).toEqual({ ch_1: '4.00' });
    await load([stripe({ Status: 'Refunded', 'Amount Refunded': undefined })]);
    expect(await each('refunded')).toEqual({ ch_1: '10.00' });
  });

  test('failed and test rows are counted as no gifts', async () => {
    const reports = await load([
      stripe(
        { Status: 'succeeded' },
        { id: '', Status: 'Failed', Currency: 'usd' },
        { id: 'ch_3', Mode: 'Test' },
      ),
    ]);
    expect(reports[0]).toMatchObject({ read: 3, created: 1, skipped: 0, notGifts: 2 });
    expect(reports.text).toContain('no gifts: 2 (Status "Failed": 1; Mode "Test": 1)');
  });

  test('decimal commas are read, and a converted amount never is', async () => {
    const [report] = await load([
      stripe(
        { Amount: '1.120,50', 'Amount Refunded': '0,50' },
        { id: 'ch_2', Currency: 'usd', 'Converted Currency': 'gbp' },
      ),
    ]);
    expect(report.problems).toEqual([problem(3, 'Currency', '"usd", and only pounds')]);
    expect(Object.values(await gifts())).toMatchObject([{ amount: '1120.50', refunded: '0.50' }]);
  });

  test('an e-mail address given as a name is left out', async () => {
    await load([stripe({ 'Card Name': 'ada@example.org' })]);
    expect(await each('donorName')).toEqual({ ch_1: null });
  });

  test('columns go by heading, and one that tells gifts apart is required', async () => {
    const file =
      'Status,Currency,Amount,Created (UTC),id\nPaid,gbp,3,2024-01-01 00:00,ch_9\nPaid,gbp,3';
    expect((await load([file]))[0].problems).toEqual([problem(3, null, 'has 3 fields')]);
    expect(await each('amount')).toEqual({ ch_9: '3.00' });
    const [report] = await load([stripe({ Status: undefined })]);
    expect(report.problems).toEqual([problem(1, null, 'needs the column "Status"')]);
  });

  test('--map adds Gift Aid, but shows no donor, and --source renames nothing', async () => {
    const file = stripe({ 'aid (metadata)': 'true' });
    const [report] = await load([file], { map: ['aid (metadata)=showsDonor'] });
    expect(report.problems).toEqual([problem(1, 'aid (metadata)', 'never shown')]);
    await load([file], { map: ['aid (metadata)=giftAid'], source: 'other' });
    expect((await gifts()).ch_1).toMatchObject({ giftAid: '2.50', source: 'stripe' });
  });
});

describe('PayPal', () => {
  const row = (id: string, facts = {}) => ({ 'Transaction ID': id, ...facts });

  test('only completed gifts that came in are taken', async () => {
    const file = payPal(
      row('A', { Type: 'Donation Payment ', Gross: '1,120.00' }),
      row('B', { Type: 'Subscription Payment', 'Reference Txn ID': 'I-ABC' }),
      row('C', { Type: 'Subscription Payment', Gross: '-5.00' }),
      row('D', { Type: 'Express Checkout Payment', Gross: '-5.00' }),
      row('E', { Type: 'General Withdrawal', Gross: '-5.00' }),
      row('F', { Type: 'General Currency Conversion', Currency: 'USD' }),
      row('G', { Status: 'Pending' }),
      row('H', { Type: 'Payment Refund', 'Reference Txn ID': 'A' }),
      row('I', { Type: 'Website Payment' }),
    );
    expect((await load([file]))[0]).toMatchObject({ created: 2, notGifts: 7, problems: [] });
    expect(await each('amount')).toEqual({ A: '1120.00', B: '10.00' });
    expect(await each('refunded')).toEqual({ A: '0.00', B: '0.00' });
    await load([file], { giftTypes: 'Website Payment, Express Checkout Payment' });
    expect(Object.keys(await gifts()).sort()).toEqual(['A', 'B', 'I']);
  });

  test('refund rows add up, each once, before or after their gift and in any file', async () => {
    const [first, second] = [payPalRefund('R1', 'PP1', '3.00'), payPalRefund('R2', 'PP1', '4.00')];
    expect((await load([payPal(first)])).text).toContain('a gift that is not here');
    await load([payPal({})]);
    expect(await each('refunded')).toEqual({ PP1: '3.00' });
    expect(countsOf(await load([payPal(second)]))).toEqual(['0/1/0/0']);
    expect(countsOf(await load([payPal(second, first, {})]))).toEqual(['0/0/3/0']);
    expect(await each('refunded')).toEqual({ PP1: '7.00' });
    await load([payPal(payPalRefund('R3', 'PP1', '9.00'))]);
    expect(await each('refunded')).toEqual({ PP1: '10.00' });
  });

  test('a refund that names a subscription, or nothing, is skipped', async () => {
    const file = payPal(payPalRefund('R1', 'I-ABC', '3.00'), payPalRefund('R2', '', '3.00'));
    expect((await load([file]))[0].problems).toEqual([
      problem(2, 'Reference Txn ID', 'names a subscription'),
      problem(3, 'Transaction ID', 'names no gift'),
    ]);
  });

  test('the order of day and month comes from the file, a flag, or not at all', async () => {
    const doubtful = row('A', { Date: '03/04/2024', Time: '20:00:00', TimeZone: 'PST' });
    const [refused] = await load([payPal(doubtful)]);
    expect(refused.problems).toEqual([problem(2, 'Date', 'the day or the month first')]);
    const [mixed] = await load([payPal(doubtful, {}, row('B', { Date: '06/25/2024' }))]);
    expect(mixed.problems).toEqual([problem(4, 'Date', 'cannot have the day first')]);
    expect(await gifts()).toEqual({});

    await load([payPal(doubtful, row('B', { Date: '06/25/2024', Type: 'General Withdrawal' }))]);
    await load([payPal({ ...doubtful, ...row('C') })], { dateOrder: 'day-first' });
    expect(await each('receivedAt')).toEqual({
      A: '2024-03-05T04:00:00.000Z',
      C: '2024-04-04T04:00:00.000Z',
    });
  });

  test('a retyped status is read, and an unknown one is an error', async () => {
    const file = payPal(
      { Status: 'Completed.' },
      row('B', { Status: 'Ｃompleted' }),
      row('C', { Status: 'Terminé' }),
    );
    const [report] = await load([file]);
    expect(report).toMatchObject({ created: 2, problems: [problem(4, 'Status', 'does not say')] });
  });

  test('a zone that could be several is refused', async () => {
    const [report] = await load([payPal({ TimeZone: 'IST' }, row('B', { TimeZone: 'GMT+05:30' }))]);
    expect(report.problems).toEqual([problem(2, 'TimeZone', 'no one time zone')]);
    expect(await each('receivedAt')).toEqual({ B: '2024-06-24T19:00:00.000Z' });
  });

  test('a zip of several is read, with spaces before the headings', async () => {
    const older = payPal({}).replace(/^.*/, (headings) => headings.replaceAll(',', ', '));
    const zip = await zipOf({ 'a.CSV': payPal(payPalRefund('R', 'PP1', '1.00')), 'b.CSV': older });
    expect(countsOf(await load([zip]))).toEqual(['0/0/1/0', '1/0/0/0']);
    expect(await each('refunded')).toEqual({ PP1: '1.00' });
  });
});

describe('JustGiving', () => {
  test('gifts share a payout, and Anonymous is no name', async () => {
    const anonymous = { 'Donor FirstName': 'Anonymous', 'Donor LastName': 'Anonymous' };
    await load([justGiving({}, { 'Donation Ref': '902', ...anonymous })]);
    expect(await each('donorName')).toEqual({ 901: 'Ada Fictional', 902: null });
  });

  test('the Gift Aid report makes no gift, and marks those of the other report', async () => {
    const aid = (ref: string) =>
      justGiving({ 'Donation Ref': ref, 'Gross Gift Aid Payable': '2.50' });
    const [report] = await load([aid('901')], { charity: undefined });
    expect(report).toMatchObject({ format: 'justgiving-gift-aid', created: 0, notGifts: 1 });
    await load([justGiving({}, { 'Donation Ref': '902' }, { 'Donation Ref': '903' })]);
    await load([aid('902')]);
    expect(await each('giftAid')).toEqual({ 901: '2.50', 902: '2.50', 903: '0.00' });
  });

  test('a workbook keeps its numbers and times', async () => {
    const time = {
      value: new Date('2025-11-04T18:30:00Z'),
      type: Date,
      format: 'dd/mm/yyyy hh:mm',
    };
    const headings = ['Donor FirstName', 'Donation Ref', 'Donation Date', 'Donation Amount'];
    const workbook = writeWorkbook([headings, ['Ada', 989777889, time, 12.5]] as any);
    await load([await workbook.toBuffer()]);
    expect(await gifts()).toMatchObject({
      989777889: { amount: '12.50', receivedAt: '2025-11-04T18:30:00.000Z' },
    });
  });

  test('a file that was saved again with the month first is refused', async () => {
    const [report] = await load([
      justGiving({}, { 'Donation Ref': '2', 'Donation Date': '11/25/2025' }),
    ]);
    expect(report.problems).toEqual([problem(3, 'Donation Date', 'cannot have the day first')]);
    expect(await gifts()).toEqual({});
  });
});

test('Enthuse: Gift Aid is an amount, registrations are no gifts, and Anonymous is no name', async () => {
  const [report] = await load([
    enthuse(
      { 'Gift Aid': '2.50' },
      { 'Payment ID': 'py_2', 'First Name': 'Anonymous', 'Last Name': 'Fictional' },
      { 'Payment ID': 'py_3', 'Payment Type': 'Event Registration' },
      { 'Payment ID': 'py_4', Source: 'Events', 'Payment Type': 'Card' },
    ),
  ]);
  expect(report).toMatchObject({ created: 2, notGifts: 2 });
  expect(await each('giftAid')).toEqual({ py_1: '2.50', py_2: '0.00' });
  expect(await each('donorName')).toEqual({ py_1: 'Ada Fictional', py_2: null });
});

test('CAF: the gross amount is not the gift, and only what is paid counts', async () => {
  await load([
    caf(
      {},
      { DonationReference: 'C2', DonationTaxEffective: 'Non Tax Effective' },
      { DonationReference: 'C3', DonationStatus: 'failed' },
    ),
  ]);
  expect(await each('amount')).toEqual({ C1: '10.00', C2: '10.00' });
  expect(await each('giftAid')).toEqual({ C1: '2.50', C2: '0.00' });
});

test('Open Collective: contributions in are gifts, a refund names its gift, and texts may change', async () => {
  const refund = {
    shortId: 'r1',
    type: 'DEBIT',
    isRefund: 'REFUND',
    shortRefundId: '12e45678',
    amount: '-10',
  };
  const [report] = await load([
    openCollective(
      refund,
      {},
      { shortId: 'a', kind: 'HOST_FEE', isRefund: 'REFUND', shortRefundId: 'x' },
      { shortId: 'b', kind: 'ADDED_FUNDS' },
      { shortId: 'c', type: 'DEBIT', amount: '-5' },
      { shortId: 'd', isRefund: 'true', shortRefundId: 'c' },
      { shortId: 'e', isRefund: 'false', isRefunded: 'REFUNDED' },
    ),
  ]);
  expect(report).toMatchObject({ created: 2, notGifts: 5, problems: [] });
  const renamed = openCollective({ oppositeAccountName: 'A. Fictional', description: 'Other' });
  expect(countsOf(await load([renamed]))).toEqual(['0/0/1/0']);
  expect(await each('refunded')).toEqual({ '12e45678': '10.00', e: '10.00' });
});

describe("a platform's other reports", () => {
  const balance = (refunded: string) =>
    'id,Type,Source,Amount,Fee,Net,Currency,Created (UTC)\n' +
    'txn_a,charge,ch_3AbcdeFghijKlmno0one,40.00,1.00,39.00,gbp,2024-06-07 02:38\n' +
    `txn_b,refund,${refunded},-15.00,0.00,-15.00,gbp,2024-06-08 09:00\n` +
    'txn_c,payout,po_a,-24.00,0.00,-24.00,gbp,2024-06-09 01:00';
  const payments = stripe({ id: 'ch_3AbcdeFghijKlmno0one', Amount: '40', 'Amount Refunded': '15' });

  test.each(['re_3AbcdeFghijKlmno0two', 'ch_3AbcdeFghijKlmno0one'])(
    "Stripe's balance with a refund from %s counts once beside its payments",
    async (source) => {
      for (const file of [balance(source), payments, balance(source)]) {
        expect((await load([file]))[0].problems).toEqual([]);
        expect(await total()).toBe('1 gifts, 25.00');
      }
    },
  );

  test("Stripe's itemised balance names each refund's payment", async () => {
    await load([
      'balance_transaction_id,created_utc,currency,gross,fee,net,reporting_category,source_id,charge_id\n' +
        'txn_a,2024-06-07 02:38:00,gbp,40.00,1.00,39.00,charge,ch_a,ch_a\n' +
        'txn_b,2024-06-08 02:38:00,gbp,-15.00,0,-15.00,refund,re_z,ch_a',
    ]);
    expect(await total()).toBe('1 gifts, 25.00');
  });

  test.each([
    [balance('re_other'), "Download Stripe's export of Payments"],
    ['id,Type,Amount,Net,Currency,Created (UTC)\ntxn_a,charge,4,3,gbp,2024-06-07', 'of Payments'],
    [payPal({ 'Transaction ID': undefined }), "Download PayPal's Activity"],
  ])('one that could miscount names the export to download (%#)', async (file, advice) => {
    expect((await load([file]))[0].problems).toMatchObject([
      { message: expect.stringContaining(advice) },
    ]);
    expect(await total()).toBe('0 gifts, 0.00');
  });

  test('a dispute that was lost is a refund', async () => {
    const disputed = (id: string, status: string) => ({
      id,
      'Disputed Amount': '10.00',
      'Dispute Status': status,
    });
    await load([stripe(disputed('ch_1', 'lost'), disputed('ch_2', 'won'))]);
    expect(await total()).toBe('2 gifts, 10.00');
  });

  test("PayPal's statement has the ids of its activity", async () => {
    const described = { Type: undefined, Status: undefined, Description: 'Donation Payment' };
    const refund = { ...payPalRefund('R', 'PP1', '4.00'), Description: 'Payment Refund' };
    const statement = payPal(described, refund).replace('TimeZone', 'Time Zone');
    const reports = await load([statement, payPal({})]);
    expect(reports).toMatchObject({
      0: { format: 'paypal-statement', created: 1 },
      1: { created: 0 },
    });
    expect(await total()).toBe('1 gifts, 6.00');
  });

  test.each([
    payPal({ Type: 'General Withdrawal', Gross: '-5.00' }),
    payPal({}).split('\n')[0]!,
    'Date,Time,TimeZone,Name,Type,Status,Currency,Amount,Receipt ID,Balance\n' +
      '01/02/2024,10:00:00,GMT,A Shop,Express Checkout Payment,Completed,GBP,-5.00,,0.00',
  ])('a PayPal download with no gift says so (%#)', async (file) => {
    const reports = await load([file]);
    expect(reports[0]).toMatchObject({ format: 'paypal-activity', problems: [] });
    expect(reports.text).toContain('holds no gift');
  });

  test('a report that was once read as a sheet of your own is not counted again', async () => {
    const receivedAt = '2024-06-25T12:00:00Z';
    await world.giver.give(world.charity, { source: 'pp', reference: 'PP1', receivedAt });
    await load([payPal({}, payPalRefund('R', 'PP1', '4.00'))], { source: 'pp' });
    expect(await total()).toBe('1 gifts, 6.00');
  });

  test("a giving site's status and refund are read, and its page's status is not", async () => {
    const row = (id: string, status: string, refund = '') => ({
      'Donation Ref': id,
      'Payment Status': status,
      'Refund Amount': refund,
      'Page Status': 'Cancelled',
    });
    await load([justGiving(row('1', 'Accepted', '3'), row('2', 'Failed'), row('3', 'Refunded'))]);
    expect(await total()).toBe('2 gifts, 7.00');
  });
});

describe("Open Collective's newer columns", () => {
  const file = (id: string, amount: string, ...rows: string[]) =>
    [
      `datetime,${id},type,kind,${amount},currency,isReverse,isReversed,reverseLegacyId`,
      ...rows,
    ].join('\n');
  const reversal = (id: string) =>
    `2024-06-09T10:00:00,${id},DEBIT,CONTRIBUTION,-30,GBP,REVERSE,,702`;
  const reversed = (id: string) =>
    `2024-06-08T10:00:00,${id},CREDIT,CONTRIBUTION,30,GBP,,REVERSED,703`;
  const kept = (id: string) => `2024-06-07T10:00:00,${id},CREDIT,CONTRIBUTION,8,GBP,,,`;
  const byNumber = file('legacyId', 'netAmount', reversal('703'), reversed('702'), kept('701'));
  const byShortId = file(
    'shortId',
    'amount',
    reversal('aaaa0003'),
    reversed('aaaa0002'),
    kept('aaaa0001'),
  );

  test.each([
    ['shortId', byShortId, byNumber],
    ['legacyId', byNumber, byShortId],
  ])(
    'are read by %s, and the same days under the other id are refused',
    async (id, first, other) => {
      for (let times = 0; times < 2; times++) expect((await load([first]))[0].problems).toEqual([]);
      expect((await load([other]))[0].problems).toEqual([problem(3, null, `with "${id}"`)]);
      expect(await total()).toBe('2 gifts, 8.00');
      await world.empty();
      await load([first, other]);
      expect(await total()).toBe('2 gifts, 8.00');
    },
  );

  test('a number that a program wrote as 701.0 is the same id', async () => {
    await load(['701', '701.0'].map((id) => file('legacyId', 'amount', kept(id))));
    expect(await total()).toBe('1 gifts, 8.00');
  });

  test('a reversal that cannot find its gift is an error', async () => {
    const [report] = await load([file('shortId', 'amount', reversal('aaaa0003'))]);
    expect(report.problems).toEqual([problem(2, null, 'do not name their gifts')]);
  });

  test("a net amount gains the processor's fee", async () => {
    await load([
      openCollective({ amount: undefined, netAmount: '9.41', paymentProcessorFee: '-0.59' }),
    ]);
    expect(await total()).toBe('1 gifts, 10.00');
  });
});
