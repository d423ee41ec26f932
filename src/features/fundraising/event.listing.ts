import { Field, ID, InputType, registerEnumType } from 'type-graphql';
import { Charity } from '../charity/charity.entity.js';
import { bothWays, byId, byLinkedId, byValue } from '../../graph/schema/conditions.js';
import { connectionArgs } from '../../graph/schema/connection.js';
import type { Listing } from '../../graph/schema/listing.js';
import { bySearch, SEARCH_RULES } from '../../search/by-search.js';
import { searchTests } from '../../search/every-word.js';
import { DateScalar } from '../../graph/schema/scalars.js';
import { runningOn } from './running.js';
import { Beneficiary } from './beneficiary.entity.js';
import { benefitTotal } from './benefit-total.entity.js';
import { FundraisingEvent } from './event.entity.js';
import { FundraisingOrganiser } from './organiser.entity.js';

@InputType({ description: 'Narrows a list of events.' })
class EventFilter {
  @Field(() => String, { nullable: true, description: `Words of its title. ${SEARCH_RULES}` })
  search?: string;

  @Field(() => DateScalar, {
    nullable: true,
    description: 'It runs on this day. Its first and its last day both count.',
  })
  runningAt?: string;

  @Field(() => DateScalar, { nullable: true, description: 'Its first day is this one or later.' })
  startsOnOrAfter?: string;

  @Field(() => DateScalar, { nullable: true, description: 'Its first day is this one or earlier.' })
  startsOnOrBefore?: string;

  @Field(() => DateScalar, {
    nullable: true,
    description: "Its last day is this one or later. With today's date: it is not over yet.",
  })
  endsOnOrAfter?: string;

  @Field(() => ID, { nullable: true, description: 'It benefits this charity.' })
  charityId?: string;

  @Field(() => ID, { nullable: true, description: 'This organiser runs it.' })
  organiserId?: string;
}

enum EventOrder {
  START_ASC = 'START_ASC',
  START_DESC = 'START_DESC',
  TITLE_ASC = 'TITLE_ASC',
  TITLE_DESC = 'TITLE_DESC',
}

registerEnumType(EventOrder, {
  name: 'EventOrder',
  description: 'An order of events.',
  valuesConfig: {
    START_ASC: { description: 'The earliest first day first.' },
    START_DESC: { description: 'The latest first day first.' },
    TITLE_ASC: { description: 'From A to Z, without regard to case or accents.' },
    TITLE_DESC: { description: 'From Z to A, without regard to case or accents.' },
  },
});

export const eventListing: Listing = {
  entity: FundraisingEvent,
  args: connectionArgs(EventFilter, EventOrder, 'START_ASC'),
  filters: {
    search: bySearch(),
    runningAt: {
      type: 'date',
      where: ({ bound }) => runningOn(bound),
      isSkewed: true,
    },
    startsOnOrAfter: byValue('date', 'startDate', '$gte'),
    startsOnOrBefore: byValue('date', 'startDate', '$lte'),
    endsOnOrAfter: byValue('date', 'endDate', '$gte'),
    charityId: byLinkedId(Charity, { edge: Beneficiary, from: 'event', to: 'charity' }),
    organiserId: byId(FundraisingOrganiser, 'organiser'),
  },
  orders: {
    ...bothWays('START', 'startDate', 'date'),
    ...bothWays('TITLE', 'sortTitle', 'text'),
  },
  where: { name: 'Event', rows: 250_000, tests: searchTests },
  chooseOrder: (asked) => asked ?? EventOrder.START_ASC,
  count: {
    name: 'count',
    sql: ({ parent, isFiltered, overMatches }) =>
      parent?.property === 'charity' && !isFiltered
        ? `select ${benefitTotal('events', parent.key)}`
        : overMatches(() => 'count(*)'),
  },
};
