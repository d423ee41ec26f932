import { Field, InputType, registerEnumType } from 'type-graphql';
import { bothWaysWithinBounds, connectionArgs, DateScalar, type Listing } from '../../authoring.js';
import { Donation, DONATION_ZONE } from './donation.entity.js';
import { largestFirst } from './largest-first.js';
import { totalsOfMatches } from './periods.js';

// No filter or order looks at a donor, so no list or cursor can tell of one who is not shown.

@InputType({ description: `Narrows a list of donations. Days are those of ${DONATION_ZONE}.` })
class DonationFilter {
  @Field(() => DateScalar, { nullable: true, description: 'It was given on this day or later.' })
  receivedOnOrAfter?: string;

  @Field(() => DateScalar, { nullable: true, description: 'It was given on this day or earlier.' })
  receivedOnOrBefore?: string;
}

enum DonationOrder {
  RECEIVED_DESC = 'RECEIVED_DESC',
  RECEIVED_ASC = 'RECEIVED_ASC',
  AMOUNT_DESC = 'AMOUNT_DESC',
}

registerEnumType(DonationOrder, {
  name: 'DonationOrder',
  description: 'An order of donations.',
  valuesConfig: {
    RECEIVED_DESC: { description: 'The latest first.' },
    RECEIVED_ASC: { description: 'The earliest first.' },
    AMOUNT_DESC: { description: 'The largest first, by what was given before any refund.' },
  },
});

/** What reading kept totals costs, beside counting rows. */
export const KEPT_WEIGHT = 0.25;

function startOf(day: string): string {
  return `(select (${day})::timestamp at time zone '${DONATION_ZONE}')`;
}

export const donationListing: Listing = {
  entity: Donation,
  args: connectionArgs(DonationFilter, DonationOrder, 'RECEIVED_DESC'),
  filters: {
    receivedOnOrAfter: {
      type: 'date',
      where: ({ column, value }) => `${column('receivedAt')} >= ${startOf(value())}`,
    },
    receivedOnOrBefore: {
      type: 'date',
      where: ({ column, value }) => `${column('receivedAt')} < ${startOf(`${value()} + 1`)}`,
    },
  },
  orders: {
    ...bothWaysWithinBounds('RECEIVED', 'receivedAt', 'timestamptz'),
    AMOUNT_DESC: largestFirst,
  },
  where: { rows: 6_000_000 },
  chooseOrder: (asked) => asked ?? DonationOrder.RECEIVED_DESC,
  count: {
    name: 'count',
    weight: KEPT_WEIGHT,
    sql: (list) => `select coalesce(sum(donations), 0) from (${totalsOfMatches(list)}) totals`,
  },
};
