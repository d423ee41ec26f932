import { Entity, PrimaryKey, PrimaryKeyProp, Property } from '@mikro-orm/core';
import { MoneyColumn } from '../../../db/columns.js';

function KeyPart(): ReturnType<typeof PrimaryKey> {
  return PrimaryKey({
    type: 'text',
    columnType: 'text collate "C"',
    ignoreSchemaChanges: ['type'],
  });
}

/**
 * A file's row about a gift that has a row of its own: a refund, or its Gift Aid. It is kept,
 * since the gift may come in a later file, and refunds in several files add up.
 */
@Entity()
export class DonationFollowUp {
  [PrimaryKeyProp]?: ['source', 'reference', 'ownReference', 'confinedTo'];

  @KeyPart()
  readonly source!: string;

  /** The gift's. */
  @KeyPart()
  readonly reference!: string;

  /** A refund's own id. Empty for Gift Aid. */
  @KeyPart()
  readonly ownReference!: string;

  /** The one recipient for whom an editor's row counts, or 0. An event's key has a minus sign. */
  @PrimaryKey({ type: 'integer', default: 0, autoincrement: false })
  readonly confinedTo!: number;

  /** The recipient that its import was given. */
  @Property({ type: 'integer', nullable: true })
  readonly importedFor!: number | null;

  @MoneyColumn()
  readonly refunded!: string;

  @Property({ type: 'boolean' })
  readonly isGiftAided!: boolean;
}
