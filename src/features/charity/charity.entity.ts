import {
  Check,
  Collection,
  Entity,
  Enum,
  Formula,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  Property,
  type Opt,
  type Rel,
} from '@mikro-orm/core';
import { Int, registerEnumType } from 'type-graphql';
import {
  DayColumn,
  DerivedColumn,
  ExpressionIndex,
  MoneyColumn,
  SearchColumn,
  SortKeyColumn,
  TextColumn,
  TextListColumn,
  UniqueWherePresent,
  VersionColumn,
} from '../../db/columns.js';
import { Beneficiary } from '../fundraising/beneficiary.entity.js';
import { benefitTotal } from '../fundraising/benefit-total.entity.js';
import { ComputedField, StoredField, ToOneField } from '../../graph/schema/fields.js';
import { NodeType } from '../../graph/schema/node.js';
import { DateScalar, DateTimeScalar, MoneyScalar } from '../../graph/schema/scalars.js';
import { Recorded } from '../../editing/recorded.js';
import { Logo } from '../logo/logo.entity.js';
import { Audience, Cause } from './classification.js';
import { Regulator } from '../../editing/rules/registration.js';
import { Trusteeship } from '../trustee/trusteeship.entity.js';
import { standing } from '../../search/relevance.js';

registerEnumType(Regulator, {
  name: 'Regulator',
  description: 'A UK charity regulator.',
  valuesConfig: {
    CCEW: { description: 'The Charity Commission for England and Wales.' },
    OSCR: { description: 'The Scottish Charity Regulator.' },
    CCNI: { description: 'The Charity Commission for Northern Ireland.' },
  },
});

const nullable = { nullable: true };

/** The least income of each band but the first, in pounds. */
export const INCOME_BAND_STARTS = [10_000, 100_000, 1_000_000, 10_000_000];

@NodeType('chr', 'A charity, from a register or entered by hand.')
@Entity()
@Recorded({ omits: ['parent'] })
@Check({ name: 'charity_name', expression: 'char_length(name) >= 1 and char_length(name) <= 255' })
@Check({
  name: 'charity_acronym',
  expression: "acronym ~ '^[a-z0-9_-]+$' and char_length(acronym) <= 30",
})
@Check({ name: 'charity_registration', expression: 'char_length(registration) <= 255' })
@Check({ name: 'charity_mission', expression: 'char_length(mission_statement) <= 10000' })
@UniqueWherePresent('charity', 'acronym_unique', 'acronym')
@UniqueWherePresent('charity', 'org_id_unique', 'org_id')
@UniqueWherePresent('charity', 'register_key', 'regulator, register_key', 'register_key')
// A list of names is read from one of these alone.
@ExpressionIndex('charity', 'brief', '(id) include (name, sort_name)')
@ExpressionIndex('charity', 'by_name', '(sort_name, id) include (name, registration)')
@ExpressionIndex(
  'charity',
  'by_standing',
  `((${standing('is_active', 'latest_income', 'sort_name')}), id)`,
)
@ExpressionIndex('charity', 'by_registration', '(registration_key(registration))')
// Most counts and facets are read from this alone.
@ExpressionIndex(
  'charity',
  'by_status',
  '(is_active, regulator, latest_income) include (common_words, id, is_linked, is_further, cause_bits, audience_bits, income_band)',
)
@ExpressionIndex('charity', 'further', '(is_active, regulator) where is_further')
@ExpressionIndex('charity', 'by_parent', '(parent_id, sort_name, id) where parent_id is not null')
@ExpressionIndex('charity', 'by_parent_org_id', '(parent_org_id(org_id)) where is_linked')
@ExpressionIndex('charity', 'by_postcode', '(postcode collate "C") where postcode is not null')
@ExpressionIndex(
  'charity',
  'mission_words',
  'using gin (mission_words) where mission_words is not null',
)
// Missing values sort last both ways, so each direction has its own stand-in and its own index.
@ExpressionIndex('charity', 'by_income_asc', "(coalesce(latest_income, 'Infinity'), id)")
@ExpressionIndex('charity', 'by_income_desc', "(coalesce(latest_income, '-Infinity'), id)")
@ExpressionIndex('charity', 'by_registered_asc', "(coalesce(registered_on, 'infinity'), id)")
@ExpressionIndex('charity', 'by_registered_desc', "(coalesce(registered_on, '-infinity'), id)")
export class Charity {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @StoredField(() => Int, 'Rises with every change, to its board and its logo too.')
  @VersionColumn()
  version: Opt<number> = 1;

  @StoredField(() => String, 'The main name, of up to 255 characters.')
  @TextColumn()
  name!: string;

  @StoredField(() => [String], 'Working names and former names.')
  @TextListColumn()
  otherNames: Opt<string[]> = [];

  @StoredField(
    () => String,
    'Its friendly URL: up to 30 of a-z, 0-9, "_" and "-". No two charities share one.',
    nullable,
  )
  @TextColumn(nullable)
  acronym: string | null = null;

  @StoredField(() => String, 'The registered number. Branches and linked charities share one.')
  @TextColumn()
  registration!: string;

  @StoredField(() => Regulator, 'Who registers it, where that is known.', nullable)
  @Enum({ items: () => Regulator, type: 'string', nullable: true })
  regulator: Regulator | null = null;

