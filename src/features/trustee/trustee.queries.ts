import { ID } from 'type-graphql';
import { byLinkedId } from '../../graph/schema/conditions.js';
import { connectionType } from '../../graph/schema/connection.js';
import { listQuery, lookupQuery, relationField } from '../../graph/schema/declared-fields.js';
import { listFilter, listOrder } from '../../graph/schema/list-additions.js';
import { Charity } from '../charity/charity.entity.js';
import { charityListing } from '../charity/charity.listing.js';
import { aggregatesOn } from '../charity/facets.js';
import { nameListing } from '../../search/name-listing.js';
import { BoardSize } from './board-size.entity.js';
import { Trustee } from './trustee.entity.js';
import { Trusteeship } from './trusteeship.entity.js';

const trusteeListing = nameListing(Trustee, 850_000);
const SEATS = 950_000;
const ofTrustee = connectionType('TrusteeCharity', "a trustee's seats", Charity, Trusteeship);

/** Every field that leads to trustees, or from them to charities. */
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
      most: 100,
      total: SEATS,
      counted: { entity: BoardSize, parent: 'charityId', count: 'size' },
    },
    connection: { name: 'CharityTrustee', rows: "a charity's board" },
  }),

  relationField({
    on: Trustee,
    name: 'charities',
    description: 'The charities on whose boards it sits.',
    listing: charityListing,
    relation: { edge: Trusteeship, parent: 'trustee', node: 'charity', most: 200, total: SEATS },
    connection: ofTrustee,
  }),
  ...aggregatesOn(ofTrustee),

  listOrder({
    listing: charityListing,
    name: 'BOARD_SIZE_DESC',
    description: 'The most trustees first.',
    order: { entity: BoardSize, parent: 'charityId', figure: 'size' },
  }),

  listFilter({
    listing: charityListing,
    name: 'trusteeId',
    description: 'This trustee sits on its board.',
    type: () => ID,
    condition: byLinkedId(Trustee, { edge: Trusteeship, from: 'charity', to: 'trustee' }),
  }),
];
