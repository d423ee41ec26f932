import type { ListScope, Order, SqlScope } from '../graph/schema/listing.js';
import type { ListSelect, Range } from '../graph/sql/list-select.js';
import { matches } from './matches.js';

// A word that fills a page within a walk of w rows has about (table × page ÷ w) matches to gather,
// and a row costs the same either way. So w is the root of table × page, for the registers' size.
const ROWS_IN_TABLE = 500_000;

export interface SearchOrder extends Order {
  /** For a key that no index holds: an indexed one that equals it, but for a few rows. */
  mostly?: { key: (scope: SqlScope) => string; except: (scope: SqlScope) => string };
}

/** SQL that tests a row in hand, and SQL that finds the same rows by an index. */
export interface Finding {
  test: (scope: SqlScope) => string;
  find: (scope: SqlScope) => string;
}

/** For an order in which all that `first` finds comes before the rest of the matches. */
export interface Tiers {
  first: Finding;
  rest: Finding['find'];
}

/** As `shortlistSql`. The rest are not even looked up while the first fill the range. */
export function tieredSql(
  newSelect: () => ListSelect,
  range: Range,
  list: ListScope,
  { first, rest }: Tiers,
): string {
  const later = newSelect().ids().matching({ areInHand: true });
  later.where(rest(later.scope('search')));
  if (!range.isReversed) later.where(`(select count(distinct id) from first_tier) < ${range.rows}`);
  return `with first_tier as (${shortlistSql(newSelect, range, list, first)})
    select * from first_tier union all (${later.take(range).toSql()})`;
}

/**
 * SQL for the ids of some matching rows, among which are all that the range holds.
 *
 * Gathering every match and sorting them suits a rare word, and takes too long for a common one.
 * Walking the order's index suits a common word, and may never end for a rare one. PostgreSQL
 * cannot know which it has, so this walks a bounded way if a sample says that it may pay, and
 * gathers only if that was not enough. With `find`, it keeps to those of the matches that that finds.
 */
export function shortlistSql(
  newSelect: () => ListSelect,
  range: Range,
  list: ListScope,
  { test, find }: Pick<Finding, 'test'> & Partial<Finding>,
): string {
  const nearby = newSelect().ids();
  const { key, mostly, direction, candidates }: SearchOrder = nearby.order;
  const scope = nearby.scope('search');
  const isCommon = matches(scope, 'isCommon');
  // An order whose index is another table's knows how to walk it.
  const ownWalk = candidates?.(() => newSelect().inHand().where(isCommon), range, list);
  if (ownWalk) {
    const rare = newSelect().ids().matching().where(`${isCommon} is not true`);
    return `(${ownWalk}) union all (${rare.take(range).toSql()})`;
  }

  const indexedKey = (mostly?.key ?? key)(scope);
  const walk = { ...range, rows: Math.ceil(Math.sqrt(ROWS_IN_TABLE * range.rows)) };
  nearby.select.addSql(`${indexedKey} as place, ${test(scope)} as is_found`);
  nearby.where(isCommon).take(walk, indexedKey);

  const passing = newSelect().ids().matching({ areInHand: true });
  passing.where(`${passing.column('id')} = nearby.id`);
  if (mostly) passing.where(`${mostly.except(passing.scope())} is not true`);
  // Rows are tested as they come, so the walk ends as soon as the page is full.
  const way = (direction === 'asc') === range.isReversed ? 'desc' : 'asc';
  const walked = `select id from (${nearby.toSql()}) nearby
    where is_found and exists (${passing.toSql()} offset 0)
    order by place ${way}, id ${way} limit ${range.rows}`;
  const isEnough = `(select count(*) from walked) = ${range.rows}`;

  const gathered = newSelect()
    .ids()
    .matching({ areInHand: find !== undefined })
    .where(`not ${isEnough}`);
  if (find) gathered.where(find(gathered.scope('search')));
  const parts = ['select * from walked', gathered.take(range).toSql()];
  if (mostly) {
    const exceptions = newSelect().ids().matching({ areInHand: true }).where(isEnough);
    exceptions.where(test(exceptions.scope('search')));
    parts.push(exceptions.where(mostly.except(exceptions.scope())).take(range).toSql());
  }
  const union = parts.map((part) => `(${part})`).join(' union all ');
  return `with walked as (${walked}) ${union}`;
}