  @StoredField(
    () => String,
    'Its unique org id, such as GB-CHC-202918, GB-CHC-202918-1 (linked), GB-SC-SC039042 or GB-NIC-100012.',
    nullable,
  )
  @TextColumn(nullable)
  orgId: string | null = null;

  /** What its register knows it by for good, even when it is renumbered. Null if entered by hand. */
  @TextColumn(nullable)
  registerKey: string | null = null;

  @StoredField(() => String, 'What it sets out to do, in up to 10,000 characters.', nullable)
  @TextColumn(nullable)
  missionStatement: string | null = null;

  @StoredField(() => Boolean, 'False once it has closed or left its register.')
  @Property({ type: 'boolean', default: true })
  isActive: Opt<boolean> = true;

  @StoredField(() => DateScalar, 'The day that it joined its register.', nullable)
  @DayColumn(nullable)
  registeredOn: string | null = null;

  @StoredField(() => DateScalar, 'The day that it left its register.', nullable)
  @DayColumn(nullable)
  removedOn: string | null = null;

  @StoredField(() => String, 'An http or https address.', nullable)
  @TextColumn(nullable)
  website: string | null = null;

  @StoredField(() => String, 'The postcode of its contact address.', nullable)
  @TextColumn(nullable)
  postcode: string | null = null;

  @StoredField(() => MoneyScalar, 'Its income in the last reported year.', nullable)
  @MoneyColumn(nullable)
  latestIncome: string | null = null;

  @StoredField(() => MoneyScalar, 'Its spending in the last reported year.', nullable)
  @MoneyColumn(nullable)
  latestSpending: string | null = null;

  @StoredField(() => [Cause], 'What it works for.')
  @Property({ type: 'string[]', columnType: 'text[]', defaultRaw: "'{}'" })
  causes: Opt<Cause[]> = [];

  @StoredField(() => [Audience], 'Whom it helps.')
  @Property({ type: 'string[]', columnType: 'text[]', defaultRaw: "'{}'" })
  audiences: Opt<Audience[]> = [];

  @StoredField(() => Boolean, "Whether it is registered under another charity's number.")
  @DerivedColumn('boolean', 'parent_id is not null or parent_org_id(org_id) is not null')
  readonly isLinked?: boolean;

  /** Triggers keep this in step with the org ids. */
  @ToOneField(() => Charity, 'The charity that it is linked to, if that is here.', nullable)
  @ManyToOne({ entity: () => Charity, nullable: true, deleteRule: 'set null' })
  readonly parent?: Rel<Charity> | null;

  /** Its record on another register comes before this one. Triggers keep this. */
  @Property({ type: 'boolean', default: false, lazy: true })
  readonly isFurther?: boolean;

  @ToOneField(() => Logo, 'Its uploaded logo.', nullable)
  @OneToOne({ entity: () => Logo, nullable: true, orphanRemoval: true })
  logo: Rel<Logo> | null = null;

  @ComputedField(
    () => String,
    "Where its logo is served, relative to the API's origin: the default logo if it has none.",
    { reads: ['logo'], isPure: true, value: (row, context) => Logo.urlOf(row.logo, context) },
  )
  declare readonly logoUrl: never;

  @StoredField(() => MoneyScalar, 'The sum of its shares of the proceeds of all its events.')
  @Formula((charity) => benefitTotal('proceeds', `${charity.alias}.id`), {
    type: 'string',
    columnType: 'numeric',
    lazy: true,
  })
  readonly totalProceeds?: string;

  @StoredField(() => DateTimeScalar, 'When it was added to this directory.')
  @Property({ type: 'datetime', defaultRaw: 'now()' })
  createdAt!: Opt<Date>;

  @StoredField(() => DateTimeScalar, 'When it last changed in this directory.')
  @Property({ type: 'datetime', defaultRaw: 'now()' })
  updatedAt!: Opt<Date>;

  @SortKeyColumn('name')
  readonly sortName?: string;

  @SearchColumn(
    'charity',
    'other_names || array[name], array[acronym, registration], postcode',
    'search_charity_document',
  )
  readonly search?: string;

  /** A bit for each of search's `COMMON_WORDS` that its names have. */
  @DerivedColumn('int', 'search_common_words(other_names || array[name, acronym])')
  readonly commonWords?: number;

  @DerivedColumn('int', 'cause_bits(causes)')
  readonly causeBits?: number;

  @DerivedColumn('int', 'audience_bits(audiences)')
  readonly audienceBits?: number;

  @DerivedColumn(
    'int',
    `width_bucket(latest_income, '{${INCOME_BAND_STARTS.join()}}'::numeric[])`,
    nullable,
  )
  readonly incomeBand?: number | null;

  @DerivedColumn(
    'tsvector',
    "strip(to_tsvector('english', mission_text(mission_statement)))",
    nullable,
  )
  readonly missionWords?: string | null;

  @OneToMany({ entity: () => Trusteeship, mappedBy: 'charity', orphanRemoval: true })
  seats = new Collection<Trusteeship>(this);

  @OneToMany({ entity: () => Beneficiary, mappedBy: 'charity' })
  benefits = new Collection<Beneficiary>(this);
}
