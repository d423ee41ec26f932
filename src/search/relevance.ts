import type { SqlScope } from '../graph/schema/listing.js';
import { matches } from './matches.js';
import { subjectQuery } from './missions.js';
import { POINTS } from './points.js';
import type { SearchOrder } from './shortlist.js';

// Cursors hold these keys, so the scale of `standing` and of an exact match never changes.
const POUNDS = 10 ** 12;
const NAME_LENGTHS = 1024;
const HEAD_START = 4 * POUNDS * NAME_LENGTHS;

/** Added to every income, so that points count for a charity that has none. */
const LEAST_POUNDS = 1000;

/** SQL for one number, lowest for active charities, then larger incomes, then shorter names. */
export function standing(isActive: string, income: string, name: string): string {
  const activeAndLarge = `(not ${isActive})::int * ${POUNDS} - greatest(${income}::bigint, 0)`;
  return `(${activeAndLarge}) * ${NAME_LENGTHS} + octet_length(${name})`;
}

function standingOf({ column }: SqlScope): string {
  return standing(column('isActive'), column('latestIncome'), column('sortName'));
}

/** The acronym, the number, or the name of an active charity. */
function isExact({ column, once, value }: SqlScope): string {
  const text = `(${value('search')} ->> 'text')`;
  const [folded, number] = [once(`fold_text(${text})`), once(`registration_key(${text})`)];
  return `(${column('sortName')} = ${folded} and ${column('isActive')} or ${column('acronym')} = ${folded} or registration_key(${column('registration')}) = ${number})`;
}

function hasPoints(scope: SqlScope): string {
  return `${scope.column('search')} @@ ${matches(scope, 'scored')}`;
}

/** The standing of an active charity whose income is this one's, times ten for each point. */
function standingWithPoints(scope: SqlScope): string {
  const { column } = scope;
  const [isActive, length] = [column('isActive'), `octet_length(${column('sortName')})`];
  const earned = `search_points(${column('search')}, ${matches(scope, 'tests')}, ${matches(scope, 'points')})`;
  const points = `${earned} + ${matches(scope, 'isPartial')}::int * ${POINTS.longName} * log(greatest(${length}, 1))`;
  const size = `log(greatest(${column('latestIncome')}::float8, 0) + ${LEAST_POUNDS})`;
  // No income has twelve digits, and from there the key grows slowly enough to stay in range.
  const pounds = `10 ^ least(digits, 11) + greatest(digits - 11, 0) * 1e10 - ${LEAST_POUNDS}`;
  const staysClosed = `(not ${isActive} and points < 0)::int * ${POUNDS}`;
  return `(select ((${staysClosed} - (${pounds})) * ${NAME_LENGTHS})::bigint + ${length}
    from (select ${points} as points offset 0) earned,
      lateral (select points + ${size} + (not ${isActive})::int * ${POINTS.closed} as digits) merit)`.replace(
    /\s+/g,
    ' ',
  );
}

function isByMissionAlone(scope: SqlScope): string {
  const isByName = `ts_match_vq(${scope.column('search')}, ${matches(scope, 'whole')})`;
  return `${scope.once(subjectQuery(scope))} is not null and ${isByName} is not true`;
}

/** Exact matches; other names by standing, which a match's points raise or lower; and then missions. */
export const byRelevance: SearchOrder = {
  type: 'bigint',
  direction: 'asc',
  key: (scope) =>
    `case when ${isByMissionAlone(scope)} then ${standingOf(scope)} + ${HEAD_START} when ${isExact(scope)} then ${standingOf(scope)} - ${HEAD_START} when ${hasPoints(scope)} then ${standingWithPoints(scope)} else ${standingOf(scope)} end`,
  mostly: { key: standingOf, except: (scope) => `(${isExact(scope)} or ${hasPoints(scope)})` },
};
