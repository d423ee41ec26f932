import type { EntityMetadata, EntityProperty } from '@mikro-orm/postgresql';
import pg from 'pg';
import type { EntityClass } from '../../../graph/schema/needs.js';
import { idPrefixOf } from '../../../graph/schema/node.js';
import { sqlTypeOf } from '../../../graph/schema/keys.js';

// SQL for what a row holds, in the forms that clients know.

export function prefixOf(meta: EntityMetadata): string | undefined {
  return idPrefixOf(meta.class as EntityClass);
}

export function columnOf({ fieldNames, name }: EntityProperty): string {
  return fieldNames[0] ?? name;
}

export function columnSql(property: EntityProperty, row: string): string {
  return `${row}.${pg.escapeIdentifier(columnOf(property))}`;
}

/** The column of an entity's key. A plain `id` keeps the text, and so the digest, of older triggers. */
export function keyColumnSql(meta: EntityMetadata): string {
  const column = columnOf(meta.getPrimaryProp());
  return column === 'id' ? column : pg.escapeIdentifier(column);
}

/** SQL for the id that clients know a record by, given SQL for its key. */
export function idSql(meta: EntityMetadata, key: string): string {
  const prefix = prefixOf(meta);
  return prefix ? `node_id(${pg.escapeLiteral(prefix)}, ${key})` : `${key}::text`;
}

/** The same for an entry's record, which goes by its class if it has no id. */
export function recordIdSql(meta: EntityMetadata, keys: string): string {
  return prefixOf(meta)
    ? idSql(meta, keys)
    : `concat_ws(':', ${pg.escapeLiteral(meta.className)}, ${keys})`;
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
