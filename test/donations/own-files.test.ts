import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { useGiftFiles } from '../support/gift-files.js';
import { countsOf, problem } from '../support/importing.js';

const world = useGiftFiles();
const { total, each } = world;
const load = (files: string[], flags = {}) => world.load(files, { source: 'bank', ...flags });
const csv = (...lines: string[]) => lines.join('\n');

/** Gifts of 10, 20 and 40, with one more cell each. */
const three = (heading: string, ...cells: string[]) =>
  csv(
    `Gift ID,Date of gift,Gift value,${heading}`,
    ...cells.map((cell, at) => `G${at},2024-05-1${at},${10 * 2 ** at},${cell}`),
  );

describe('a column that could change a sum', () => {
  test.each([
    ['Donation status', 'completed', 'failed', 'pending', '1 gifts, 10.00'],
    ['payment_state', 'paid_out', 'CANCELLED', 'charged_back', '2 gifts, 10.00'],
    ['Status', 'Received', 'Not paid', 'Unsuccessful', '1 gifts, 10.00'],
    ['Outcome', 'Success', 'Declined', 'Refunded', '2 gifts, 10.00'],
    ['Paid?', 'Yes', 'No', 'No', '1 gifts, 10.00'],
    ['Cancelled', '', 'Y', 'TRUE', '1 gifts, 10.00'],
    ['Refund amount', '0.00', '5.00', '40.00', '3 gifts, 25.00'],
    ['Is refunded', 'false', 'true', 'yes', '3 gifts, 10.00'],
    ['Type', 'Donation', 'Ticket', 'Pledge', '1 gifts, 10.00'],
    ['Gift Aid status', 'pending', 'failed', 'claimed', '3 gifts, 70.00'],
    ['State', 'Kent', 'Fife', 'Powys', '3 gifts, 70.00'],
    ['Net amount', '9.50', '19.00', '38.00', '3 gifts, 70.00'],
    ['Refund date', '', '', '', '3 gifts, 70.00'],
  ])('"%s" is read, or does no harm', async (heading, one, two, last, expected) => {
    expect((await load([three(heading, one, two, last)]))[0].problems).toEqual([]);
    expect(await total()).toBe(expected);
  });

  test.each([
    ['Bank status code', 'A', 'R', 'status'],
    ['Notes', 'By post', 'Bounced', 'status'],
    ['Refund date', '', '2024-06-01', 'refunded'],
    ['Failure reason', '', 'No funds', 'failed'],
    ['Taken in', 'GBP', 'EUR', 'currency'],
    ['Amount pledged', '10', '25', 'amount'],
    ['Entry', 'Gift', 'Debit', 'direction'],
  ])('"%s" refuses the file until --map settles it', async (heading, one, two, field) => {
    const file = three(heading, one, two);
    expect((await load([file]))[0].problems).toMatchObject([
      { column: heading, message: expect.stringContaining(`--map '${heading}=${field}'`) },
    ]);
    expect(await total()).toBe('0 gifts, 0.00');
    await load([file], { map: [`${heading}=ignore`] });
    expect(await total()).toBe('2 gifts, 30.00');
  });

  test('is watched beyond the sampled rows', async () => {
    const rows = Array.from({ length: 300 }, (_, at) => `G${at},2024-05-10,1,`);
    const [report] = await load([
      csv('ID,Date,Amount,Refund date', ...rows, 'G300,2024-05-10,1,2024-06-01'),
    ]);
    expect(report.problems).toEqual([problem(302, 'Refund date', 'may change the sum')]);
    expect(await total()).toBe('0 gifts, 0.00');
  });

  test('a status that is not known is no gift until --gift-types names it', async () => {
    const file = three('Status', 'paid', 'Thanked', 'Partly refunded');
    expect((await load([file]))[0].problems).toEqual([
      problem(3, 'Status', '--gift-types'),
      problem(4, 'Status', 'how much'),
    ]);
    await load([file], { giftTypes: 'thanked' });
    expect(await total()).toBe('2 gifts, 30.00');
  });

  test('a stored gift that a file shows to have failed is named', async () => {
    await load([three('Status', 'paid', 'paid')]);
    const [report] = await load([three('Status', 'paid', 'failed')]);
    expect(report.problems).toEqual([problem(3, null, '"G1" was not received')]);
  });
});

