import { hintsOf } from '../planner/hints.js';
import { looksAhead, type ListStep } from '../planner/plan.js';
import type { Draft } from './draft.js';
import type { HintedQuery } from './hinted-query.js';
import { ListClauses, type Range } from './list-clauses.js';
import { needsShortlist, shortlistSql } from './shortlist.js';

// The queries of a connection: its page, its count, and the test for rows beyond a cursor.
// `parentKey` is SQL for the parent's primary key; a root list has none.

export const SORT_KEY = '_key';

export function pageQuery(draft: Draft, step: ListStep, parentKey?: string): HintedQuery {
  const { page, wants } = step;
  const hints = hintsOf(step);
  const list = new ListClauses(draft, step, draft.query(hints.entity).select(hints));
  if (wants.edgeCursors || wants.endCursors) list.query.selectSql(`${list.key()} as ${SORT_KEY}`);
  const range: Range = {
    rows: page.size + Number(looksAhead(step)),
    isReversed: page.isBackward,
    bounds: [],
  };
  if (page.hasAfter) range.bounds.push({ cursor: 'after', keeps: 'past' });
  if (page.hasBefore) range.bounds.push({ cursor: 'before', keeps: 'past' });
  return take(draft, step, list, range, parentKey);
}

export function countSql(draft: Draft, step: ListStep, parentKey?: string): string {
  const query = draft.query(hintsOf(step).entity).selectSql('count(*)');
  return new ListClauses(draft, step, query).filter({ parentKey }).query.toSql();
}

/** Selects true when the list has a row that a cursor cuts off, and nothing otherwise. */
export function cutOffSql(
  draft: Draft,
  step: ListStep,
  cursor: 'after' | 'before',
  parentKey?: string,
): string {
  const list = new ListClauses(draft, step, draft.query(hintsOf(step).entity).selectSql('true'));
  // In this order the nearest such row is the index's first.
  const isReversed = cursor === 'after';
  const range: Range = { rows: 1, isReversed, bounds: [{ cursor, keeps: 'cutOff' }] };
  return take(draft, step, list, range, parentKey).toSql();
}

function take(
  draft: Draft,
  step: ListStep,
  list: ListClauses,
  range: Range,
  parentKey: string | undefined,
): HintedQuery {
  if (!needsShortlist(step)) return list.filter({ parentKey }).take(range);
  list.query.where(`${list.column('id')} = any(array(${shortlistSql(draft, step, range)}))`);
  return list.take({ ...range, bounds: [] });
}
