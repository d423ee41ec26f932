import {
  Check,
  Entity,
  Index,
  ManyToOne,
  PrimaryKeyProp,
  Property,
  type Opt,
  type Rel,
} from '@mikro-orm/core';
import { ObjectType } from 'type-graphql';
import { Charity } from '../charity/charity.entity.js';
import { CopiedSortKeyColumn, DayColumn, ExpressionIndex } from '../../db/columns.js';
import { StoredField } from '../../graph/schema/fields.js';
import { DateScalar } from '../../graph/schema/scalars.js';
import { Recorded } from '../../editing/recorded.js';
import { Trustee } from './trustee.entity.js';

/** A seat on a board. Its fields appear on the edges between charities and trustees. */
@ObjectType()
@Entity()
@Recorded({ under: { charity: 'trustees' }, shows: { trustee: ['name', 'kind'] } })
@Check({
  name: 'trusteeship_role',
  expression: 'char_length(role) >= 1 and char_length(role) <= 255',
})
// A board is read from this alone.
@ExpressionIndex(
  'trusteeship',
  'by_name',
  '(charity_id, trustee_sort_name, trustee_id) include (is_chair, appointed_on, role, trustee_name)',
)
@Index({ name: 'trusteeship_by_trustee', properties: ['trustee', 'charity'] })
export class Trusteeship {
  [PrimaryKeyProp]?: ['charity', 'trustee'];

  @ManyToOne({ entity: () => Charity, primary: true, deleteRule: 'cascade' })
  charity!: Rel<Charity>;

  @ManyToOne({ entity: () => Trustee, primary: true, deleteRule: 'no action' })
  trustee!: Rel<Trustee>;

  @StoredField(() => String, 'The title of the seat, such as "Treasurer".')
  @Property({ type: 'text', default: 'Trustee' })
  role: Opt<string> = 'Trustee';

  @StoredField(() => Boolean, 'Whether this seat chairs the board.')
  @Property({ type: 'boolean', default: false })
  isChair: Opt<boolean> = false;

  @StoredField(() => DateScalar, 'The day of the appointment.', { nullable: true })
  @DayColumn({ nullable: true })
  appointedOn: string | null = null;

  /** The trustee's, as is `sortName`. Triggers keep both, so that a board is read from its seats alone. */
  @Property({ type: 'text', fieldName: 'trustee_name', nullable: true, lazy: true })
  readonly name?: string;

  @CopiedSortKeyColumn('trustee_sort_name')
  readonly sortName?: string;
}
