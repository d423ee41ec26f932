import type { EntityManager, EntityMetadata } from '@mikro-orm/postgresql';

/** The entities whose rows are in a table. */
export function storedEntities(em: EntityManager): EntityMetadata[] {
  return Object.values(em.getMetadata().getAll()).filter(
    ({ virtual, embeddable, tableName }) => !virtual && !embeddable && tableName,
  );
}

/** Every entity's table, so that a new entity is served without a word elsewhere. */
export function entityTables(em: EntityManager): string[] {
  // The entities of one hierarchy share a table.
  return [...new Set(storedEntities(em).map(({ tableName }) => tableName))].sort();
}
