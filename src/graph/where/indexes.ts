import type { EntityMetadata } from '@mikro-orm/core';

/** An index that an entity declares, by the columns that it starts with. */
export interface IndexForm {
  columns: string[];
  isUnique: boolean;
}

const known = new WeakMap<EntityMetadata, IndexForm[]>();

/** The index, if any, that finds rows by these properties, in this order. */
export function indexBy(meta: EntityMetadata, ...properties: string[]): IndexForm | undefined {
  if (!known.has(meta)) known.set(meta, indexesOf(meta));
  const wanted = properties.map((name) => meta.properties[name]?.fieldNames[0]);
  const found = known
    .get(meta)
    ?.find(({ columns }) => wanted.every((name, n) => name === columns[n]));
  return found && { ...found, isUnique: found.isUnique && found.columns.length === wanted.length };
}

function indexesOf(meta: EntityMetadata): IndexForm[] {
  const columnsOf = ({
    properties = [],
    expression,
  }: {
    properties?: string | string[];
    expression?: unknown;
  }): string[] => {
    const [, list] =
      typeof expression === 'string'
        ? (/ on \S+ (?:using btree )?\(([^)]*)/i.exec(expression) ?? [])
        : [];
    if (list !== undefined) return list.split(',').map((each) => each.trim().replaceAll('"', ''));
    return [properties].flat().flatMap((name) => meta.properties[name]?.fieldNames ?? []);
  };
  const ofProperties = (kind: 'unique' | 'index'): { properties: string }[] =>
    meta.props.filter((each) => each[kind]).map(({ name }) => ({ properties: name }));
  const unique = [{ properties: meta.primaryKeys }, ...meta.uniques, ...ofProperties('unique')];
  return [
    ...unique.map((index) => ({ columns: columnsOf(index), isUnique: true })),
    ...[...meta.indexes, ...ofProperties('index')].map((index) => ({
      columns: columnsOf(index),
      isUnique: false,
    })),
  ];
}
