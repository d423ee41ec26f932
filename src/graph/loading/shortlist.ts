import { conditionsOf, orderOf, type ListStep } from '../planner/plan.js';
import type { Draft } from './draft.js';
import { ListClauses, type Range } from './list-clauses.js';

/** How many rows to look through for each one wanted: enough for a word in 2% of them. */
const NEARBY_ROWS_EACH = 50;
const LEAST_ROWS = 5;

export function needsShortlist(step: ListStep): boolean {
  return !step.relation && conditionsOf(step).some(([, { operand }]) => operand);
}

/**
 * SQL for the ids of some matching rows, among which are all that the range holds.
 *
 * Gathering every match and sorting them suits a rare word, and takes too long for a common one.
 * Walking the order's index suits a common word, and may never end for a rare one. PostgreSQL
 * cannot know which it has, so this walks a bounded way, and gathers only if that was not enough.
 */
export function shortlistSql(draft: Draft, step: ListStep, range: Range): string {
  const { key, mostly } = orderOf(step);
  const ids = (): ListClauses => {
    const list = new ListClauses(draft, step, draft.query(step.entity));
    list.query.selectSql(list.column('id'));
    return list;
  };

  const nearby = ids();
  const walk = { ...range, rows: Math.max(range.rows, LEAST_ROWS) * NEARBY_ROWS_EACH };
  const nearbyIds = nearby.take(walk, (mostly?.key ?? key)(nearby.scope())).toSql();

  const walked = ids().filter({ areInHand: true });
  walked.query.where(`${walked.column('id')} = any(array(${nearbyIds}))`);
  if (mostly) walked.query.where(`${mostly.except(walked.scope())} is not true`);

  const found = draft.nextAlias();
  const gathered = ids().filter();
  gathered.query.where(`(select count(*) from ${found}) < ${range.rows}`);

  const parts = [`select * from ${found}`, gathered.take(range).toSql()];
  if (mostly) {
    const exceptions = ids().filter({ areInHand: true });
    exceptions.query.where(mostly.except(exceptions.scope()));
    parts.push(exceptions.take(range).toSql());
  }
  const union = parts.map((part) => `(${part})`).join(' union all ');
  return `with ${found} as (${walked.query.toSql()}) ${union}`;
}
