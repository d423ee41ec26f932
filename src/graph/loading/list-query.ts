import { hintsOf } from '../planner/hints.js';
import { looksAhead, type ListStep } from '../planner/plan.js';
import type { Order, SqlScope } from '../schema/needs.js';
import type { Draft } from './draft.js';
import type { HintedQuery } from './hinted-query.js';

// The queries of a connection: its page, its count, and the test for rows beyond a cursor.
// `parentKey` is SQL for the parent's primary key; a root list has none.

export const SORT_KEY = '_key';

type Side = 'after' | 'before';

export function orderOf({ listing, order }: ListStep): Order {
  const found = listing.orders[order];
  if (!found) throw new Error(`Expected ${listing.entity.name} to have the order ${order}.`);
  return found;
}

export function pageQuery(draft: Draft, step: ListStep, parentKey?: string): HintedQuery {
  const { page, wants } = step;
  const hints = hintsOf(step);
  const list = filtered(draft, step, draft.query(hints.entity).select(hints), parentKey);
  if (wants.edgeCursors || wants.endCursors) list.query.selectSql(`${list.key()} as ${SORT_KEY}`);
  if (page.hasAfter) list.query.where(list.isPast('after'));
  if (page.hasBefore) list.query.where(list.isPast('before'));
  return list.ordered(page.isBackward).limit(page.size + Number(looksAhead(step)));
}

export function countSql(draft: Draft, step: ListStep, parentKey?: string): string {
  const query = draft.query(hintsOf(step).entity).selectSql('count(*)');
  return filtered(draft, step, query, parentKey).query.toSql();
}

/** Selects true when the list has a row that a cursor cuts off, and nothing otherwise. */
export function cutOffSql(draft: Draft, step: ListStep, side: Side, parentKey?: string): string {
  const query = draft.query(hintsOf(step).entity).selectSql('true');
  const list = filtered(draft, step, query, parentKey);
  query.where(list.isPast(side, { negated: true }));
  // In this order the nearest such row is the index's first.
  return list
    .ordered(side === 'after')
    .limit(1)
    .toSql();
}

interface FilteredList {
  query: HintedQuery;
  key: () => string;
  /** SQL for a row being on the wanted side of the `after` or the `before` cursor. */
  isPast: (side: Side, options?: { negated: boolean }) => string;
  ordered: (isReversed: boolean) => HintedQuery;
}

function filtered(
  draft: Draft,
  step: ListStep,
  query: HintedQuery,
  parentKey: string | undefined,
): FilteredList {
  const { listing, relation } = step;
  const order = orderOf(step);

  // A link's own copy of a property saves the join, and is what its indexes hold.
  const locate = (property: string): string => {
    if (relation?.node === undefined || relation.copied?.includes(property)) return property;
    return property === 'id' ? relation.node : `${relation.node}.${property}`;
  };
  const column = (property: string): string => query.column(locate(property));
  const scope = (own?: string): SqlScope => draft.scope(step, column, listing.filters, own);

  if (relation) query.where(`${query.column(relation.parent)} = ${parentKey}`);
  let sortsAfterwards = false;
  for (const [name, condition] of Object.entries(listing.filters)) {
    if (!step.filters.includes(name)) continue;
    query.where(condition.where(scope(name)), locate);
    sortsAfterwards ||= condition.sortsAfterwards === true;
  }

  // greatest() of one value is that value, in a form that no index offers.
  const key = (): string => {
    const sql = order.key(scope());
    return sortsAfterwards ? `greatest(${sql})` : sql;
  };

  return {
    query,
    key,
    isPast: (side, { negated } = { negated: false }) => {
      const isGreater = (side === 'after') === (order.direction === 'asc');
      const operator = isGreater ? (negated ? '<=' : '>') : negated ? '>=' : '<';
      // Subqueries hide the values from PostgreSQL's planner, which then keeps one plan for all.
      const cursorKey = draft.placeholder(step, `${side}.key`, order.type);
      const cursorId = draft.placeholder(step, `${side}.id`, 'int');
      return `(${key()}, ${column('id')}) ${operator} ((select ${cursorKey}), (select ${cursorId}))`;
    },
    ordered: (isReversed) =>
      query.orderBy(
        [key(), column('id')],
        (order.direction === 'asc') === isReversed ? 'desc' : 'asc',
      ),
  };
}
