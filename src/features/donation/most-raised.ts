import { charityListing, eventListing, listOrder } from '../../authoring.js';
import { CharityRank, EventRank } from './totals.entities.js';

export const raisedOrders = [
  listOrder({
    listing: charityListing,
    name: 'RAISED_DESC',
    description: 'The largest `totalRaised` first.',
    order: {
      entity: CharityRank,
      parent: 'charityId',
      figure: 'amount',
      corrections: 'unranked_charities()',
    },
  }),

  listOrder({
    listing: eventListing,
    name: 'RAISED_DESC',
    description: 'The largest `raised` first.',
    order: {
      entity: EventRank,
      parent: 'eventId',
      figure: 'amount',
      corrections: 'unranked_events()',
    },
  }),
];
