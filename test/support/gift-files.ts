import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach } from '@jest/globals';
import { stringify } from 'csv-stringify/sync';
import { builtInFeatures } from '../../src/features/index.js';
import { recogniseFiles } from '../../src/transfer/import/recognise.js';
import { runImport } from '../../src/transfer/import/run-import.js';
import { toJson, toText } from '../../src/transfer/import/summary.js';
import { startApi, type TestApi } from './api.js';
import { giverOf } from './giving.js';

/** A layout's usual row, and a file of rows that each differ from it. All donors are fictional. */
function layout(usual: Record<string, string>) {
  return (...rows: Record<string, string | undefined>[]) =>
    stringify(
      rows.map((row) => ({ ...usual, ...row })),
      {
        header: true,
        columns: Object.entries({ ...usual, ...rows[0] }).flatMap(([heading, value]) =>
          value === undefined ? [] : { key: heading },
        ),
      },
    );
}

export const stripe = layout({
  id: 'ch_1',
  'Created date (UTC)': '2024-06-07 02:38:54',
  Amount: '10.00',
  'Amount Refunded': '0.00',
  Currency: 'gbp',
  'Converted Amount': '11.70',
  'Converted Currency': 'eur',
  Mode: 'Live',
  Status: 'Paid',
  'Card Name': 'Ada Fictional',
  'Card Address Line1': '1 Nowhere Lane',
  'Customer Email': 'ada@example.org',
});

export const payPal = layout({
  Date: '25/06/2024',
  Time: '00:30:00',
  TimeZone: 'BST',
  Name: 'Ada Fictional',
  Type: 'Donation Payment',
  Status: 'Completed',
  Currency: 'GBP',
  Gross: '10.00',
  Net: '9.51',
  'From Email Address': 'ada@example.org',
  'Transaction ID': 'PP1',
  'Reference Txn ID': '',
  'Address Line 1': '1 Nowhere Lane',
});

export function payPalRefund(id: string, gift: string, pounds: string) {
  return {
    'Transaction ID': id,
    'Reference Txn ID': gift,
    Type: 'Payment Refund',
    Gross: `-${pounds}`,
  };
}

export const justGiving = layout({
  'Donor FirstName': 'Ada',
  'Donor LastName': 'Fictional',
  'Donor Email': 'ada@example.org',
  'Donation Ref': '901',
  'Donation Date': '04/11/2025',
  'Donation Payment Reference': '777',
  'Donation Amount': '10',
});

export const enthuse = layout({
  Source: 'Fundraising & Donations',
  Date: '04/07/2025 00:23',
  'First Name': 'Ada',
  'Last Name': 'Fictional',
  Email: 'ada@example.org',
  'Payment Type': 'Donation',
  'Payment ID': 'py_1',
  Currency: 'GBP',
  'Payment Amount': '10',
  'Gift Aid': '0',
});

export const caf = layout({
  DonationReference: 'C1',
  DonationDate: '03/02/2025',
  DonationGrossAmount: '12.50',
  DonationAmount: '10.00',
  DonationTaxEffective: 'Tax Effective',
  DonationStatus: 'paid',
  DonorFirstName: 'Ada',
  DonorSurname: 'Fictional',
  DonorAddressLine1: '1 Nowhere Lane',
});

export const openCollective = layout({
  datetime: '2024-06-07T02:38:54',
  shortId: '12e45678',
  description: 'A contribution',
  type: 'CREDIT',
  kind: 'CONTRIBUTION',
  isRefund: '',
  isRefunded: '',
  shortRefundId: '',
  amount: '10',
  currency: 'GBP',
  oppositeAccountName: 'Ada Fictional',
});

const GIFTS = `donations(first: 100) { totalAmount nodes {
  id amount refunded receivedAt giftAid donorName message
  details { source reference donorName message showsDonor isAnonymised }
} }`;

/** An API with a charity and an event, which have no donations before each test. */
export function useGiftFiles() {
  let files = 0;
  const world = {
    api: undefined as unknown as TestApi,
    giver: undefined as unknown as ReturnType<typeof giverOf>,
    charity: undefined as any,
    event: undefined as any,

    /** To the charity, unless the flags name a recipient or unset it. */
    async load(contents: (string | Buffer)[], given: Record<string, any> = {}) {
      const paths: string[] = [];
      for (const content of contents) {
        paths.push(join(world.api.env.DATA_DIR, `file-${++files}`));
        await writeFile(paths.at(-1)!, content);
      }
      const flags: any = given.event ? given : { charity: 'gifted', ...given };
      const found = await recogniseFiles(builtInFeatures, paths, flags);
      await runImport(world.api.database.pool, found, flags);
      const { files: reports } = toJson(found.reports) as { files: any[] };
      return Object.assign(reports, { text: toText(found.reports, flags.dryRun) });
    },

    /** By reference, as an editor sees them, with the name that the public sees as `shownName`. */
    async gifts(of = 'charity(acronym: "gifted")'): Promise<Record<string, any>> {
      const { recipient } = await world.api.mutate(`{ recipient: ${of} { ${GIFTS} } }`);
      return Object.fromEntries(
        recipient.donations.nodes.map(({ details, ...gift }: any) => [
          details.reference,
          { ...gift, shownName: gift.donorName, ...details },
        ]),
      );
    },

    /** "3 gifts, 45.00": how many there are, and their net total. */
    async total() {
      const { charity } = await world.api.query(
        '{ charity(acronym: "gifted") { donations { totalCount totalAmount } } }',
      );
      return `${charity.donations.totalCount} gifts, ${charity.donations.totalAmount}`;
    },

    /** One field of each gift, by reference. */
    async each(field: string) {
      const gifts = Object.entries(await world.gifts());
      return Object.fromEntries(gifts.map(([reference, gift]) => [reference, gift[field]]));
    },

    empty: () =>
      world.api.database.pool.query(
        'delete from donation; delete from deleted_donation; delete from donation_follow_up',
      ),
  };
  beforeAll(async () => {
    world.api = await startApi();
    world.giver = giverOf(world.api);
    world.charity = await world.giver.addCharity({ acronym: 'gifted', registration: '1234567' });
    world.event = await world.giver.addEvent(3, { furl: 'fun-run' });
  });
  beforeEach(world.empty);
  afterAll(() => world.api.stop());
  return world;
}
