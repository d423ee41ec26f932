import { connectionArgs } from '../../graph/schema/connection.js';
import { relationField } from '../../graph/schema/declared-fields.js';
import type { Order } from '../../graph/schema/listing.js';
import { Charity } from '../charity/charity.entity.js';
import { CharityFilter, charityListing } from '../charity/charity.listing.js';
import { SharedBoard } from './shared-board.entity.js';

/** An order has one key, so the count leads the name as digits that fall while it rises. */
const mostSharedFirst: Order = {
  type: 'text',
  direction: 'asc',
  rowWeight: 25,
  key: ({ column }) =>
    `((999999999 - ${column('sharedTrusteeCount')})::text || ${column('sortName')})`,
};

export const connectedCharities = relationField({
  on: Charity,
  name: 'connectedCharities',
  description: 'Other charities with a trustee in common: the most shared first, and then by name.',
  listing: {
    ...charityListing,
    args: connectionArgs(CharityFilter),
    orders: { SHARED_DESC: mostSharedFirst },
    chooseOrder: () => 'SHARED_DESC',
  },
  relation: {
    edge: SharedBoard,
    parent: 'charity',
    node: 'other',
    copied: ['sharedTrusteeCount'],
    most: 500,
  },
  connection: { name: 'ConnectedCharity', rows: "the charities that share a charity's trustees" },
});
