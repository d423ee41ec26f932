import { inputError } from '../input-error.js';
import { COUNT } from '../planner/connection-parts.js';
import {
  conditionsOf,
  isFiltered,
  looksAhead,
  wantsCursors,
  type ListStep,
} from '../planner/plan.js';
import type { Aggregate, ListScope } from '../schema/listing.js';
import { ListSelect, type Range } from './list-select.js';
import type { OrmSelect } from './orm-select.js';
import { SORT_KEY } from './slots.js';
import type { StatementBuilder } from './statement-builder.js';

// The selects of a connection: its page, its aggregates, and the test for rows beyond a cursor.

export interface List {
  builder: StatementBuilder;
  step: ListStep;
  /** SQL for the parent's primary key. A root list has none. */
  parentKey: string | undefined;
}

export function pageSelect(list: List): OrmSelect {
  const { step } = list;
  const rows = newSelect(list).hinted();
  if (wantsCursors(step)) rows.select.addSql(`${rows.sortKey()} as ${SORT_KEY}`);
  const range: Range = {
    rows: step.page.size + Number(looksAhead(step)),
    isReversed: step.page.isBackward,
    bounds: [],
  };
  if (step.page.hasAfter) range.bounds.push({ cursor: 'after', keeps: 'past' });
  if (step.page.hasBefore) range.bounds.push({ cursor: 'before', keeps: 'past' });
  const { offset } = step.page;
  if (offset === 0) return takeMatches(list, rows, range).select;
  // The rows that are passed over are then read from an index alone, where there is one.
  const ids = takeMatches(list, newSelect(list).ids(), range, offset).toSql();
  return among(rows, ids).take({ ...range, bounds: [] }).select;
}

export function aggregateSql(list: List, aggregate: Aggregate): string {
  const { builder, step, parentKey: key } = list;
  const { name: own, sql } = aggregate;
  const scope = scopeOf(list);
  let knowsMatches = !scope.hasOtherTests;
  const written = sql({
    ...scope,
    overMatches: (columns, groupBy = []) => {
      knowsMatches = true;
      const rows = newSelect(list);
      rows.select.addSql(columns(rows.scope()));
      const grouping = groupBy.length > 0 ? ` group by ${groupBy.map(rows.column).join(', ')}` : '';
      return rows.matching().toSql() + grouping;
    },
    // A `with` clause cannot refer to a parent's row.
    together: key === undefined ? step.aggregates.map(({ name }) => name) : [own],
    shared(name, select) {
      knowsMatches = true;
      return key === undefined
        ? builder.sharedTable(`${step.slot} ${name}`, select)
        : `(${select()})`;
    },
  });
  // One that is read from kept totals would give the figure of other rows.
  if (knowsMatches) return written;
  if (aggregate === step.listing.count) return aggregateSql(list, COUNT);
  throw inputError(
    `"${own}" of "${step.path}" cannot be worked out with a "where" or this filter.`,
    'where',
  );
}

/** Selects true when the list has a row that a cursor cuts off, and nothing otherwise. */
export function cutOffSql(list: List, cursor: 'after' | 'before'): string {
  const rows = newSelect(list);
  rows.select.addSql('true');
  // In this order the nearest such row is the index's first.
  const isReversed = cursor === 'after';
  const { offset, hasBefore } = list.step.page;
  // After an offset, any match that is not beyond the page has been passed over.
  const anyMatch: Range['bounds'] = hasBefore ? [{ cursor: 'before', keeps: 'past' }] : [];
  const range: Range =
    isReversed && offset > 0
      ? { rows: 1, isReversed: false, bounds: anyMatch }
      : { rows: 1, isReversed, bounds: [{ cursor, keeps: 'cutOff' }] };
  return takeMatches(list, rows, range).toSql();
}

function takeMatches(list: List, rows: ListSelect, range: Range, offset = 0): ListSelect {
  const { step } = list;
  const [ofFilter] = conditionsOf(step).flatMap(([, condition]) => condition.candidates ?? []);
  const candidates = (step.relation ? undefined : ofFilter) ?? rows.order.candidates;
  const ids = candidates?.(
    () => newSelect(list),
    { ...range, rows: range.rows + offset },
    scopeOf(list),
  );
  if (ids === undefined) return rows.matching().take(range, undefined, offset);
  return among(rows, ids).take({ ...range, bounds: [] }, undefined, offset);
}

/** An id tells a record, but not which of its links is meant. */
function among(rows: ListSelect, ids: string): ListSelect {
  return (rows.isLinked ? rows.ofParent() : rows).where(`${rows.id()} = any(array(${ids}))`);
}

function scopeOf(list: List): ListScope {
  const { step, parentKey: key } = list;
  return {
    isFiltered: isFiltered(step),
    hasOtherTests:
      step.question !== undefined || conditionsOf(step).some(([, each]) => each.isAdded),
    filterValue: (name) =>
      step.filters.includes(name) ? newSelect(list).scope(name).value() : undefined,
    parent:
      step.relation && key !== undefined ? { property: step.relation.parent, key } : undefined,
  };
}

function newSelect({ builder, step, parentKey }: List): ListSelect {
  return new ListSelect(builder, step, parentKey);
}
