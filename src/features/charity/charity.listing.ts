import { Field, InputType, registerEnumType } from 'type-graphql';
import {
  bothWays,
  bothWaysMissingLast,
  byBound,
  byValue,
  comparedInOrder,
} from '../../graph/schema/conditions.js';
import { connectionArgs } from '../../graph/schema/connection.js';
import type { Listing } from '../../graph/schema/listing.js';
import { byCharitySearch, SEARCH_RULES } from '../../search/by-search.js';
import { searchTests } from '../../search/every-word.js';
import { MoneyScalar } from '../../graph/schema/scalars.js';
import { parseCharityNumber, Regulator } from '../../editing/rules/registration.js';
import { tidyText } from '../../editing/rules/text.js';
import { byAnyOf, byMissionWords, byPostcode, setTests } from './charity-conditions.js';
import { Audience, AUDIENCES, Cause, CAUSES } from './classification.js';
import { charityCount } from './tally.js';
import { Charity } from './charity.entity.js';
import { byRelevance } from '../../search/relevance.js';

@InputType({ description: 'Narrows a list of charities.' })
export class CharityFilter {
  @Field(() => String, {
    nullable: true,
    description: `Words or initials of any of its names, or its acronym, number or postcode. ${SEARCH_RULES} Charities whose mission has the words are found too, and rank after those.`,
  })
  search?: string;

  @Field(() => String, {
    nullable: true,
    description: 'Its registered number, as people type it: " sc 039042", "NIC100012", "100012".',
  })
  registration?: string;

  @Field(() => Regulator, { nullable: true, description: 'Who registers it.' })
  regulator?: Regulator;

  @Field(() => Boolean, { nullable: true, description: 'Whether it is still working.' })
  isActive?: boolean;

  @Field(() => MoneyScalar, { nullable: true, description: 'Its latest income is this or more.' })
  minIncome?: string;

  @Field(() => MoneyScalar, { nullable: true, description: 'Its latest income is this or less.' })
  maxIncome?: string;

  @Field(() => String, {
    nullable: true,
    description: 'Its mission has all these words, in any form: "beekeepers" finds "beekeeping".',
  })
  about?: string;

  @Field(() => [Cause], { nullable: true, description: 'It has any of these. None is no filter.' })
  causes?: Cause[];

  @Field(() => [Audience], {
    nullable: true,
    description: 'It has any of these. None is no filter.',
  })
  audiences?: Audience[];

  @Field(() => String, {
    nullable: true,
    description:
      'Its postcode is within this: "CF", "cf10", "CF10 3" or "CF10 3AT". CF1 is not CF10.',
  })
  postcode?: string;

  @Field(() => Boolean, {
    nullable: true,
    description: "Whether it is registered under another's number.",
  })
  isLinked?: boolean;
}

enum CharityOrder {
  RELEVANCE = 'RELEVANCE',
  NAME_ASC = 'NAME_ASC',
  NAME_DESC = 'NAME_DESC',
  INCOME_ASC = 'INCOME_ASC',
  INCOME_DESC = 'INCOME_DESC',
  REGISTERED_ASC = 'REGISTERED_ASC',
  REGISTERED_DESC = 'REGISTERED_DESC',
}

registerEnumType(CharityOrder, {
  name: 'CharityOrder',
  description: 'An order of charities. Those that lack the value come last, in both directions.',
  valuesConfig: {
    RELEVANCE: { description: 'The best match for the search first. Without a search, by name.' },
    NAME_ASC: { description: 'From A to Z, without regard to case or accents.' },
    NAME_DESC: { description: 'From Z to A, without regard to case or accents.' },
    INCOME_ASC: { description: 'The smallest latest income first.' },
    INCOME_DESC: { description: 'The largest latest income first.' },
    REGISTERED_ASC: { description: 'The earliest registered first.' },
    REGISTERED_DESC: { description: 'The latest registered first.' },
  },
});

/** A charity number as it is stored; any other text as it was typed. */
function respellNumber(typed: string): string {
  return parseCharityNumber(typed)?.registration ?? tidyText(typed);
}

export const charityListing: Listing = {
  entity: Charity,
  args: connectionArgs(CharityFilter, CharityOrder, 'RELEVANCE with a search, otherwise NAME_ASC'),
  filters: {
    search: byCharitySearch(),
    registration: {
      type: 'text',
      where: ({ column, value }) =>
        `registration_key(${column('registration')}) = registration_key(${value()})`,
      bind: respellNumber,
      ignoresBlank: true,
      sortsAfterwards: true,
    },
    regulator: { ...byValue('text', 'regulator', '$eq'), isSkewed: true },
    isActive: byValue('boolean', 'isActive', '$eq'),
    minIncome: byBound('numeric', 'latestIncome', '>='),
    maxIncome: byBound('numeric', 'latestIncome', '<='),
    about: byMissionWords,
    causes: byAnyOf(CAUSES, 'causeBits'),
    audiences: byAnyOf(AUDIENCES, 'audienceBits'),
    postcode: byPostcode,
    isLinked: { ...byValue('boolean', 'isLinked', '$eq'), isSkewed: true },
  },
  count: charityCount,
  where: {
    rows: 400_000,
    tests: {
      ...searchTests,
      ...setTests('causes', CAUSES, 'causeBits'),
      ...setTests('audiences', AUDIENCES, 'audienceBits'),
      ...comparedInOrder('numeric', 'latestIncome'),
      ...comparedInOrder('date', 'registeredOn'),
    },
  },
  orders: {
    RELEVANCE: byRelevance,
    ...bothWays('NAME', 'sortName', 'text'),
    ...bothWaysMissingLast('INCOME', 'latestIncome', 'numeric'),
    ...bothWaysMissingLast('REGISTERED', 'registeredOn', 'date'),
  },
  chooseOrder: (asked = 'RELEVANCE', filters) =>
    asked === 'RELEVANCE' && !filters.includes('search') ? 'NAME_ASC' : asked,
};
