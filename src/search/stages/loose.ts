import { POINTS } from '../points.js';
import { countFew, everyWordTest, lackingOne } from './lacking-one.js';
import {
  allOf,
  answerSql,
  anyOf,
  countOf,
  either,
  knownOf,
  listOf,
  slipsOf,
  wordsSql,
  type Given,
} from './terms.js';

/** Rows that have every word, where any may be unfinished, and one that no row has may be a slip. */
export function looseStage(given: Given): string {
  const unknown = `case when not (forms || whole) && ${given.known} then doubted end`;
  // A word with a set weight is a common one, whose every continuation is slow to look up.
  const unfinished = `case when weight is null then whole || ':*' end`;
  const nameWithSlip = `search_term(search_name_key(before || ' ' || slip || ' ' || after))`;
  const answer = answerSql(given, {
    terms: 'terms',
    others: ['same_name', 'other_name', 'lacking'],
    scored: ['near_name'],
    tests: [
      ['same_name', POINTS.sameName],
      ['near_name', POINTS.sameNameButForSlip],
      ['other_name', POINTS.otherwiseNamed],
      [`lacking || ' & !' || ${allOf('terms')}`, POINTS.notLiteral],
      everyWordTest('terms', 'lacking'),
    ],
  });
  return `select ${answer} from (
    select *, case when same_name is null and ${countOf(given, 'array[near_name]', 1)} = 0 then ${lackingOne(given, 'terms', 'rows')} end as lacking
    from (select *, ${countFew(given, 'terms')} as rows from (
    select array_agg(${either('term', unfinished, 'slips')} order by place) || ${listOf(given, 'symbols')} as terms,
      ${anyOf('names')} as near_name, ${knownOf(given, 'names')} as same_name,
      ${knownOf(given, 'otherNames')} as other_name
    from (${wordsSql(given)}) word, lateral (
      select ${anyOf('slip')} as slips, ${anyOf(nameWithSlip)} as names
      from ${slipsOf(given, unknown)} slip) slipped offset 0) asked offset 0) counted
    where rows > 0 offset 0) found`;
}
