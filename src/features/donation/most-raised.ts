import { charityListing, eventListing, listOrder } from '../../authoring.js';
import { donatedTo } from './periods.js';

export const raisedOrders = [
  listOrder({
    listing: charityListing,
    name: 'RAISED_DESC',
    description: 'The largest `totalRaised` first.',
    order: {
      type: 'numeric',
      direction: 'desc',
      key: ({ column }) => {
        const key = column('id');
        const proceeds = `(select coalesce(sum(proceeds), 0.00) from benefit_total where charity_id = ${key})`;
        return `(${donatedTo({ property: 'charity', key })} + ${proceeds} + donated_shares(${key}))`;
      },
    },
  }),

  listOrder({
    listing: eventListing,
    name: 'RAISED_DESC',
    description: 'The largest `raised` first.',
    order: {
      type: 'numeric',
      direction: 'desc',
      key: ({ column }) =>
        `(${column('proceeds')} + ${donatedTo({ property: 'event', key: column('id') })})`,
    },
  }),
];
