import {
  Check,
  Collection,
  Entity,
  Index,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Opt,
  type Rel,
} from '@mikro-orm/core';
import { Int } from 'type-graphql';
import {
  DayColumn,
  ExpressionIndex,
  MoneyColumn,
  SearchColumn,
  SortKeyColumn,
  TextColumn,
  UniqueWherePresent,
  VersionColumn,
} from '../../db/columns.js';
import { StoredField, ToOneField } from '../../graph/schema/fields.js';
import { NodeType } from '../../graph/schema/node.js';
import { DateScalar, MoneyScalar } from '../../graph/schema/scalars.js';
import { Beneficiary } from './beneficiary.entity.js';
import { FundraisingOrganiser } from './organiser.entity.js';

@NodeType('evt', 'A fundraising event, whose proceeds its charities share equally.')
@Entity({ tableName: 'event' })
@Check({ name: 'event_title', expression: 'char_length(title) >= 1 and char_length(title) <= 255' })
@Check({ name: 'event_description', expression: 'char_length(description) <= 10000' })
@Check({ name: 'event_furl', expression: "furl ~ '^[a-z0-9_-]+$' and char_length(furl) <= 100" })
@Check({ name: 'event_dates', expression: 'start_date <= end_date' })
@Check({ name: 'event_amounts', expression: 'target_amount >= 0 and proceeds >= 0' })
// A nested list of events is read from this alone.
@ExpressionIndex('event', 'brief', '(id) include (start_date, end_date, organiser_id, title, furl)')
// With the last day in it, the index alone passes over the events that have ended.
@Index({ name: 'event_by_start', properties: ['startDate', 'id', 'endDate'] })
@Index({ name: 'event_by_title', properties: ['sortTitle', 'id'] })
@Index({ name: 'event_by_end', properties: ['endDate', 'startDate'] })
@Index({ name: 'event_by_organiser_start', properties: ['organiser', 'startDate', 'id'] })
@Index({ name: 'event_by_organiser_title', properties: ['organiser', 'sortTitle', 'id'] })
@UniqueWherePresent('event', 'furl_unique', 'furl')
export class FundraisingEvent {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @StoredField(() => Int, 'Rises with every change.')
  @VersionColumn()
  version: Opt<number> = 1;

  @StoredField(() => String, 'The title, of up to 255 characters.')
  @TextColumn()
  title!: string;

  @StoredField(() => String, 'What the event is, in up to 10,000 characters.')
  @TextColumn()
  description!: string;

  @StoredField(
    () => String,
    'Its friendly URL: up to 100 of a-z, 0-9, "_" and "-". No two events share one.',
  )
  @TextColumn()
  furl!: string;

  @StoredField(() => DateScalar, 'Its first day.')
  @DayColumn()
  startDate!: string;

  @StoredField(() => DateScalar, 'Its last day.')
  @DayColumn()
  endDate!: string;

  @StoredField(() => MoneyScalar, 'What it hopes to raise.')
  @MoneyColumn()
  targetAmount!: string;

  @StoredField(() => MoneyScalar, 'What it has raised so far.')
  @MoneyColumn()
  proceeds!: string;

  @ToOneField(() => FundraisingOrganiser, 'Who runs it.')
  @ManyToOne({ entity: () => FundraisingOrganiser })
  organiser!: Rel<FundraisingOrganiser>;

  @SortKeyColumn('title')
  readonly sortTitle?: string;

  @SearchColumn('event', 'array[title]')
  readonly search?: string;

  @OneToMany({ entity: () => Beneficiary, mappedBy: 'event', orphanRemoval: true })
  beneficiaries = new Collection<Beneficiary>(this);
}
