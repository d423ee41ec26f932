import { hintsOf } from '../planner/hints.js';
import { fetchesRows, orderOf, wantsCursors } from '../planner/plan.js';
import type { Columns, ListStep, Step } from '../planner/plan.js';
import type { EntityClass } from '../schema/needs.js';
import { aggregateSql, cutOffSql, pageSelect } from './list-parts.js';
import type { OrmSelect } from './orm-select.js';
import { aggregateSlot, BATCH_KEYS, cutOffSlot, edgeSlot, EPOCH_SLOT, SORT_KEY } from './slots.js';
import type { StatementBuilder } from './statement-builder.js';
import type { Read } from './values.js';

// MikroORM writes a flat select for each step. This file nests each populated step in its parent's
// row, so that a statement's result is one JSON value.

/** The keys of a JSON object, in their order. */
export type Layout = readonly Slot[];

export interface Slot {
  name: string;
  /** For a related record, or a list of them. */
  records?: Layout;
  /** For a property: its SQL type. */
  type?: string;
  /** For a property whose value is not its JSON. */
  read?: Read;
}

type Column = Slot & { sql: string };

/** A select of MikroORM's, as a subquery, and the path in it of the record being described. */
interface Source {
  select: OrmSelect;
  alias: string;
  prefix: string;
}

/** SQL for a step's result: one object for a root step, and one for each key for a batch. */
export function nestSteps(
  builder: StatementBuilder,
  step: Step,
  epoch: EntityClass | undefined,
): { sql: string; layout: Layout } {
  const isBatch = step.via !== 'ROOT' || step.kind === 'key';
  const columns = resultColumns(builder, step, isBatch ? 'parent.key' : undefined);
  if (epoch) {
    const select = builder.from(epoch);
    columns.push({ name: EPOCH_SLOT, sql: `(${select.addSql(select.column('id')).toSql()})` });
  }
  if (!isBatch) return { sql: `to_json(${records(builder, columns)})`, layout: layoutOf(columns) };

  const keyType =
    step.kind === 'list' && step.relation
      ? builder.from(step.relation.edge).typeOf(step.relation.parent)
      : step.key.sqlType;
  // The subquery hides the number of keys, or PostgreSQL would plan again for every call.
  const keys = `unnest((select ${builder.placeholder(step, BATCH_KEYS, `${keyType}[]`)}))`;
  const each = records(builder, columns, `from ${keys} parent (key)`);
  return { sql: `to_json(array${each})`, layout: layoutOf(columns) };
}

/** The columns that hold a step's result, given SQL for the key that it hangs from. */
function resultColumns(builder: StatementBuilder, step: Step, key: string | undefined): Column[] {
  if (step.kind === 'list') return listColumns(builder, step, key);

  const select = builder.from(step.entity).hinted(hintsOf(step));
  if (step.kind === 'lookup') {
    const { argument, condition } = step;
    const column = (property: string): string => select.column(property);
    select.where(
      condition.where(
        builder.scope(step, step.entity, column, { [argument]: condition }, argument),
      ),
    );
  } else {
    select.where(`${select.column(step.key.property)} = ${key}`);
  }
  const source = { select, alias: builder.nextAlias(), prefix: '' };
  const rows = from(source);
  return [nested(builder, step, recordColumns(builder, step, source), rows)];
}

function listColumns(builder: StatementBuilder, step: ListStep, parentKey?: string): Column[] {
  const { wants, page, relation } = step;
  const list = { builder, step, parentKey };
  const columns: Column[] = [];
  if (fetchesRows(step)) {
    const link = { select: pageSelect(list), alias: builder.nextAlias(), prefix: '' };
    // MikroORM holds a select's raw SQL until it is written, and a step below may yet be refused.
    const rows = from(link);
    const node = relation?.node ? { ...link, prefix: `${relation.node}.` } : link;
    const row = [
      ...ownColumns(step.edge, link).map((column) => ({ ...column, name: edgeSlot(column.name) })),
      ...recordColumns(builder, step, node),
    ];
    if (wantsCursors(step)) {
      // JSON writes days and times one way, whatever the session's settings.
      const cast = /^(date|timestamptz)$/.test(orderOf(step).type) ? '' : '::text';
      row.push({ name: SORT_KEY, sql: `${link.alias}.${SORT_KEY}${cast}` });
    }
    columns.push(nested(builder, step, row, rows));
  }
  for (const aggregate of step.aggregates) {
    columns.push({
      name: aggregateSlot(step, aggregate),
      sql: `(${aggregateSql(list, aggregate)})`,
    });
  }
  if ((page.hasAfter || page.offset > 0) && wants.hasPreviousPage) {
    columns.push({ name: cutOffSlot(step, 'after'), sql: `(${cutOffSql(list, 'after')})` });
  }
  if (page.hasBefore && wants.hasNextPage) {
    columns.push({ name: cutOffSlot(step, 'before'), sql: `(${cutOffSql(list, 'before')})` });
  }
  return columns;
}

/** One record: its own columns, the keys that its batches need, and what is populated in it. */
function recordColumns(builder: StatementBuilder, step: Step, source: Source): Column[] {
  const keys = step.children
    .filter(({ via }) => via === 'DATALOADER')
    .map(({ parentKey }) => parentKey);
  const properties = [...new Set([step.key.property, ...step.properties, ...keys])];
  const populated = step.children.filter(({ via }) => via === 'POPULATE');
  return [
    ...ownColumns({ ...step, properties }, source),
    ...populated.flatMap((child) => {
      if (child.kind !== 'toOne')
        return resultColumns(builder, child, output(source, child.parentKey));
      const joined = { ...source, prefix: `${source.prefix}${child.property}.` };
      const isThere = `where ${output(joined, child.key.property)} is not null`;
      return nested(builder, child, recordColumns(builder, child, joined), isThere);
    }),
  ];
}

function ownColumns({ properties, expressions }: Columns, source: Source): Column[] {
  const column = (property: string): string => output(source, property);
  return [
    ...properties.map((name) => {
      const { select, alias, prefix } = source;
      return { name, type: select.typeOf(prefix + name), ...select.travelOf(prefix + name, alias) };
    }),
    ...expressions.map(({ name, sql }) => ({ name, sql: sql({ column }) })),
  ];
}

function nested(builder: StatementBuilder, step: Step, columns: Column[], rest: string): Column {
  const sql = (step.kind === 'list' ? 'array' : '') + records(builder, columns, rest);
  return { name: step.slot, records: layoutOf(columns), sql };
}

/** A subquery of records. They become JSON once, at the top, which beats doing so at each level. */
function records(builder: StatementBuilder, columns: readonly Column[], rest = ''): string {
  const alias = builder.nextAlias();
  const named = columns.map(({ sql, name }) => `${sql} as "${name}"`);
  return `(select ${alias} from (${`select ${named.join(', ')} ${rest}`.trim()}) ${alias})`;
}

function output({ select, alias, prefix }: Source, property: string): string {
  return `${alias}.${select.output(prefix + property)}`;
}

function from({ select, alias }: Source): string {
  return `from (${select.toSql()}) ${alias}`;
}

function layoutOf(columns: readonly Column[]): Layout {
  return columns.map(({ name, records, type, read }) => ({ name, records, type, read }));
}
