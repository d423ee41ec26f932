import { Entity, Index, PrimaryKey, Property } from '@mikro-orm/core';
import { TextColumn } from '../../db/columns.js';

/**
 * What is left of a deleted trustee, with no name. A trigger writes it. It leads from an id in the
 * history to the registers' copy, and to the other ids that the same trustee has had.
 */
@Entity()
@Index({ name: 'former_trustee_by_register_key', properties: ['registerKey', 'isErased'] })
export class FormerTrustee {
  @PrimaryKey({ type: 'integer', autoincrement: false })
  id!: number;

  @TextColumn({ nullable: true })
  registerKey!: string | null;

  /** Imports pass over a register's rows for this key. */
  @Property({ type: 'boolean', default: false })
  isErased!: boolean;
}
