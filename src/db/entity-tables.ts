import type { EntityManager } from '@mikro-orm/postgresql';

/** Every entity's table, so that a new entity is served without a word elsewhere. */
export function entityTables(em: EntityManager): string[] {
  const stored = Object.values(em.getMetadata().getAll()).filter(
    ({ virtual, embeddable }) => !virtual && !embeddable,
  );
  // The entities of one hierarchy share a table.
  return [...new Set(stored.map(({ tableName }) => tableName))].sort();
}
