import 'reflect-metadata';
import { Field, ID, InterfaceType, ObjectType } from 'type-graphql';
import { inputError, quoted } from '../input-error.js';
import { declareNeed } from './fields.js';
import { findKeyForm, keyFormOf, metadataOf, UNDISCOVERED, type Key, type KeyOf } from './keys.js';
import type { EntityClass } from './needs.js';

const ID_DESCRIPTION = 'An opaque id, unique across all types.';

const prefixes = new Map<EntityClass, string>();

@InterfaceType({
  description: 'A record that `node(id:)` can fetch again.',
  // Another graph in this process may have other types.
  autoRegisterImplementations: false,
})
export abstract class Node {
  @Field(() => ID, { description: ID_DESCRIPTION })
  id!: number;
}

type NodeDecorator = (
  idPrefix: string,
  description: string,
  /** @deprecated The key's type is taken from the entity. */
  options?: { keyType?: 'int' | 'bigint' },
) => (entity: EntityClass) => void;

/** Exposes an entity as a `Node`. Clients store ids, so a released prefix never changes. */
export const NodeType: NodeDecorator = (idPrefix, description) => (entity) => {
  const prototype = entity.prototype as object;
  prefixes.set(entity, `${idPrefix}_`);
  Field(() => ID, { description: ID_DESCRIPTION })(prototype, 'id');
  declareNeed(prototype, 'id', {
    kind: 'columns',
    get properties() {
      return [findKeyForm(entity)?.property ?? []].flat();
    },
    value: (row) => toNodeId(entity, row[keyFormOf(entity).property] as Key),
    isPure: true,
    idPrefix: `${idPrefix}_`,
  });
  ObjectType({ description, implements: Node })(entity);
};

/** Undefined for an entity that is no `Node`. */
export function idPrefixOf(entity: EntityClass): string | undefined {
  return prefixes.get(entity);
}

/** The prefix, and then an integer in base 36, or any other key as it is. */
export function toNodeId(entity: EntityClass, key: Key): string {
  const isDigits = typeof key === 'string' && keyFormOf(entity).isInteger;
  return prefixOf(entity) + (isDigits ? BigInt(key) : key).toString(36);
}

/** The primary key in an id, or undefined when it is not an id of this entity. */
export function keyOfNodeId<Entity extends object>(
  entity: EntityClass<Entity>,
  id: string,
): KeyOf<Entity> | undefined {
  const prefix = prefixOf(entity);
  if (!id.startsWith(prefix)) return undefined;
  const form = metadataOf(entity) ? findKeyForm(entity) : UNDISCOVERED;
  const text = id.slice(prefix.length);
  return form?.parse(form.isInteger ? fromBase36(text) : text) as KeyOf<Entity> | undefined;
}

export function requireKeyOfNodeId<Entity extends object>(
  entity: EntityClass<Entity>,
  id: string,
  argument: string,
): KeyOf<Entity> {
  const key = keyOfNodeId(entity, id);
  if (key !== undefined) return key;
  const actual = entityOfNodeId(id);
  const found = actual ? `is the id of ${oneOf(actual)}` : 'is not an id that this API gave out';
  throw inputError(
    `"${argument}" takes the id of ${oneOf(entity)}, but ${quoted(id)} ${found}.`,
    argument,
  );
}

export function entityOfNodeId(
  id: string,
  among: Iterable<EntityClass> = prefixes.keys(),
): EntityClass | undefined {
  return [...among].find((entity) => keyOfNodeId(entity, id) !== undefined);
}

/** Decimal digits; empty unless the text is the one way to write an integer. */
function fromBase36(text: string): string {
  const [, sign = '', digits] = /^(-?)(0|[1-9a-z][0-9a-z]{0,12})$/.exec(text) ?? [];
  if (digits === undefined) return '';
  return sign + [...digits].reduce((sum, digit) => sum * 36n + BigInt(parseInt(digit, 36)), 0n);
}

function prefixOf(entity: EntityClass): string {
  const prefix = prefixes.get(entity);
  if (!prefix) throw new Error(`Expected a @NodeType entity, but got ${entity.name}.`);
  return prefix;
}

function oneOf({ name }: EntityClass): string {
  return `${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}`;
}
