import { Entity, Index, Property } from '@mikro-orm/core';
import { BigKeyColumn, MoneyColumn } from '../../authoring.js';
import { KeyTextColumn } from './donation.entity.js';

/** Enough of a deleted gift to know it again, so that a late repeat does not bring it back. */
@Entity()
@Index({ name: 'deleted_donation_key', properties: ['source', 'reference'] })
export class DeletedDonation {
  @BigKeyColumn()
  id!: number;

  @KeyTextColumn()
  source!: string;

  @KeyTextColumn()
  reference!: string;

  /** A charity's key, or an event's with a minus sign. */
  @Property({ type: 'integer' })
  recipient!: number;

  @MoneyColumn()
  amount!: string;
}
