import { Field, Int, ObjectType } from 'type-graphql';
import {
  aggregateField,
  Beneficiary,
  Charity,
  connectionType,
  DateScalar,
  FundraisingEvent,
  MoneyScalar,
  relationField,
  sqlField,
} from '../../authoring.js';
import { Donation, DONATION_ZONE } from './donation.entity.js';
import { donationListing, KEPT_WEIGHT } from './donation.listing.js';
import { donatedTo, totalsOfMatches } from './periods.js';

const NET = 'net of refunds and without Gift Aid';

@ObjectType({ description: `The donations of one month in ${DONATION_ZONE}.` })
class MonthTotal {
  @Field(() => DateScalar, { description: "The month's first day." })
  month!: string;

  @Field(() => Int, { description: 'How many there were, refunded ones included.' })
  count!: number;

  @Field(() => MoneyScalar, { description: `Their sum, ${NET}.` })
  amount!: string;
}

const donationConnection = connectionType('Donation', 'donations', Donation);

/** Every public field that leads to donations, or adds them up. */
export const donationQueries = [
  relationField({
    on: Charity,
    name: 'donations',
    description: 'The donations made to the charity itself, and not through an event.',
    listing: donationListing,
    relation: { edge: Donation, parent: 'charity', most: 5_000_000 },
    connection: donationConnection,
  }),

  relationField({
    on: FundraisingEvent,
    name: 'donations',
    description: 'The donations made to it.',
    listing: donationListing,
    relation: { edge: Donation, parent: 'event', most: 1_000_000 },
    connection: donationConnection,
  }),

  aggregateField({
    on: donationConnection,
    name: 'totalAmount',
    description: `The sum of those that match the filter, ${NET}.`,
    type: () => MoneyScalar,
    weight: KEPT_WEIGHT,
    sql: (list) => `select coalesce(sum(amount), 0) from (${totalsOfMatches(list)}) totals`,
  }),

  aggregateField({
    on: donationConnection,
    name: 'byMonth',
    description: 'Those that match the filter, for each month that has any, the oldest first.',
    type: () => [MonthTotal],
    weight: KEPT_WEIGHT,
    sql: (list) => `
      select coalesce(json_agg(months order by months.month), '[]') from (
        select date_trunc('month', starts_on::timestamp)::date as month,
          sum(donations) as count, sum(amount)::text as amount
        from (${totalsOfMatches(list)}) totals group by 1 having sum(donations) > 0
      ) months`,
  }),

  sqlField({
    on: Donation,
    name: 'giftAid',
    description:
      'An estimate: a quarter of what is kept, to the nearest penny, or 0.00 without Gift Aid.',
    type: () => MoneyScalar,
    reads: ['amount', 'refunded', 'isGiftAided'],
    sql: ({ column }) =>
      `(${column('amount')} - ${column('refunded')}) * 0.25 * ${column('isGiftAided')}::int`,
  }),

  sqlField({
    on: FundraisingEvent,
    name: 'raised',
    description: `Its proceeds and its donations, ${NET}.`,
    type: () => MoneyScalar,
    reads: ['id', 'proceeds'],
    sql: ({ column }) =>
      `${column('proceeds')} + ${donatedTo({ property: 'event', key: column('id') })}`,
  }),

  sqlField({
    on: Beneficiary,
    name: 'raisedShare',
    description:
      "The charity's share of all that the event has raised. The total is split, and never each gift, so shares differ by a penny at most.",
    type: () => MoneyScalar,
    reads: ['event', 'charity', 'proceedsShare'],
    sql: ({ column }) =>
      `${column('proceedsShare')} + donated_share(${column('event')}, ${column('charity')})`,
  }),

  sqlField({
    on: Charity,
    name: 'totalRaised',
    description: `Its own donations and its share of all that its events have raised, ${NET}.`,
    type: () => MoneyScalar,
    reads: ['id'],
    sql: ({ column }) => {
      const key = column('id');
      const own = donatedTo({ property: 'charity', key });
      const proceeds = `(select coalesce(sum(proceeds), 0.00) from benefit_total where charity_id = ${key})`;
      return `${own} + ${proceeds} + donated_shares(${key})`;
    },
  }),
];
