import { Entity, Index, PrimaryKey, PrimaryKeyProp, Property } from '@mikro-orm/core';
import { BigKeyColumn } from '../../authoring.js';

// Only triggers write these; the migrations that make them say how. They have no foreign keys,
// since checking one takes a lock.

/** Pounds, with room for the sum of very many amounts. */
const TOTAL = { type: 'string', columnType: 'numeric(24,2)' } as const;

/** Part of one recipient's total for a day or for a month, net of refunds. */
@Entity()
@Index({ name: 'donation_total_by_period', properties: ['recipient', 'isMonth', 'startsOn'] })
export class DonationTotal {
  @BigKeyColumn()
  readonly id!: number;

  /** A charity's key, or an event's with a minus sign. */
  @Property({ type: 'integer' })
  readonly recipient!: number;

  @Property({ type: 'boolean' })
  readonly isMonth!: boolean;

  @Property({ type: 'date' })
  readonly startsOn!: string;

  @Property({ type: 'bigint' })
  readonly donations!: bigint;

  @Property(TOTAL)
  readonly amount!: string;
}

/** Marks an event whose settled shares may be out of date. */
@Entity()
@Index({ name: 'unsettled_event_by_event', properties: ['eventId'] })
export class UnsettledEvent {
  @BigKeyColumn()
  readonly id!: number;

  @Property({ type: 'integer' })
  readonly eventId!: number;
}

/** What an event's donations added to a charity's share when the event was last settled. */
@Entity()
export class SettledShare {
  [PrimaryKeyProp]?: ['eventId', 'charityId'];

  @PrimaryKey({ type: 'integer' })
  readonly eventId!: number;

  @PrimaryKey({ type: 'integer' })
  readonly charityId!: number;

  @Property(TOTAL)
  readonly amount!: string;
}

/** The sum of a charity's settled shares. */
@Entity()
export class SettledTotal {
  [PrimaryKeyProp]?: 'charityId';

  @PrimaryKey({ type: 'integer', autoincrement: false })
  readonly charityId!: number;

  @Property(TOTAL)
  readonly amount!: string;
}

/** What a charity had raised when it was last ranked, if anything, but for unsettled shares. */
@Entity()
@Index({ name: 'charity_rank_by_amount', properties: ['amount', 'charityId'] })
export class CharityRank {
  [PrimaryKeyProp]?: 'charityId';

  @PrimaryKey({ type: 'integer', autoincrement: false })
  readonly charityId!: number;

  @Property(TOTAL)
  readonly amount!: string;
}

/** What an event had raised when it was last ranked, if anything. */
@Entity()
@Index({ name: 'event_rank_by_amount', properties: ['amount', 'eventId'] })
export class EventRank {
  [PrimaryKeyProp]?: 'eventId';

  @PrimaryKey({ type: 'integer', autoincrement: false })
  readonly eventId!: number;

  @Property(TOTAL)
  readonly amount!: string;
}

/** Marks a recipient whose rank may be out of date. */
@Entity()
@Index({ name: 'unranked_by_recipient', properties: ['recipient'] })
export class Unranked {
  @BigKeyColumn()
  readonly id!: number;

  @Property({ type: 'integer' })
  readonly recipient!: number;
}
