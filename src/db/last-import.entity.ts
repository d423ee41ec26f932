import { Entity, PrimaryKey } from '@mikro-orm/core';

/**
 * Each import that changes something replaces this table's one row. Two statements that see
 * different rows here have read the data before and after an import.
 */
@Entity()
export class LastImport {
  @PrimaryKey({ type: 'integer' })
  id!: number;
}
