import { byValue } from '../../graph/schema/conditions.js';
import { connectionType } from '../../graph/schema/connection.js';
import {
  listQuery,
  lookupQuery,
  lookupSubscription,
  relationField,
} from '../../graph/schema/declared-fields.js';
import { listFilter } from '../../graph/schema/list-additions.js';
import { DateScalar } from '../../graph/schema/scalars.js';
import { Charity } from '../charity/charity.entity.js';
import { charityListing } from '../charity/charity.listing.js';
import { aggregatesOn } from '../charity/facets.js';
import { nameListing } from '../../search/name-listing.js';
import { Beneficiary } from './beneficiary.entity.js';
import { FundraisingEvent } from './event.entity.js';
import { eventListing } from './event.listing.js';
import { FundraisingOrganiser } from './organiser.entity.js';
import { runningOn } from './running.js';

const eventConnection = connectionType('Event', 'events', FundraisingEvent);
const ofEvent = connectionType('EventCharity', "an event's charities", Charity, Beneficiary);

/** Every field that leads to events or to organisers, or from events to charities. */
export const fundraisingQueries = [
  lookupQuery({
    name: 'event',
    description: 'One event, by exactly one of its keys; null when none has it.',
    entity: FundraisingEvent,
    otherKeys: {
      furl: {
        description: 'Its friendly URL, in any case.',
        ...byValue('text', 'furl', '$eq'),
        bind: (typed: string) => typed.trim().toLowerCase(),
      },
    },
  }),

  listQuery({
    name: 'events',
    description: 'All fundraising events.',
    listing: eventListing,
    connection: eventConnection,
  }),

  relationField({
    on: Charity,
    name: 'events',
    description: 'The events that benefit it. Its share of each is on the edge.',
    listing: eventListing,
    relation: {
      edge: Beneficiary,
      parent: 'charity',
      node: 'event',
      copied: ['startDate', 'endDate', 'sortTitle'],
      most: 100_000,
    },
    connection: { name: 'CharityEvent', rows: "a charity's events" },
  }),

  relationField({
    on: FundraisingOrganiser,
    name: 'events',
    description: 'The events that it runs.',
    listing: eventListing,
    relation: { edge: FundraisingEvent, parent: 'organiser', most: 10_000 },
    connection: eventConnection,
  }),

  lookupQuery({
    name: 'organiser',
    description: 'One organiser; null when none has this id.',
    entity: FundraisingOrganiser,
  }),

  listQuery({
    name: 'organisers',
    description: 'All organisers of events.',
    listing: nameListing(FundraisingOrganiser, 20_000),
    connection: connectionType('Organiser', 'organisers', FundraisingOrganiser),
  }),

  lookupSubscription({
    name: 'eventChanged',
    description: 'One event, as it changes; null while none has this id.',
    entity: FundraisingEvent,
  }),

  relationField({
    on: FundraisingEvent,
    name: 'charities',
    description: 'The charities that share its proceeds.',
    listing: charityListing,
    relation: { edge: Beneficiary, parent: 'event', node: 'charity', most: 100 },
    connection: ofEvent,
  }),
  ...aggregatesOn(ofEvent),

  listFilter({
    listing: charityListing,
    name: 'hasEventRunningAt',
    description: 'One of its events runs on this day.',
    type: () => DateScalar,
    condition: {
      type: 'date',
      // PostgreSQL takes the two bounds as independent, and so expects far too many events. The
      // array makes it find them first, where it would try one charity after another.
      where: ({ column, select, bound }) =>
        `${column('id')} = any(array(${select(Beneficiary, 'charity', { event: runningOn(bound) })}))`,
      test: ({ column, select, bound }) =>
        `${column('id')} in (${select(Beneficiary, 'charity', runningOn(bound))})`,
      isSkewed: true,
    },
  }),
];
