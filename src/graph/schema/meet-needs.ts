import { ReferenceKind, type EntityManager, type EntityMetadata } from '@mikro-orm/postgresql';
import {
  getNamedType,
  isCompositeType,
  isNonNullType,
  type GraphQLField,
  type GraphQLObjectType,
} from 'graphql';
import { asOutput, resolverFor, type FieldResolver } from '../resolving/declared-resolvers.js';
import { hasLoadHooks, rowOfEntity } from '../resolving/entities.js';
import { hostResolver, restrict } from '../resolving/own-resolvers.js';
import { isHeldElsewhere, toManyOf, wholeRelation } from './collections.js';
import { isEdgeType } from './connection.js';
import {
  classOf,
  declarationOf,
  isOrExtends,
  type Declaration,
  type ResolverClass,
} from './declarations.js';
import { findKeyForm } from './keys.js';
import {
  needOf,
  restrictionOf,
  storedAs,
  type EntityClass,
  type Need,
  type ResolverNeed,
} from './needs.js';
import { faultsOf, faultsOfEntity, isColumn } from './unmet-needs.js';

/** What is wrong with the declarations of a schema, for whoever wrote them. */
export class SchemaError extends Error {
  constructor(problems: readonly string[]) {
    super(['The schema cannot be built:', ...problems].join('\n  '));
  }
}

type Field = GraphQLField<unknown, unknown>;

/** A type, and the entity whose rows its objects are: a record's own, or an edge's link. */
interface Owner {
  type: GraphQLObjectType;
  meta: EntityMetadata | undefined;
}

const ROOT_FIELD: Declaration = { property: '', hasCode: true, hasMiddleware: false };

/** Gives each field its need, declared or plain to see, and the resolver that meets that need. */
export function meetNeeds(
  types: readonly GraphQLObjectType[],
  em: EntityManager,
  resolvers: readonly ResolverClass[],
): void {
  const all = Object.values(em.getMetadata().getAll());
  const metas = all.filter((meta) => !meta.embeddable);
  const problems: string[] = [];
  const owners = types.map((type): Owner => {
    const target = classOf(type);
    const meta =
      target &&
      (metas.find((each) => each.class === target) ??
        metas.find((each) => isOrExtends(target, each.class)));
    if (target && meta && !isEdgeType(target)) {
      const always = hasLoadHooks(meta) ? usualColumns(meta) : [];
      const stored = { entity: meta.class, key: findKeyForm(meta.class as EntityClass), always };
      type.extensions = { ...type.extensions, stored };
      problems.push(...faultsOfEntity(meta).map((fault) => `${type.name} ${fault}.`));
    }
    return { type, meta };
  });

  for (const owner of owners) {
    const { type, meta } = owner;
    for (const field of Object.values(type.getFields())) {
      const target = classOf(type);
      const declaration = target ? declarationOf(target, field.name, resolvers) : ROOT_FIELD;
      const need = completeNeed(em, owner, field, declaration);
      const isInEmbeddable = all.some((each) => each.embeddable && each.class === target);
      const faults = faultsOf({ ...declaration, em, meta, field, need, isInEmbeddable });
      if (restrictionOf(field) && isNonNullType(field.type))
        faults.push('is restricted, and so must be nullable');
      problems.push(...faults.map((fault) => `${type.name}.${field.name} ${fault}.`));
      field.extensions = { ...field.extensions, need };
      if (need && !declaration.hasCode)
        field.resolve = unhosted(need, declaration) as Field['resolve'];
      if (meta && hasLoadHooks(meta)) readAfterHooks(meta, field);
      field.resolve = resolverOf(em, owner, field, declaration) as Field['resolve'];
    }
  }
  if (problems.length > 0) throw new SchemaError(problems);
}

function completeNeed(
  em: EntityManager,
  { type, meta }: Owner,
  field: Field,
  { property, hasCode }: Declaration,
): Need | undefined {
  const declared = needOf(field);
  if (declared?.kind === 'resolver') return resolverNeed(meta, declared.properties);
  if (declared?.kind === 'list' && declared.collection !== undefined) {
    const collection = meta?.properties[declared.collection];
    if (!collection || !isHeldElsewhere(collection)) return declared;
    return { ...declared, relation: toManyOf(em, collection) };
  }
  const column = meta?.properties[property];
  if (column && isHeldElsewhere(column) && !hasCode && storedAs(type))
    return wholeRelation(em, column);
  if (declared?.kind === 'toOne' && !storedAs(type)) return resolverNeed(meta, [declared.property]);
  if (declared) return declared;

  const named = getNamedType(field.type);
  if (!meta) {
    // The key to a record's place in the plan is the field that gives it.
    const canHoldRecords = isCompositeType(named) && (storedAs(named) || 'resolveType' in named);
    return hasCode || canHoldRecords ? resolverNeed(meta, []) : undefined;
  }
  const isSetByCode = column ? column.persist === false && !column.formula : hasLoadHooks(meta);
  if (hasCode || isSetByCode) {
    const own = column && isColumn(column) ? [property] : [];
    return resolverNeed(meta, [...usualColumns(meta), ...own]);
  }
  if (!column?.targetMeta || column.kind === ReferenceKind.EMBEDDED) {
    return { kind: 'columns', properties: [property] };
  }
  // An edge has no steps below it, so its relations are batched by their keys.
  if (!storedAs(type)) return resolverNeed(meta, isColumn(column) ? [property] : []);
  const related = column.targetMeta.class as EntityClass;
  return { kind: 'toOne', property, entity: () => related };
}

function resolverNeed(meta: EntityMetadata | undefined, reads: readonly string[]): ResolverNeed {
  const forHooks = meta && hasLoadHooks(meta) ? usualColumns(meta) : [];
  return {
    kind: 'resolver',
    properties: [...new Set([...(meta?.primaryKeys ?? []), ...forHooks, ...reads])],
  };
}

/** What `em.find` loads without being asked. */
function usualColumns({ props }: EntityMetadata): string[] {
  return props.filter((each) => isColumn(each) && !each.lazy).map(({ name }) => name);
}

/** A load hook may change any property, so a field that reads one must wait for the entity. */
function readAfterHooks(meta: EntityMetadata, field: Field): void {
  const need = needOf(field);
  if (need?.kind !== 'columns' || need.expression || need.idPrefix) return;
  const resolve = resolverFor(need);
  const gives = need.value ? undefined : need.properties[0];
  field.extensions = {
    ...field.extensions,
    need: { ...resolverNeed(meta, need.properties), gives },
  };
  field.resolve = ((entity, ...rest) =>
    resolve(rowOfEntity(entity, need.properties), ...rest)) as FieldResolver as Field['resolve'];
}

function unhosted(need: Need, { property }: Declaration): FieldResolver {
  return need.kind === 'resolver' ? (parent) => asOutput(parent[property]) : resolverFor(need);
}

function resolverOf(
  em: EntityManager,
  { meta }: Owner,
  field: Field,
  { property, hasCode }: Declaration,
): FieldResolver | undefined {
  const need = needOf(field);
  const restriction = restrictionOf(field);
  const given = need || hasCode ? (field.resolve as FieldResolver | undefined) : undefined;
  let resolve: FieldResolver = given ?? ((parent) => asOutput(parent[property]));
  if (need?.kind === 'resolver') {
    resolve = hostResolver(resolve, { em, parent: meta && { meta, properties: need.properties } });
  }
  return restriction ? restrict(resolve, restriction) : resolve;
}
