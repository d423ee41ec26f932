import { POINTS, SLIP_SHARE } from '../points.js';
import {
  allOf,
  answerSql,
  anyOf,
  countOf,
  either,
  knownOf,
  listOf,
  MOST_COUNTED_ROWS,
  slipsOf,
  weightOf,
  wordsSql,
  type Given,
} from './terms.js';

/** A word that no row has may be a name of the past, or may be nonsense. */
const UNKNOWN_WEIGHT = 4;
/** The share of the weight that a row needs: a half, less any error of rounding. */
const ENOUGH = 0.499;
/** The same, where it is in two telling words, or in a run of words that is a charity's name. */
const ENOUGH_TOGETHER = 0.299;
const MOST_WEIGHED_WORDS = 6;

/**
 * Any word may be a slip, or a charity's initials. Rows that then have every word; or else, those
 * whose words make up enough of the search's weight. The rarer a word, the more it weighs.
 * A branch is named for its charity and its places, so a name at either end needs no weight.
 * Nor do two telling words there, beside a word that no row has.
 */
export function partialStage(given: Given): string {
  const { table, reading, sample, known } = given;
  const lookUp = (terms: string): string =>
    `(select ${anyOf('term')} from search_known(${table}, ${terms}, (${sample})[:100]) term)`;
  const slips = `(select ${anyOf('slip')} from ${slipsOf(given, 'doubted')} slip)`;
  const initials = `case when not is_known and (select bool_or(is_known) from word) then initials end`;
  const rows = countOf(
    given,
    'array[case when is_known then term else loose end]',
    MOST_COUNTED_ROWS,
  );
  const everyWord = 'array(select loose from share)';
  const runs = `array(
    select key from jsonb_to_recordset(${reading} -> 'runs') run (key text, first int, last int, "isOuter" boolean)
    where "isOuter" or (select sum(share) from share where place between first and last) > ${ENOUGH_TOGETHER})`;

  const answer = answerSql(given, {
    terms: `array[coalesce(${either('words', 'run_name', 'abbreviation')}, ${allOf(everyWord)})] || ${listOf(given, 'symbols')}`,
    others: ['same_name', 'other_name'],
    tests: [
      ['same_name', POINTS.sameName],
      ['other_name', POINTS.allWords],
      ['run_name', POINTS.wholeNameInSearch],
      ['abbreviation', POINTS.abbreviation],
    ],
    moreTests: `select test, ${POINTS.allWords} * share * part from share,
      lateral (values (loose, ${SLIP_SHARE}), (term, 1 - ${SLIP_SHARE})) each_part (test, part)`,
  });

  return `with word as materialized (
      select *, (forms || whole) && ${known} as is_known from (${wordsSql(given)}) word),
    counted as materialized (
      select *, case when weight is null then ${rows} end as rows
      from (select *, ${either('term', slips, initials)} as loose from word offset 0) loosened),
    share as materialized (
      select place, term, loose, weight is null as is_telling, weighs / sum(weighs) over () as share,
        row_number() over (order by rows is not distinct from 0, weighs desc, place)::int - 1 as nth
      from counted, coalesce(weight, case rows when 0 then ${UNKNOWN_WEIGHT} else ${weightOf('rows')} end) weighs),
    enough as (
      select subset, '(' || string_agg(loose, ' & ') || ')' as term
      from generate_series(1, ${2 ** MOST_WEIGHED_WORDS - 1}) subset
      join share on nth < ${MOST_WEIGHED_WORDS} and subset >> nth & 1 = 1
      group by subset having sum(share) > ${ENOUGH} 
        or sum(share) > ${ENOUGH_TOGETHER} and count(*) filter (where is_telling) > 1
        or count(*) = 2 and bool_and(is_telling) and exists (select from word where not is_known)
          and (max(place) = 2 or min(place) = (select count(*) from word) - 1))
    select ${answer} from (
      select case when ${countOf(given, everyWord, 1)} > 0 then ${allOf(everyWord)}
          else (select ${anyOf('term')} from enough where not exists (
            select from enough part where part.subset < enough.subset and part.subset & ~enough.subset = 0)) end as words,
        ${lookUp(runs)} as run_name,
        case when (select bool_and(is_known) from word) then ${lookUp(listOf(given, 'abbreviations'))} end as abbreviation,
        ${knownOf(given, 'names')} as same_name, ${knownOf(given, 'otherNames')} as other_name
      offset 0) found`;
}
