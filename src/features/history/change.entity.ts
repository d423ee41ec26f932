import { Entity, Index, Property, Unique } from '@mikro-orm/core';
import { ID, ObjectType } from 'type-graphql';
import { BigKeyColumn, ExpressionIndex, TextColumn } from '../../db/columns.js';
import { ComputedField, StoredField } from '../../graph/schema/fields.js';
import { DateTimeScalar } from '../../graph/schema/scalars.js';
import { FieldChange, fieldChangesIn, type Note } from './field-change.js';
import { Unrecorded } from '../../editing/recorded.js';

@ObjectType({ description: 'What one mutation or import did to one record.' })
@Entity({ tableName: 'history_entry' })
@Unrecorded()
@Unique({ name: 'history_entry_once', properties: ['recordId', 'batch'] })
@Index({ name: 'history_entry_by_record', properties: ['recordId', 'id'] })
@ExpressionIndex('history_entry', 'mentions', 'using gin (mentions) where mentions is not null')
export class Change {
  /** Drawn while the record is locked, so one record's entries are in the order of their commits. */
  @BigKeyColumn()
  id!: number;

  @StoredField(() => DateTimeScalar, 'When it happened.')
  @Property({ type: 'datetime', defaultRaw: 'clock_timestamp()' })
  at!: Date;

  /** The same for all entries of one transaction. */
  @Property({ type: 'uuid' })
  batch!: string;

  @StoredField(() => String, 'The name of the viewer who did it, or "import".')
  @TextColumn()
  actor!: string;

  @StoredField(() => String, 'The name of the mutation, or the names of the imported files.')
  @TextColumn()
  action!: string;

  @StoredField(() => ID, "The record, which may be gone. Null for an import's summary.", {
    nullable: true,
  })
  @TextColumn({ nullable: true })
  recordId!: string | null;

  @Property({ type: 'json', columnType: 'jsonb' })
  notes!: Note[];

  @ComputedField(() => [FieldChange], 'The fields that changed, or the counts of a summary.', {
    reads: ['notes'],
    isPure: true,
    value: (row) => fieldChangesIn(row.notes as Note[]),
  })
  declare readonly fields: never;

  /** The ids of the other records whose fields the notes show, so that an erasure finds them. */
  @Property({ type: 'string[]', columnType: 'text[]', nullable: true })
  mentions!: string[] | null;
}
