import type { Range } from '../sql/list-select.js';
import { COMPARISONS } from '../where/operators.js';
import type { Condition, Order, SqlScope } from './listing.js';
import type { EntityClass } from './needs.js';
import { requireKeyOfNodeId } from './node.js';

// Filters and orders that several entities share.

const PARTS = ['tied', 'beyond'] as const;

/** Matches rows whose `property`, or else whose own key, is the key of the `entity` with the client's id. */
export function byId(entity: EntityClass, property?: string): Condition {
  return {
    type: 'int',
    keyOf: entity,
    where: ({ key, bound }) => ({ [property ?? key]: { $eq: bound() } }),
    bind: (id: string, argument) => String(requireKeyOfNodeId(entity, id, argument)),
  };
}

/** Matches rows that a link entity joins to the record with the client's id. */
export function byLinkedId(
  entity: EntityClass,
  link: { edge: EntityClass; from: string; to: string },
): Condition {
  return {
    ...byId(entity),
    where: ({ column, key, select, bound }) =>
      `${column(key)} in (${select(link.edge, link.from, { [link.to]: bound() })})`,
    isSkewed: true,
  };
}

export function byValue(type: string, property: string, test: '$eq' | '$gte' | '$lte'): Condition {
  return {
    type,
    property,
    where: ({ bound }) => ({ [property]: { [test]: bound() } }),
    isSkewed: test !== '$eq',
  };
}

/** The orders `<name>_ASC` and `<name>_DESC`, by a property that is never null. */
export function bothWays(
  name: string,
  property: string,
  type: Order['type'],
): Record<string, Order> {
  return ordersOf(name, type, (scope) => scope.column(property));
}

/**
 * As `bothWays`, for a long list whose filters bound the same property. PostgreSQL cannot tell
 * whether such a bound or a cursor's key and id comes first, and may walk from one to the other.
 * So each cursor is put as plain comparisons.
 */
export function bothWaysWithinBounds(
  name: string,
  property: string,
  type: Order['type'],
): Record<string, Order> {
  const candidates: Order['candidates'] = (newSelect, range, { isFiltered }) => {
    if (!isFiltered || range.bounds.length === 0) return undefined;
    return inPlainParts(range)
      .map((part) => newSelect().ids().matching().take(part))
      .map((select) => `(${select.toSql()})`)
      .join(' union all ');
  };
  return Object.fromEntries(
    Object.entries(bothWays(name, property, type)).map(([key, order]) => [
      key,
      { ...order, candidates },
    ]),
  );
}

/** A range in parts that do not overlap: for each cursor, the rows that it ties with, and the rest. */
export function inPlainParts(range: Range): Range[] {
  let ways: Range['bounds'][] = [[]];
  for (const bound of range.bounds) {
    ways = ways.flatMap((way) => PARTS.map((part) => [...way, { ...bound, part }]));
  }
  return ways.map((bounds) => ({ ...range, bounds }));
}

/** As `bothWays`, for a day or an amount whose missing values sort last in both directions. */
export function bothWaysMissingLast(
  name: string,
  property: string,
  type: 'date' | 'numeric',
): Record<string, Order> {
  return ordersOf(name, type, (scope, direction) => missingLast(scope.column(property), direction));
}

/** A least or a greatest value of a property that `bothWaysMissingLast` orders by. */
export function byBound(type: string, property: string, test: '>=' | '<='): Condition {
  return {
    type,
    property,
    where: ({ column, value }) => {
      // Saying it again of the order's key lets a list that starts at the bound go straight there.
      const key = missingLast(column(property), test === '>=' ? 'asc' : 'desc');
      return `${column(property)} ${test} ${value()} and ${key} ${test} ${value()}`;
    },
    isSkewed: true,
  };
}

/** For a `where`: the comparisons of a field that `bothWaysMissingLast` orders by, which its indexes serve. */
export function comparedInOrder(type: string, property: string): Record<string, Condition> {
  const entries = Object.entries(COMPARISONS).map(([name, test]): [string, Condition] => [
    `${property}.${name}`,
    {
      type,
      property,
      // It is said of both orders' keys, so either can go straight there. A missing value fails one.
      where: ({ column, value }) =>
        (test === '=' ? (['asc'] as const) : (['asc', 'desc'] as const))
          .map((direction) => `${missingLast(column(property), direction)} ${test} ${value()}`)
          .join(' and '),
      test: ({ column, value }) => `${column(property)} ${test} ${value()}`,
      hasIndex: true,
    },
  ]);
  return Object.fromEntries(entries);
}

function missingLast(column: string, direction: Order['direction']): string {
  return `coalesce(${column}, '${direction === 'asc' ? 'infinity' : '-infinity'}')`;
}

function ordersOf(
  name: string,
  type: Order['type'],
  key: (scope: SqlScope, direction: Order['direction']) => string,
): Record<string, Order> {
  return {
    [`${name}_ASC`]: { type, direction: 'asc', key: (scope) => key(scope, 'asc') },
    [`${name}_DESC`]: { type, direction: 'desc', key: (scope) => key(scope, 'desc') },
  };
}
