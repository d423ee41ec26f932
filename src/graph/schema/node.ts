import 'reflect-metadata';
import { Field, ID, InterfaceType, ObjectType } from 'type-graphql';
import { inputError, quoted } from '../input-error.js';
import { ComputedField } from './fields.js';
import type { EntityClass } from './needs.js';

const ID_DESCRIPTION = 'An opaque id, unique across all types.';
const LARGEST_KEY = 2 ** 31 - 1;

const prefixes = new Map<EntityClass, string>();

@InterfaceType({
  description: 'A record that `node(id:)` can fetch again.',
})
export abstract class Node {
  @Field(() => ID, { description: ID_DESCRIPTION })
  id!: number;
}

/** Exposes an entity as a `Node`. Clients store ids, so a released prefix never changes. */
export function NodeType(idPrefix: string, description: string): (entity: EntityClass) => void {
  return (entity) => {
    prefixes.set(entity, `${idPrefix}_`);
    ComputedField(() => ID, ID_DESCRIPTION, {
      reads: ['id'],
      value: (row) => `${idPrefix}_${(row.id as number).toString(36)}`,
    })(entity.prototype as object, 'id');
    ObjectType({ description, implements: Node })(entity);
  };
}

export function toNodeId(entity: EntityClass, key: number): string {
  return prefixOf(entity) + key.toString(36);
}

/** The primary key in an id, or undefined when it is not an id of this entity. */
export function keyOfNodeId(entity: EntityClass, id: string): number | undefined {
  const prefix = prefixOf(entity);
  const digits = id.slice(prefix.length);
  if (!id.startsWith(prefix) || !/^[1-9a-z][0-9a-z]{0,5}$/.test(digits)) return undefined;
  const key = parseInt(digits, 36);
  return key <= LARGEST_KEY ? key : undefined;
}

export function requireKeyOfNodeId(entity: EntityClass, id: string, argument: string): number {
  const key = keyOfNodeId(entity, id);
  if (key !== undefined) return key;
  const actual = entityOfNodeId(id);
  const found = actual ? `is the id of a ${actual.name}` : 'is not an id that this API gave out';
  throw inputError(
    `"${argument}" takes the id of a ${entity.name}, but ${quoted(id)} ${found}.`,
    argument,
  );
}

export function entityOfNodeId(id: string): EntityClass | undefined {
  return nodeEntities().find((entity) => keyOfNodeId(entity, id) !== undefined);
}

export function nodeEntities(): EntityClass[] {
  return [...prefixes.keys()];
}

function prefixOf(entity: EntityClass): string {
  const prefix = prefixes.get(entity);
  if (prefix === undefined) throw new Error(`Expected a @NodeType entity, but got ${entity.name}.`);
  return prefix;
}