describe('a bank statement', () => {
  test.each([
    [
      'Date,Type,Description,Paid out,Paid in,Balance',
      '14 May 2024,CR,A FICTIONAL,,15.00,115.00',
      '15 May 2024,BP,Hall,30.00,,85.00',
    ],
    [
      'Transaction Date,Sort Code,Transaction Description,Debit Amount,Credit Amount',
      '14/05/2024,00-00-00,A FICTIONAL,0.00,15.00',
      '15/05/2024,00-00-00,Hall,30.00,0.00',
    ],
    [
      'Date,Details,Withdrawals,Deposits',
      '14-May-24,A FICTIONAL,,£15.00',
      '15-May-24,Hall,£30.00,',
    ],
    ['Date,Details,In (£),Out (£)', '14/05/2024,A FICTIONAL,15,', '15/05/2024,Hall,,30'],
    [
      'Date,Type,Description,Value,Balance,Account Name',
      '14/05/2024,BAC,A FICTIONAL,15.00,115.00,Ours',
      '15/05/2024,D/D,Hall,-30.00,85.00,Ours',
    ],
    [
      'Number,Date,Account,Amount,Subcategory,Memo',
      ',14/05/2024,1,+15.00,Counter Credit,A FICTIONAL',
      ',15/05/2024,1,-30.00,Debit,Hall',
    ],
    ['Date,Narrative,Amount,Dr/Cr', '14/05/2024,A FICTIONAL,15.00,CR', '15/05/2024,Hall,30.00,DR'],
    [
      'Date,Narrative,Amount,Type',
      '14/05/2024,A FICTIONAL,15.00,Credit',
      '15/05/2024,Hall,30.00,Debit',
    ],
    ['Date,Narrative,Amount', '14/05/2024,A FICTIONAL,15.00 CR', '15/05/2024,Hall,30.00 DR'],
    [
      'Date,Description,Amount,Balance',
      '14/05/2024,A FICTIONAL,15.00,115.00',
      '14/05/2024,Balance carried forward,115.00,',
    ],
    [
      'Type,Started Date,Completed Date,Description,Amount,Fee,Currency,State,Balance',
      'TOPUP,2024-05-14 10:00:00,2024-05-14 10:00:01,A FICTIONAL,15,0,GBP,COMPLETED,115',
      'TOPUP,2024-05-15 10:00:00,,B,30,0,GBP,PENDING,',
    ],
    [
      'Transaction ID,Date,Name,Amount,Local amount,Local currency,Money Out,Money In',
      'tx_01,14/05/2024,A Fictional,15.00,17.00,EUR,,15.00',
      'tx_02,15/05/2024,Hall,-30.00,-30.00,GBP,-30.00,',
    ],
    [
      'Title,First name,Last name,Postcode,Donation date,Amount',
      'Ms,Ada,Fictional,ZZ1 1ZZ,14/05/24,15.00',
      '',
    ],
  ])('headed %s gives its money in, once', async (...lines) => {
    for (const created of [1, 0]) {
      expect((await load([csv(...lines)]))[0]).toMatchObject({
        created,
        net: '15.00',
        problems: [],
      });
    }
    expect(await total()).toBe('1 gifts, 15.00');
  });

  test.each([
    ['14/05/2024,SO,Ada,15.00,115.00', '15/05/2024,DD,Hall,30.00,85.00'],
    ['15/05/2024,DD,Hall,30.00,85.00', '14/05/2024,SO,Ada,15.00,115.00'],
  ])('whose money out has no sign is refused (%#)', async (...rows) => {
    const [report] = await load([csv('Date,Type,Details,Amount,Balance', ...rows)]);
    expect(report.problems).toMatchObject([{ message: expect.stringContaining('balance falls') }]);
  });

  test('a book of receipts and payments is read once --map names its column', async () => {
    const file = csv(
      'Date,Type,Details,Amount',
      '14/05/2024,Receipt,Ada,15',
      '15/05/2024,Payment,Hall,30',
    );
    expect((await load([file]))[0].problems).toEqual([
      problem(3, 'Type', "--map 'Type=direction'"),
    ]);
    await load([file], { map: ['Type=direction'] });
    expect(await total()).toBe('1 gifts, 15.00');
  });

  test('a refund in a list that is no account is not taken for money out', async () => {
    const [report] = await load([csv('Date,Type,Name,Amount', '14/05/2024,Refund,Ada,-15')]);
    expect(report.problems).toEqual([problem(2, 'Type', 'names no gift')]);
  });

  test('a row that has lost its amount is an error', async () => {
    const [report] = await load([
      csv('Date,Details,Paid out,Paid in', '14/05/2024,Ada,,', '14/05/2024,Rate,0.00,0.00'),
    ]);
    expect(report.problems).toEqual([problem(2, 'Paid in', 'empty')]);
  });

  const statement = (...rows: string[]) => csv('Date,Counter Party,Reference,Amount', ...rows);
  const ROWS = [
    '13/04/2024,Ada Fictional,MONTHLY,5.00',
    '20/04/2024,Bo Fictional,THANKS,20.00',
    '20/04/2024,Cy Fictional,THANKS,20.00',
    '21/04/2024,Bo Fictional,MEM0042,100.00',
    '21/04/2024,Bo Fictional,MEM0042,100.00',
    '13/05/2024,Ada Fictional,MONTHLY,5.00',
    '21/05/2024,Bo Fictional,MEM0042,100.00',
  ];
  /** As release 0.2.0 stored it: under the payer's words, and with no name. */
  const storeOld = (reference: string, day: string, amount: string) =>
    world.giver.give(world.charity, {
      source: 'bank',
      reference,
      amount,
      receivedAt: `${day}T11:00:00Z`,
    });

  test('counts each gift once, in any overlap and order, beside what 0.2.0 stored', async () => {
    const spans = [
      [0, 3],
      [1, 5],
      [3, 7],
      [5, 6],
      [6, 7],
      [0, 2],
      [3, 4],
    ];
    const files = spans.map(([from, to], at) => {
      const rows = ROWS.slice(from, to);
      return statement(...(at % 2 ? rows.toReversed() : rows));
    });
    const orders = fc.shuffledSubarray(files, { minLength: files.length });
    await fc.assert(
      fc.asyncProperty(
        orders,
        fc.integer({ min: 1, max: 7 }),
        fc.boolean(),
        async (order, size, isOld) => {
          await world.empty();
          if (isOld) {
            await storeOld('MONTHLY', '2024-04-13', '5.00');
            await storeOld('THANKS', '2024-04-20', '20.00');
            await storeOld('MEM0042', '2024-05-21', '100.00');
          }
          for (let at = 0; at < order.length; at += size) await load(order.slice(at, at + size));
          expect(await total()).toBe('7 gifts, 350.00');
        },
      ),
      {
        seed: 20,
        numRuns: 6,
        examples: [
          [files, 1, true],
          [files, 7, true],
        ],
      },
    );
  });

  test('says how its gifts are known, and keeps no name in a key', async () => {
    const { text } = await load([statement(ROWS[3]!, ROWS[4]!)]);
    expect(text).toContain(
      '"Reference" holds payers\' own words and no ids, so each gift has a key made',
    );
    // Stored gifts have these keys, so they must never change.
    expect(Object.keys(await each('amount')).sort()).toEqual([
      'row:2024-04-21:100.00:097b9826dd1e',
      'row:2024-04-21:100.00:097b9826dd1e#2',
    ]);
    expect((await load([three('Donor', 'Ada')])).text).toContain('by its id in "Gift ID"');
  });

  test("takes its own ids before the payer's words, under which 0.2.0 stored a gift", async () => {
    await storeOld('THANKS', '2024-04-20', '20.00');
    const file = csv(
      'Transaction ID,Date,Counter Party,Reference,Amount',
      `T1,${ROWS[1]}`,
      `T2,${ROWS[2]}`,
    );
    expect(countsOf(await load([file]))).toEqual(['1/0/1/0']);
    expect(countsOf(await load([file]))).toEqual(['0/0/2/0']);
    expect(Object.keys(await each('amount')).sort()).toEqual(['T2', 'THANKS']);
  });

  test('a gift that was deleted stays so', async () => {
    await load([statement(...ROWS)]);
    await world.giver.run('donationDelete', { id: Object.values(await each('id'))[0] });
    expect(countsOf(await load([statement(...ROWS)]))).toEqual(['0/0/7/0']);
  });

  test('a payer in other words is told of', async () => {
    await load([statement(ROWS[0]!)]);
    const { text } = await load([statement(ROWS[0]!.replace('Ada', 'A'))]);
    expect(text).toContain('may be the same in other words: 1');
  });
});

