import {
  BigIntType,
  DateType,
  DecimalType,
  ReferenceKind,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
} from '@mikro-orm/postgresql';
import { scalarOf, sqlTypeOf } from '../schema/keys.js';
import type { Row } from '../schema/needs.js';

// A row holds what `em.find` would put in an entity. This file takes a property there, by way of JSON.

/** Turns a value of a statement's JSON into the property's. */
export type Read = (json: unknown) => unknown;

export interface Travel {
  sql: string;
  /** Unset where the JSON is the value. */
  read: Read | undefined;
}

/** `output` gives SQL for one of the entity's properties. */
export function travelOf(
  em: EntityManager,
  meta: EntityMetadata,
  property: EntityProperty,
  output: (name: string) => string,
): Travel {
  if (property.kind !== ReferenceKind.EMBEDDED) {
    const scalar = scalarOf(property);
    return { sql: output(property.name) + castOf(scalar), read: scalarReader(em, scalar) };
  }
  const parts = partsOf(property);
  const sqls = parts.map((part) => output(part.name) + castOf(scalarOf(part)));
  const read: Read = (json) => {
    const columns = parts.map((part, n) => [
      part.fieldNames[0],
      fromJson(part, (json as Row[])[n]),
    ]);
    const data = em
      .getComparator()
      .mapResult<Row>(meta.className, Object.fromEntries(columns) as Row);
    const holder = Object.create(meta.prototype as object) as Row;
    const hydrator = em.config.getHydrator(em.getMetadata());
    hydrator.hydrate(holder, meta, data ?? {}, em.fork().getEntityFactory(), 'full', false, true);
    return holder[property.name] ?? null;
  };
  return { sql: `json_build_array(${sqls.join(', ')})`, read };
}

/** The properties that have a column: those within an embedded one, or else the property itself. */
export function partsOf(property: EntityProperty): EntityProperty[] {
  if (property.kind !== ReferenceKind.EMBEDDED || property.object) return [property];
  return Object.values(property.embeddedProps)
    .filter(({ persist, formula }) => persist !== false || formula)
    .flatMap(partsOf);
}

/** A client's value as its column holds it. */
export function toStored({ customType }: EntityProperty, value: unknown): unknown {
  const platform = customType?.platform;
  return platform ? customType.convertToDatabaseValue(value, platform, { fromQuery: true }) : value;
}

/** A JSON number would pass through a binary fraction. */
function castOf(scalar: EntityProperty): string {
  const type = sqlTypeOf(scalar);
  if (!/^(numeric|decimal|bigint)\b/.test(type) || isSmallBigint(scalar)) return '';
  return type.endsWith(']') ? '::text[]' : '::text';
}

function isSmallBigint({ customType }: EntityProperty): boolean {
  return customType instanceof BigIntType && customType.mode === 'number';
}

function scalarReader(em: EntityManager, scalar: EntityProperty): Read | undefined {
  const { customType, runtimeType } = scalar;
  const platform = em.getPlatform();
  const isInstant = runtimeType === 'Date' && sqlTypeOf(scalar).startsWith('timestamp');
  const kind: unknown = customType?.constructor;
  const isAsItCame =
    !customType ||
    isSmallBigint(scalar) ||
    kind === DateType ||
    (kind === DecimalType && customType.convertToJSValue('1.0', platform) === '1.0');
  if (isAsItCame && !isInstant && sqlTypeOf(scalar) !== 'bytea') return undefined;
  return (json) => {
    if (json === null) return null;
    const value = isInstant ? instantOf(json as string) : fromJson(scalar, json);
    return customType ? (customType.convertToJSValue(value, platform) as unknown) : value;
  };
}

function instantOf(text: string): Date {
  return new Date(/[+-]\d\d:\d\d$/.test(text) ? text : `${text}Z`);
}

/** What the driver would have given for a column. */
function fromJson(property: EntityProperty, json: unknown): unknown {
  const type = sqlTypeOf(property);
  if (typeof json !== 'string') return json;
  if (type.startsWith('timestamp')) return json.replace('T', ' ');
  return type === 'bytea' ? Buffer.from(json.slice('\\x'.length), 'hex') : json;
}
