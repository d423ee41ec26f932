import type { EntityManager, EntityMetadata } from '@mikro-orm/postgresql';
import pg from 'pg';

/** One entity for each table, so that a new one is served without a word elsewhere. */
export function storedEntities(em: EntityManager): EntityMetadata[] {
  // The entities of one hierarchy share their root's table.
  const roots = Object.values(em.getMetadata().getAll()).filter(
    (meta) => meta.root === meta && !meta.virtual && !meta.embeddable && meta.tableName,
  );
  const byTable = new Map(roots.map((meta) => [tableOf(meta), meta]));
  return [...byTable].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, meta]) => meta);
}

/** `book`, or `lib.book` for an entity that names its schema. */
export function tableOf({ schema, tableName }: EntityMetadata): string {
  return schema && schema !== '*' ? `${schema}.${tableName}` : tableName;
}

/** Such a name, as SQL takes it. */
export function quoteTable(table: string): string {
  return table.split('.').map(pg.escapeIdentifier).join('.');
}
