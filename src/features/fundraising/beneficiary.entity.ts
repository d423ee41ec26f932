import { Entity, ManyToOne, PrimaryKeyProp, Property, type Rel } from '@mikro-orm/core';
import { Int, ObjectType } from 'type-graphql';
import { Charity } from '../charity/charity.entity.js';
import { CopiedSortKeyColumn, DayColumn, ExpressionIndex, MoneyColumn } from '../../db/columns.js';
import { StoredField } from '../../graph/schema/fields.js';
import { MoneyScalar } from '../../graph/schema/scalars.js';
import { Recorded } from '../../editing/recorded.js';
import { FundraisingEvent } from './event.entity.js';

const SPLIT =
  'Shares are equal and add up to the penny; odd pennies go to the charities listed first.';

/**
 * A charity's part in an event. Its fields appear on the edges between the two.
 *
 * Writers set only `event`, `charity` and `position`. Triggers keep the rest, so that a charity
 * with very many events pages, filters and sums from an index, without visiting each event.
 */
@ObjectType()
@Entity()
@Recorded({ under: { event: 'charities' }, omits: ['proceedsShare', 'targetShare'] })
@ExpressionIndex(
  'beneficiary',
  'by_start',
  '(charity_id, start_date, event_id, end_date) include (proceeds_share, target_share)',
)
@ExpressionIndex(
  'beneficiary',
  'by_title',
  '(charity_id, sort_title, event_id, start_date, end_date)',
)
@ExpressionIndex('beneficiary', 'by_days', '(start_date, end_date, charity_id)')
export class Beneficiary {
  [PrimaryKeyProp]?: ['event', 'charity'];

  @ManyToOne({ entity: () => FundraisingEvent, primary: true, deleteRule: 'cascade' })
  event!: Rel<FundraisingEvent>;

  @ManyToOne({ entity: () => Charity, primary: true, deleteRule: 'no action' })
  charity!: Rel<Charity>;

  @StoredField(() => Int, "Orders the event's charities as they were listed: the lowest is first.")
  @Property({ type: 'integer' })
  position!: number;

  @StoredField(() => MoneyScalar, `The charity's share of the proceeds. ${SPLIT}`)
  @MoneyColumn({ nullable: true })
  readonly proceedsShare?: string;

  @StoredField(() => MoneyScalar, `The charity's share of the target. ${SPLIT}`)
  @MoneyColumn({ nullable: true })
  readonly targetShare?: string;

  @DayColumn({ nullable: true })
  readonly startDate?: string;

  @DayColumn({ nullable: true })
  readonly endDate?: string;

  @CopiedSortKeyColumn('sort_title')
  readonly sortTitle?: string;
}
