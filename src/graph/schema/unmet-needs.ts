import {
  ReferenceKind,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
} from '@mikro-orm/postgresql';
import { getNamedType, isInputObjectType, type GraphQLField } from 'graphql';
import { findKeyForm } from './keys.js';
import { restrictionOf, storedAs, type EntityClass, type ListNeed, type Need } from './needs.js';

interface Needy {
  em: EntityManager;
  /** The entity of the field's parent. */
  meta: EntityMetadata | undefined;
  field: GraphQLField<unknown, unknown>;
  need: Need | undefined;
  hasMiddleware: boolean;
  isInEmbeddable: boolean;
}

/** Why a field's need cannot be met. Each reason follows the field's name in a sentence. */
export function faultsOf({
  em,
  meta,
  field,
  need,
  hasMiddleware,
  isInEmbeddable,
}: Needy): string[] {
  const reads = [
    ...(need && 'properties' in need ? need.properties : []),
    ...(restrictionOf(field)?.reads ?? []),
  ];
  // An embeddable's fields are read from its instance, which has them all.
  const faults = lacking(meta, isInEmbeddable ? [] : reads).map((fault) => `reads ${fault}`);
  if (hasMiddleware && need?.kind !== 'resolver') {
    faults.push(
      'is loaded by the planner, which runs no middleware. Use @Restricted, or a plain @Field',
    );
  }
  const type = getNamedType(field.type);
  if (need?.kind === 'toOne') {
    if (lacking(meta, [need.property]).length > 0) {
      faults.push(
        'has no column that holds its key. Page it with relationField(), or write a resolver',
      );
    } else if (!storedAs(type)) {
      faults.push(`leads to ${type.name}, which is not among the entities`);
    }
  }
  if (need?.kind === 'lookup' && !metaOf(em, need.entity)) faults.push(unknown(need.entity));
  if (need?.kind === 'list') faults.push(...faultsOfList(em, meta, field, need));
  return faults;
}

/** Why an entity cannot be a type. Each reason follows the type's name in a sentence. */
export function faultsOfEntity(meta: EntityMetadata): string[] {
  const faults: string[] = [];
  if (!findKeyForm(meta.class as EntityClass)) {
    faults.push('needs one primary key: an integer, a bigint, a uuid or text');
  }
  const isFiltered = ({ filters }: EntityMetadata, but = {}): boolean =>
    Object.entries(filters).some(([name, filter]) => filter.default && !(name in but));
  if (isFiltered(meta, meta.root.filters)) {
    faults.push(`shares a table, so its default filters belong on ${meta.root.className}`);
  }
  for (const { name, filters, targetMeta } of meta.relations) {
    if (filters === undefined || !targetMeta || !isFiltered(targetMeta)) continue;
    faults.push(`sets "filters" on "${name}". Take that off, and load it in a resolver instead`);
  }
  return faults;
}

/** Whether the row itself holds a property. */
export function isColumn({
  kind,
  owner,
  persist,
  formula,
  fieldNames,
  embedded,
}: EntityProperty): boolean {
  const holdsKey =
    kind === ReferenceKind.MANY_TO_ONE || (kind === ReferenceKind.ONE_TO_ONE && owner);
  if (kind === ReferenceKind.EMBEDDED) return !embedded && persist !== false;
  const isStored = persist !== false || formula !== undefined;
  return (
    (kind === ReferenceKind.SCALAR || holdsKey) && isStored && !embedded && fieldNames.length === 1
  );
}

function faultsOfList(
  em: EntityManager,
  parent: EntityMetadata | undefined,
  { args }: Needy['field'],
  { listing, relation, collection }: ListNeed,
): string[] {
  if (!metaOf(em, listing.entity)) return [unknown(listing.entity)];
  if (
    collection !== undefined &&
    parent?.properties[collection]?.targetMeta?.class !== listing.entity
  )
    return [`pages "${collection}", which is no collection of ${listing.entity.name}`];

  const filter = args.find(({ name }) => name === 'filter')?.type;
  const faults = Object.values(isInputObjectType(filter) ? filter.getFields() : {})
    .filter(({ name, extensions }) => !(name in listing.filters) && !extensions.isAdded)
    .map(({ name }) => `has the filter "${name}", for which its listing has no condition`);
  if (!relation) return faults;

  const edge = metaOf(em, relation.edge);
  if (!edge) return [unknown(relation.edge)];
  if (!parent) faults.push('is a relation of a type that is not among the entities');
  const ends = [relation.parent, relation.node ?? [], relation.copied ?? []].flat();
  return [...faults, ...lacking(edge, ends).map((fault) => `follows ${fault}`)];
}

function lacking(meta: EntityMetadata | undefined, properties: readonly string[]): string[] {
  return properties
    .filter((name) => !meta?.properties[name] || !isColumn(meta.properties[name]))
    .map((name) => `"${name}", which is not a column of ${meta?.className ?? 'any listed entity'}`);
}

function metaOf(em: EntityManager, entity: EntityClass): EntityMetadata | undefined {
  const meta = em.getMetadata().find(entity.name);
  return meta?.class === entity ? meta : undefined;
}

function unknown({ name }: EntityClass): string {
  return `loads ${name}, which is not among the entities`;
}
