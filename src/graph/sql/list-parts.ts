import { conditionsOf, looksAhead, wantsCursors, type ListStep } from '../planner/plan.js';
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
  return takeMatches(list, rows, range).select;
}

export function aggregateSql(list: List, { name: own, sql }: Aggregate): string {
  const { builder, step, parentKey: key } = list;
  return sql({
    ...scopeOf(list),
    overMatches: (columns, groupBy = []) => {
      const rows = newSelect(list);
      rows.select.addSql(columns(rows.scope()));
      const grouping = groupBy.length > 0 ? ` group by ${groupBy.map(rows.column).join(', ')}` : '';
      return rows.matching().toSql() + grouping;
    },
    // A `with` clause cannot refer to a parent's row.
    together: key === undefined ? step.aggregates.map(({ name }) => name) : [own],
    shared: (name, select) =>
      key === undefined ? builder.sharedTable(`${step.slot} ${name}`, select) : `(${select()})`,
  });
}

/** Selects true when the list has a row that a cursor cuts off, and nothing otherwise. */
export function cutOffSql(list: List, cursor: 'after' | 'before'): string {
  const rows = newSelect(list);
  rows.select.addSql('true');
  // In this order the nearest such row is the index's first.
  const isReversed = cursor === 'after';
  return takeMatches(list, rows, {
    rows: 1,
    isReversed,
    bounds: [{ cursor, keeps: 'cutOff' }],
  }).toSql();
}

function takeMatches(list: List, rows: ListSelect, range: Range): ListSelect {
  const { step } = list;
  const [ofFilter] = conditionsOf(step).flatMap(([, condition]) => condition.candidates ?? []);
  const candidates = (step.relation ? undefined : ofFilter) ?? rows.order.candidates;
  const ids = candidates?.(() => newSelect(list), range, scopeOf(list));
  if (ids === undefined) return rows.matching().take(range);
  return rows.where(`${rows.id()} = any(array(${ids}))`).take({ ...range, bounds: [] });
}

function scopeOf(list: List): ListScope {
  const { step, parentKey: key } = list;
  return {
    isFiltered: step.filters.length > 0,
    filterValue: (name) =>
      step.filters.includes(name) ? newSelect(list).scope(name).value() : undefined,
    parent:
      step.relation && key !== undefined ? { property: step.relation.parent, key } : undefined,
  };
}

function newSelect({ builder, step, parentKey }: List): ListSelect {
  return new ListSelect(builder, step, parentKey);
}
