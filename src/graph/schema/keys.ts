import {
  BigIntType,
  type EntityMetadata,
  type EntityProperty,
  type Primary,
} from '@mikro-orm/core';
import type { EntityClass } from './needs.js';

export type Key = number | bigint | string;

/** The type of an entity's primary key. It is a number unless the class says otherwise. */
export type KeyOf<Entity> = [Primary<Entity>] extends [Key] ? Primary<Entity> : number;

/** An entity's one primary key. */
export interface KeyForm {
  property: string;
  sqlType: string;
  isInteger: boolean;
  /** The key that decimal digits or text stand for; undefined if the column cannot hold it. */
  parse: (text: string) => Key | undefined;
}

const INTEGER_BITS: Record<string, bigint | undefined> = { smallint: 15n, int: 31n, bigint: 63n };
export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** What an entity's key is taken to be before any graph has opened. */
export const UNDISCOVERED: KeyForm = {
  property: 'id',
  sqlType: 'bigint',
  isInteger: true,
  parse: (text) => parseInteger(text, 1n << 63n, 'number'),
};

const forms = new WeakMap<EntityClass, KeyForm | undefined>();

/** MikroORM marks each class that it has discovered. */
export function metadataOf(entity: EntityClass): EntityMetadata | undefined {
  return (entity.prototype as { __meta?: EntityMetadata }).__meta;
}

/** Undefined for a composite key, or one of another type than those of `Key`. */
export function findKeyForm(entity: EntityClass): KeyForm | undefined {
  const meta = metadataOf(entity);
  if (meta && !forms.has(entity)) forms.set(entity, describeKey(meta));
  return forms.get(entity);
}

export function keyFormOf(entity: EntityClass): KeyForm {
  const form = findKeyForm(entity);
  if (!form) throw new Error(`Expected ${entity.name} to be among the entities, with one key.`);
  return form;
}

/** A property itself; for a foreign key, the primary key that it holds. */
export function scalarOf(property: EntityProperty): EntityProperty {
  const [key] = property.targetMeta?.getPrimaryProps() ?? [];
  return key ? scalarOf(key) : property;
}

export function sqlTypeOf({ columnTypes: [type = 'text'] = [] }: EntityProperty): string {
  return type.replace(/^(serial|integer|int4)$/, 'int').replace(/^(bigserial|int8)$/, 'bigint');
}

function describeKey(meta: EntityMetadata): KeyForm | undefined {
  const [key, ...others] = meta.getPrimaryProps();
  if (!key || others.length > 0) return undefined;
  const { customType } = scalarOf(key);
  const sqlType = sqlTypeOf(scalarOf(key));
  const bits = INTEGER_BITS[sqlType];
  const form = { property: key.name, sqlType, isInteger: bits !== undefined };
  if (bits !== undefined) {
    const mode = customType instanceof BigIntType ? String(customType.mode ?? 'bigint') : 'number';
    return { ...form, parse: (text) => parseInteger(text, 1n << bits, mode) };
  }
  if (sqlType === 'uuid') return { ...form, parse: (text) => (UUID.test(text) ? text : undefined) };
  if (!/^(text|varchar|char)\b[^[]*$/.test(sqlType)) return undefined;
  // A cast to the column's own type would cut a longer key short.
  return { ...form, sqlType: 'text', parse: (text) => (text.includes('\0') ? undefined : text) };
}

function parseInteger(text: string, limit: bigint, mode: string): Key | undefined {
  if (!/^(0|-?[1-9]\d{0,18})$/.test(text)) return undefined;
  const key = BigInt(text);
  if (key >= limit || key < -limit) return undefined;
  if (mode !== 'number') return mode === 'string' ? text : key;
  return Number.isSafeInteger(Number(key)) ? Number(key) : undefined;
}
