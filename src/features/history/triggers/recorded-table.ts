import type { EntityMetadata, EntityProperty } from '@mikro-orm/postgresql';
import pg from 'pg';
import { ownFieldsOf } from '../../../graph/schema/declarations.js';
import type { EntityClass } from '../../../graph/schema/needs.js';
import { idPrefixOf } from '../../../graph/schema/node.js';
import { isColumn } from '../../../graph/schema/unmet-needs.js';
import { sqlTypeOf } from '../../../graph/schema/keys.js';
import { OperatorError } from '../../../operator-error.js';
import { OPERATIONS, recordingOf, type Operation } from '../recorded.js';

/** A column that the history watches. */
export interface Watched {
  /** Its field's name in the schema. */
  name: string;
  property: EntityProperty;
  /** SQL for its value in a row, as the schema gives it. Undefined when that is withheld. */
  value?: (row: string) => string;
}

/** What the entities and the schema say of a table's history. */
export interface RecordedTable {
  meta: EntityMetadata;
  operations: Operation[];
  watched: Watched[];
  /** Empty when its rows have a history of their own. */
  owners: { relation: EntityProperty; target: EntityMetadata; field: string }[];
  shown: { relation: EntityProperty; target: EntityMetadata; watched: Watched[] }[];
}

// An entry's own time and order say as much.
const BOOKKEEPING = ['version', 'createdAt', 'updatedAt'];

/** Undefined for an entity that clients see nothing of, unless it asks to be recorded. */
export function recordedTableOf(meta: EntityMetadata): RecordedTable | undefined {
  const recording = recordingOf(meta.class as EntityClass);
  const { under = {}, shows = {}, skips = [], omits = [], withholds = [] } = recording ?? {};
  for (const name of [...omits, ...withholds]) propertyOf(meta, name);
  const isLink = meta
    .getPrimaryProps()
    .every(({ targetMeta }) => targetMeta && prefixOf(targetMeta));
  const isSeen = ownFieldsOf(meta.class).length > 0 || (isLink && meta.compositePK);
  const operations = OPERATIONS.filter((operation) => !skips.includes(operation));
  if (!(recording ?? isSeen) || operations.length === 0) return undefined;
  return {
    meta,
    operations,
    watched: watchedIn(meta),
    owners: Object.entries(under).map(([name, field]) => ({ ...relationOf(meta, name), field })),
    shown: Object.entries(shows).map(([name, fields]) => {
      const { relation, target } = relationOf(meta, name);
      const all = watchedIn(target);
      const watched = fields.map(
        (field) =>
          all.find((each) => each.name === field && each.value) ??
          refuse(meta, `shows "${field}", which is no public field of ${target.className}`),
      );
      return { relation, target, watched };
    }),
  };
}

function watchedIn(meta: EntityMetadata): Watched[] {
  const { omits = [], withholds = [] } = recordingOf(meta.class as EntityClass) ?? {};
  const fields = ownFieldsOf(meta.class);
  return meta.props.flatMap((property): Watched | [] => {
    const field = fields.find((each) => each.property === property.name);
    const name = field?.name ?? property.name;
    if (!isWritten(property) || [...BOOKKEEPING, ...omits].includes(property.name)) return [];
    if (property.primary && property.name === 'id') return [];
    if (withholds.includes(property.name)) return { name, property };
    if (!field && !(property.primary && property.targetMeta)) return [];
    // Whoever reads the history has not passed the field's own check, nor run its code.
    if (field?.isOpen === false || sqlTypeOf(property) === 'bytea') return { name, property };
    return { name, property, value: (row) => valueSql(property, row, field?.enumValues) };
  });
}

function isWritten(property: EntityProperty): boolean {
  return isColumn(property) && !property.formula && !property.generated && !property.version;
}

export function prefixOf(meta: EntityMetadata): string | undefined {
  return idPrefixOf(meta.class as EntityClass);
}

export function columnSql(property: EntityProperty, row: string): string {
  return `${row}.${pg.escapeIdentifier(property.fieldNames[0] ?? property.name)}`;
}

/** SQL for the id that clients know a record by, given SQL for its key. */
export function idSql(meta: EntityMetadata, key: string): string {
  const prefix = prefixOf(meta);
  return prefix ? `node_id(${pg.escapeLiteral(prefix)}, ${key})` : `${key}::text`;
}

export function valueSql(
  property: EntityProperty,
  row: string,
  enumValues: Record<string, unknown> = {},
): string {
  const column = columnSql(property, row);
  const type = sqlTypeOf(property);
  if (property.targetMeta) return idSql(property.targetMeta, column);
  const names = Object.entries(enumValues).map(([name, value]) => [String(value), name] as const);
  if (names.some(([value, name]) => value !== name)) {
    const byValue = `${pg.escapeLiteral(JSON.stringify(Object.fromEntries(names)))}::jsonb`;
    return type.endsWith('[]')
      ? `(case when ${column} is not null then array(select ${byValue} ->> item::text from unnest(${column}) item) end)`
      : `(${byValue} ->> ${column}::text)`;
  }
  // A JSON number would pass through a binary fraction.
  if (/^(numeric|decimal|bigint)/.test(type))
    return `${column}::text${type.endsWith('[]') ? '[]' : ''}`;
  if (/^timestamp[^[]*$/.test(type)) return `to_char(${column}, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
  return column;
}

function relationOf(
  meta: EntityMetadata,
  name: string,
): { relation: EntityProperty; target: EntityMetadata } {
  const relation = propertyOf(meta, name);
  const target = relation.targetMeta;
  if (target && prefixOf(target)) return { relation, target };
  return refuse(meta, `follows "${name}", which does not lead to a @NodeType entity`);
}

function propertyOf(meta: EntityMetadata, name: string): EntityProperty {
  const property = meta.properties[name];
  if (property && isColumn(property)) return property;
  return refuse(meta, `names "${name}", which is not one of its columns`);
}

function refuse({ className }: EntityMetadata, fault: string): never {
  throw new OperatorError(`@Recorded on ${className} ${fault}.`);
}