describe('a reference', () => {
  const sheet = (...rows: string[]) => csv('Date,Ref,Amount', ...rows);
  const [withIds, withWords] = [
    sheet('2024-04-13,R17,5'),
    sheet('2024-04-13,R17,5', '2024-04-14,cash box,7'),
  ];

  test.each([[[[withIds], [withWords]]], [[[withWords], [withIds]]], [[[withWords, withIds]]]])(
    'that is an id in one file and among words in another is one gift (%#)',
    async (imports) => {
      for (const files of [...imports, ...imports]) await load(files);
      expect(await total()).toBe('2 gifts, 12.00');
    },
  );

  test('that returns on another day is never unchanged without a word', async () => {
    const later = sheet('2024-05-13,R17,5');
    const advice = [problem(2, 'Ref', "--map 'Ref=payerReference'")];
    expect((await load([withIds, later]))[1].problems).toEqual(advice);
    expect((await load([later]))[0].problems).toEqual(advice);
    await load([withIds, later], { map: ['Ref=payerReference'] });
    expect(await total()).toBe('2 gifts, 10.00');

    const sure = three('Donor', 'Ada');
    await load([sure]);
    expect((await load([sure.replace('05-10', '06-10')])).text).toContain('under another day');
  });
});

test('a day in the future is skipped', async () => {
  const soon = new Date(Date.now() + 2 * 86_400_000).toISOString();
  const [report] = await load([
    csv('Ref,Date,Amount', 'A,25/12/2071,1', `B,${soon},1`, `C,${new Date().toISOString()},1`),
  ]);
  expect(report.problems).toEqual([problem(2, 'Date', 'future'), problem(3, 'Date', 'future')]);
  expect(report.created).toBe(1);
});

test('a name that was withheld is no name', async () => {
  const names = [
    'Not shared by donor,Not shared by donor',
    'Name,Withheld',
    'REDACTED,',
    'Not provided,N/A',
    'Ada,Guest',
  ];
  await load([three('First name,Last name', ...names)]);
  expect(await each('donorName')).toEqual({
    G0: null,
    G1: null,
    G2: null,
    G3: null,
    G4: 'Ada Guest',
  });
});

test('a dry run gives the sums of the real run', async () => {
  await load([three('Refunded', '0')]);
  const file = three('Refunded', '1.50', '', '40');
  for (const dryRun of [true, false]) {
    const reports = await load([file], { dryRun });
    expect(reports[0]).toMatchObject({ gifts: 3, gross: '70.00', refunds: '41.50', net: '28.50' });
    expect(reports.text).toContain(
      'In this file: 3 gifts, £70.00 gross, £41.50 of refunds, £28.50 net.',
    );
    expect(reports.text).toContain(
      'New here: 2 gifts, £60.00 gross, £41.50 of refunds, £18.50 net.',
    );
  }
  expect(await total()).toBe('3 gifts, 28.50');
});
