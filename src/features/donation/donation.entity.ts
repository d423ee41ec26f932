import {
  Check,
  Entity,
  Formula,
  ManyToOne,
  Property,
  Unique,
  type Opt,
  type Rel,
} from '@mikro-orm/core';
import {
  BigKeyColumn,
  Charity,
  ComputedField,
  DateTimeScalar,
  editorsOf,
  ExpressionIndex,
  FundraisingEvent,
  MoneyColumn,
  MoneyScalar,
  NodeType,
  Recorded,
  Restricted,
  StoredField,
  ToOneField,
} from '../../authoring.js';
import { DonationDetails } from './donation-details.js';

const nullable = { nullable: true };
const ONLY_IF_SHOWN = 'Null, for everyone, unless the donor agreed to be shown.';

/** Whose days and months those of donations are. */
export const DONATION_ZONE = 'Europe/London';

/** Text that is a key, and so is compared by bytes. */
export function KeyTextColumn(): ReturnType<typeof Property> {
  return Property({ type: 'text', columnType: 'text collate "C"', ignoreSchemaChanges: ['type'] });
}

function DayOfReceipt(sql: string): ReturnType<typeof Property> {
  return Property({ type: 'date', generated: `(${sql}::date) stored`, lazy: true });
}

/** Worked out by PostgreSQL, so that a public read never fetches an unshown donor's words. */
function IfShown(column: string): ReturnType<typeof Formula> {
  return Formula(({ alias }) => `(case when ${alias}.shows_donor then ${alias}.${column} end)`, {
    type: 'string',
    columnType: 'text',
    fieldName: `shown_${column}`,
    nullable: true,
    lazy: true,
  });
}

/** One recipient's gifts by time, and by amount: of all time, of each day and of each month. */
function IndexesFor(recipient: 'charity' | 'event'): (entity: object) => void {
  const keys = {
    time: 'received_at',
    amount: 'amount',
    day: 'received_on, amount',
    month: 'received_in, amount',
  };
  return (entity) => {
    for (const [name, columns] of Object.entries(keys)) {
      const definition = `(${recipient}_id, ${columns}, id) where ${recipient}_id is not null`;
      ExpressionIndex('donation', `by_${recipient}_${name}`, definition)(entity);
    }
  };
}

@NodeType('don', 'A gift that was taken elsewhere, to one charity or to one event.', {
  keyType: 'bigint',
})
@Entity()
// A gift is its own record of having been made.
@Recorded({
  under: { charity: 'donations', event: 'donations' },
  withholds: ['privateName', 'privateMessage', 'isAnonymised'],
  skips: ['insert'],
})
@Check({ name: 'donation_recipient', expression: 'num_nonnulls(charity_id, event_id) = 1' })
@Check({
  name: 'donation_amounts',
  expression: "amount > 0 and amount <> 'NaN' and refunded >= 0 and refunded <= amount",
})
@Check({
  name: 'donation_day',
  expression: "received_on >= '1900-01-01' and received_on < '9999-01-01'",
})
@Check({
  name: 'donation_source',
  expression: 'char_length(source) >= 1 and char_length(source) <= 100',
})
@Check({
  name: 'donation_reference',
  expression: 'char_length(reference) >= 1 and char_length(reference) <= 255',
})
@Check({
  name: 'donation_donor',
  expression: 'char_length(donor_name) <= 255 and char_length(message) <= 10000',
})
@Check({
  name: 'donation_anonymised',
  expression: 'not is_anonymised or num_nonnulls(donor_name, message) = 0',
})
@Unique({ name: 'donation_key', properties: ['source', 'reference'] })
@IndexesFor('charity')
@IndexesFor('event')
export class Donation {
  @BigKeyColumn()
  id!: number;

  @StoredField(() => MoneyScalar, 'What was given, before any refund and without Gift Aid.')
  @MoneyColumn()
  amount!: string;

  @StoredField(() => MoneyScalar, 'How much of it has been given back.')
  @Property({ type: 'string', columnType: 'numeric(14,2)', default: 0 })
  refunded: Opt<string> = '0.00';

  @StoredField(() => DateTimeScalar, 'When it was given.')
  @Property({ type: 'datetime', defaultRaw: 'now()' })
  receivedAt!: Opt<Date>;

  @DayOfReceipt(`(received_at at time zone '${DONATION_ZONE}')`)
  readonly receivedOn?: string;

  /** The first day of its month. */
  @DayOfReceipt(`date_trunc('month', received_at at time zone '${DONATION_ZONE}')`)
  readonly receivedIn?: string;

  @Property({ type: 'boolean', default: false })
  isGiftAided: Opt<boolean> = false;

  @ToOneField(() => Charity, 'The charity that it was made to; null if to an event.', nullable)
  @ManyToOne({ entity: () => Charity, nullable: true, deleteRule: 'no action' })
  charity: Rel<Charity> | null = null;

  @ToOneField(
    () => FundraisingEvent,
    'The event that it was made to; null if to a charity.',
    nullable,
  )
  @ManyToOne({ entity: () => FundraisingEvent, nullable: true, deleteRule: 'no action' })
  event: Rel<FundraisingEvent> | null = null;

  @KeyTextColumn()
  source!: string;

  @KeyTextColumn()
  reference!: string;

  @Property({ type: 'boolean', default: false })
  showsDonor: Opt<boolean> = false;

  /** Once set, the table refuses a name or a message for it. */
  @Property({ type: 'boolean', default: false })
  isAnonymised: Opt<boolean> = false;

  @Property({ type: 'text', fieldName: 'donor_name', nullable: true })
  privateName: string | null = null;

  @Property({ type: 'text', fieldName: 'message', nullable: true })
  privateMessage: string | null = null;

  @StoredField(() => String, `Who gave it. ${ONLY_IF_SHOWN}`, nullable)
  @IfShown('donor_name')
  readonly donorName?: string | null;

  @StoredField(() => String, `What the donor wrote. ${ONLY_IF_SHOWN}`, nullable)
  @IfShown('message')
  readonly message?: string | null;

  /** The key of its event's organiser, whose editors may see its details. */
  @Formula(({ alias }) => `(select organiser_id from event where id = ${alias}.event_id)`, {
    type: 'integer',
    nullable: true,
    lazy: true,
  })
  readonly organiserKey?: number | null;

  @Restricted(editorsOf({ charity: 'charity', organiser: 'organiserKey' }))
  @ComputedField(
    () => DonationDetails,
    "Where it came from, and its donor. Only for the editors of its charity or its event's organiser.",
    {
      nullable: true,
      reads: ['source', 'reference', 'privateName', 'privateMessage', 'showsDonor', 'isAnonymised'],
      value: (row) => ({ ...row, donorName: row.privateName, message: row.privateMessage }),
    },
  )
  declare readonly details: never;
}
