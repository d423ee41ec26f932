import { byValue } from '../../graph/schema/conditions.js';
import { connectionType } from '../../graph/schema/connection.js';
import {
  listQuery,
  lookupQuery,
  lookupSubscription,
  relationField,
} from '../../graph/schema/declared-fields.js';
import { orgIdOf, parseCharityNumber } from '../../editing/rules/registration.js';
import { Charity } from './charity.entity.js';
import { charityListing } from './charity.listing.js';
import { aggregatesOn, facetFields } from './facets.js';
import { FormerAcronym } from './former-acronym.entity.js';

export const charityConnection = connectionType('Charity', 'charities', Charity);

export const charityQueries = [
  lookupQuery({
    name: 'charity',
    description: 'One charity, by exactly one of its keys; null when none has it.',
    entity: Charity,
    otherKeys: {
      acronym: {
        description: 'Its acronym in any case, or a former one that no other charity has taken.',
        type: 'text',
        where: ({ column, select, bound }) => {
          const current = select(Charity, 'id', { acronym: bound() });
          const former = select(FormerAcronym, 'charity', { acronym: bound() });
          return `${column('id')} = coalesce((${current}), (${former}))`;
        },
        bind: (typed: string) => typed.trim().toLowerCase(),
      },
      orgId: {
        description: 'Its org id. One with no suffix gives the parent, never a linked charity.',
        ...byValue('text', 'orgId', '$eq'),
        bind: (typed: string) => {
          const number = parseCharityNumber(typed);
          return number ? orgIdOf(number) : typed;
        },
      },
    },
  }),

  listQuery({
    name: 'charities',
    description: 'All charities, inactive ones included.',
    listing: charityListing,
    connection: charityConnection,
  }),

  relationField({
    on: Charity,
    name: 'linkedCharities',
    description: 'The charities that are registered under its number.',
    listing: charityListing,
    relation: { edge: Charity, parent: 'parent', most: 500, total: 50_000 },
    connection: charityConnection,
  }),

  ...aggregatesOn(charityConnection),
  ...facetFields,

  lookupSubscription({
    name: 'charityChanged',
    description: 'One charity, as it changes; null while none has this id.',
    entity: Charity,
  }),
];
