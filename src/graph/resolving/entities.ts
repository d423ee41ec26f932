import {
  EventType,
  Reference,
  ReferenceKind,
  ScalarReference,
  Utils,
  wrap,
  type EntityMetadata,
} from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/postgresql';
import type { GraphQLResolveInfo } from 'graphql';
import type { ResolverContext } from '../execution/graph-context.js';
import type { Row } from '../schema/needs.js';
import { remembered } from './remembered.js';

// From the plan's rows to MikroORM's entities, and back.

/** The entity that a field's parent is a row of, and what the field reads of it. */
export interface Parent {
  meta: EntityMetadata;
  properties: readonly string[];
}

/** Under this, a row keeps the entity that it was made from, whose hooks have run. */
const SOURCE = Symbol('entity');

export function hasLoadHooks({ hooks }: EntityMetadata): boolean {
  return [hooks.onLoad, hooks.onInit].some((methods) => methods?.length);
}

export function entityOf(
  parent: Parent,
  row: Row & { [SOURCE]?: Row },
  context: ResolverContext,
  info: GraphQLResolveInfo,
): Row | Promise<Row> {
  const { meta, properties } = parent;
  const { em } = context;
  if (!hasLoadHooks(meta)) return hydrate(em, parent, row);
  if (row[SOURCE]) return row[SOURCE];

  // A hook runs once for each record, as under `em.find`. Lazy properties may follow it.
  const key = [meta.className, ...meta.primaryKeys.map((name) => String(row[name]))].join('\0');
  const loaded = remembered(context, info, key, async () => {
    const entity = hydrate(em, parent, row);
    Object.assign(wrap(entity, true), { __onLoadFired: true });
    await em.getEventManager().dispatchEvent(EventType.onLoad, { entity, meta, em });
    return entity;
  });
  return loaded.then((entity) => {
    for (const name of properties) if (entity[name] === undefined) entity[name] = row[name];
    return entity;
  });
}

export function rowOfEntity(entity: Row, properties: readonly string[]): Row {
  const row: Row = Utils.isEntity(entity) ? { [SOURCE]: entity } : {};
  for (const name of properties) row[name] = inRow(entity[name]);
  return row;
}

/** A property's value as a row holds it: a related entity by its key. */
export function inRow(value: unknown): unknown {
  if (value instanceof ScalarReference) return value.unwrap();
  if (!Utils.isEntity<object>(value, true)) return value;
  return wrap(Reference.unwrapReference(value), true).getPrimaryKey();
}

function hydrate(em: EntityManager, { meta, properties }: Parent, row: Row): Row {
  const isEmbedded = (name: string): boolean =>
    meta.properties[name]?.kind === ReferenceKind.EMBEDDED;
  const pick = (names: string[]): Row => Object.fromEntries(names.map((name) => [name, row[name]]));
  const data = pick(properties.filter((name) => !isEmbedded(name)));
  const entity = em
    .getEntityFactory()
    .create<Row>(meta.className, data, { merge: true, refresh: true });
  Object.assign(entity, pick(properties.filter(isEmbedded)));
  // A flush compares with this, which holds values as the database does.
  wrap(entity, true).__originalEntityData = em.getComparator().prepareEntity(entity);
  return entity;
}
