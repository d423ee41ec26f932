import pg from 'pg';
import { Field, ID, InputType } from 'type-graphql';
import { byValue } from '../../graph/schema/conditions.js';
import { connectionType, listingOf } from '../../graph/schema/connection.js';
import { listQuery, relationField } from '../../graph/schema/declared-fields.js';
import { keyFormOf } from '../../graph/schema/keys.js';
import type { Listing } from '../../graph/schema/listing.js';
import type { EntityClass, Restriction } from '../../graph/schema/needs.js';
import { idPrefixOf } from '../../graph/schema/node.js';
import { adminsOnly, editorsOf } from '../../editing/restrictions.js';
import { Charity } from '../charity/charity.entity.js';
import { FundraisingEvent } from '../fundraising/event.entity.js';
import { Change } from './change.entity.js';

@InputType({ description: 'Conditions on changes.' })
class ChangeFilter {
  @Field(() => ID, {
    description: 'Only those of this record, even if it is gone.',
    nullable: true,
  })
  recordId?: string;
}

const orders: Listing['orders'] = {
  NEWEST: { type: 'bigint', direction: 'desc', key: ({ column }) => column('id') },
};
const ofOneRecord = listingOf(Change, { orders, where: false });
const connection = connectionType('Change', 'changes', Change);

/** Gives a `@NodeType` entity the field `history`, for those whom `restricted` lets in. */
export function historyField(on: EntityClass, restricted: Restriction): EntityClass {
  const prefix = idPrefixOf(on);
  if (!prefix) throw new Error(`Expected a @NodeType entity, but got ${on.name}.`);
  return relationField({
    on,
    name: 'history',
    description: 'Who changed it, and how, newest first. For its editors only.',
    restricted,
    listing: ofOneRecord,
    relation: {
      edge: Change,
      parent: 'recordId',
      parentAs: (key) => `node_id(${pg.escapeLiteral(prefix)}, ${key}::${castOf(on)})`,
    },
    connection,
  });
}

function castOf(entity: EntityClass): string {
  return keyFormOf(entity).isInteger ? 'bigint' : 'text';
}

export const historyQueries = [
  listQuery({
    name: 'changes',
    description: 'The changes to all records, deleted ones too, newest first. For admins only.',
    restricted: adminsOnly,
    listing: listingOf(Change, {
      orders,
      where: false,
      filter: ChangeFilter,
      filters: { recordId: byValue('text', 'recordId', '$eq') },
    }),
    connection,
  }),
  historyField(Charity, editorsOf({ charity: 'id' })),
  historyField(FundraisingEvent, editorsOf({ organiser: 'organiser' })),
];
