import { ReferenceKind, type EntityManager, type EntityProperty } from '@mikro-orm/postgresql';
import { keyFormOf } from './keys.js';
import type { Listing, ToMany } from './listing.js';
import type { EntityClass, ListNeed } from './needs.js';

// MikroORM's own relations that have no column in their entity's row.

export function isHeldElsewhere({ kind, owner }: EntityProperty): boolean {
  if (kind === ReferenceKind.ONE_TO_ONE) return !owner;
  return kind === ReferenceKind.ONE_TO_MANY || kind === ReferenceKind.MANY_TO_MANY;
}

export function toManyOf(em: EntityManager, property: EntityProperty): ToMany {
  const { kind, targetMeta, mappedBy, pivotEntity, joinColumns } = property;
  const where = property.where as ToMany['where'];
  if (kind !== ReferenceKind.MANY_TO_MANY) {
    return { edge: targetMeta?.class as EntityClass, parent: mappedBy, where };
  }
  const pivot = em.getMetadata().get(pivotEntity);
  const endAt = ([column]: string[]): string =>
    pivot.relations.find(({ fieldNames }) => fieldNames[0] === column)?.name ?? '';
  const [parent, node] = [endAt(joinColumns), endAt(property.inverseJoinColumns)];
  return { edge: pivot.class as EntityClass, parent, node, where };
}

/** The need of a field that gives all of a collection, in its own order, or an inverse one-to-one. */
export function wholeRelation(em: EntityManager, property: EntityProperty): ListNeed {
  const entity = property.targetMeta?.class as EntityClass;
  const relation = toManyOf(em, property);
  const { node } = relation;
  const declared = [property.orderBy ?? []]
    .flat()
    .map((order) => (node ? { [node]: order } : order));
  const ofPivot = property.fixedOrder ? [{ [property.fixedOrderColumn ?? 'id']: 'asc' }] : [];
  const listing: Listing = {
    entity,
    args: Object,
    filters: {},
    orders: {
      OWN: {
        type: 'text',
        direction: 'asc',
        key: ({ column }) => column(keyFormOf(entity).property),
        firstBy: [...declared, ...ofPivot],
      },
    },
    chooseOrder: () => 'OWN',
  };
  const gives = property.kind === ReferenceKind.ONE_TO_ONE ? 'one' : 'all';
  return { kind: 'list', listing, relation, gives };
}
