import { Charity } from '../charity/charity.entity.js';
import { connectionType } from '../../graph/schema/connection.js';
import { listQuery, lookupQuery, relationField } from '../../graph/schema/declared-fields.js';
import { nameListing } from '../search/name-listing.js';
import { Trustee } from './trustee.entity.js';
import { Trusteeship } from './trusteeship.entity.js';

const trusteeListing = nameListing(Trustee);

/** Every field that leads to trustees. */
export const trusteeQueries = [
  lookupQuery({
    name: 'trustee',
    description: 'One trustee; null when none has this id.',
    entity: Trustee,
  }),

  listQuery({
    name: 'trustees',
    description: 'All trustees.',
    listing: trusteeListing,
    connection: connectionType('Trustee', 'trustees', Trustee),
  }),

  relationField({
    on: Charity,
    name: 'trustees',
    description: "Its board. Each seat's own facts are on the edge.",
    listing: trusteeListing,
    relation: {
      edge: Trusteeship,
      parent: 'charity',
      node: 'trustee',
      copied: ['name', 'sortName'],
    },
    connection: { name: 'CharityTrustee', rows: "a charity's board" },
  }),
];
