import { ID } from 'type-graphql';
import { byLinkedId } from '../../graph/schema/conditions.js';
import { connectionType } from '../../graph/schema/connection.js';
import { listQuery, relationField } from '../../graph/schema/declared-fields.js';
import { listFilter } from '../../graph/schema/list-additions.js';
import { Charity } from '../charity/charity.entity.js';
import { charityListing } from '../charity/charity.listing.js';
import { charityConnection } from '../charity/charity.queries.js';
import { nameListing } from '../../search/name-listing.js';
import { Area } from './area.entity.js';
import { CharityArea } from './charity-area.entity.js';

const listing = nameListing(Area, 500);
const LINKS = 600_000;
const connection = connectionType('Area', 'areas', Area);

/** Every field that leads to areas, or from them to charities. */
export const areaQueries = [
  listQuery({
    name: 'areas',
    description: 'All the areas that imports have named.',
    listing,
    connection,
  }),

  relationField({
    on: Charity,
    name: 'areas',
    description: 'Where it says that it works.',
    listing,
    relation: { edge: CharityArea, parent: 'charity', node: 'area', most: 300, total: LINKS },
    connection,
  }),

  relationField({
    on: Area,
    name: 'charities',
    description: 'The charities that say that they work here.',
    listing: charityListing,
    relation: { edge: CharityArea, parent: 'area', node: 'charity', most: 50_000, total: LINKS },
    connection: charityConnection,
  }),

  listFilter({
    listing: charityListing,
    name: 'areaId',
    description: 'It says that it works in this very area.',
    type: () => ID,
    condition: byLinkedId(Area, { edge: CharityArea, from: 'charity', to: 'area' }),
  }),
];
