import { raw } from '@mikro-orm/core';
import { declare } from '../../graph/schema/declared-fields.js';
import { listFilter } from '../../graph/schema/list-additions.js';
import type { Listing } from '../../graph/schema/listing.js';
import { Charity } from '../charity/charity.entity.js';
import { charityListing } from '../charity/charity.listing.js';
import { RegistrationLink } from './registration-link.entity.js';

const byOrgId: Listing = {
  entity: Charity,
  args: Object,
  filters: {},
  orders: { OWN: { type: 'text', direction: 'asc', key: ({ column }) => column('orgId') } },
  chooseOrder: () => 'OWN',
};

const otherRegistrations = declare(
  {
    on: Charity,
    name: 'otherRegistrations',
    description: 'The same body on other registers, by org id. Each reports its whole income.',
    type: () => [Charity],
  },
  {
    kind: 'list',
    listing: byOrgId,
    relation: { edge: RegistrationLink, parent: 'charity', node: 'other', most: 4, total: 5000 },
    gives: 'all',
  },
);

const isMainRegistration = listFilter({
  listing: charityListing,
  name: 'isMainRegistration',
  description:
    'True leaves out the further registrations of a body that is on several registers: it keeps an active one, and CCEW’s, then OSCR’s. False gives only those.',
  type: () => Boolean,
  condition: {
    type: 'boolean',
    where: ({ column, value }) => `${column('isFurther')} <> ${value()}`,
  },
});

const isRepeat = listFilter({
  listing: charityListing,
  name: 'isRepeat',
  description:
    'False leaves out a further registration only if the list has the one that comes before it, so that a search loses no body. True gives only those.',
  type: () => Boolean,
  condition: {
    type: 'boolean',
    where: ({ column, value, select, alsoLists }) => {
      const preferred = select(RegistrationLink, 'other', {
        charity: raw(column('id')),
        givesWay: true,
      });
      const isListed = `exists (select from (${preferred}) preferred (id) where ${alsoLists?.('preferred.id')})`;
      return `(${column('isFurther')} and ${isListed}) = ${value()}`;
    },
    isSkewed: true,
  },
});

export const registrationQueries = [otherRegistrations, isMainRegistration, isRepeat];
