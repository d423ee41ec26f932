import { POINTS } from '../points.js';
import { countFew, everyWordTest, FEW_ROWS, lackingOne } from './lacking-one.js';
import {
  allOf,
  answerSql,
  anyOf,
  either,
  knownOf,
  listOf,
  slipsOf,
  wordsSql,
  type Given,
} from './terms.js';

/**
 * Rows that have every word, in any of its forms. Beside a few of them come charities whose whole
 * name is nearly the search: with another kind word, or with a slip. Beside closed ones alone come
 * those that lack a word.
 */
export function literalStage(given: Given): string {
  const { reading } = given;
  const isOneWord = `jsonb_array_length(${reading} -> 'words') = 1`;
  const slipped = slipsOf(given, `${reading} ->> 'doubtedName'`, '=');
  const nearNames = either(
    'same_name',
    `case when same_name is null or ${isOneWord} then (select ${anyOf('slip')} from ${slipped} slip) end`,
  );
  const everyWord = everyWordTest('terms', 'lacking');
  const answer = answerSql(given, {
    terms: 'terms',
    others: ['other'],
    scored: ['same_name', everyWord[0]],
    tests: [
      [`same_name || ' & ' || ${allOf('terms')}`, POINTS.sameName],
      [`other || ' & !' || ${allOf('terms')}`, POINTS.notLiteral],
      everyWord,
    ],
  });
  return `select ${answer} from (
    select terms, same_name, lacking,
      ${either(knownOf(given, 'otherNames'), 'lacking', `case when rows < ${FEW_ROWS} then ${nearNames} end`)} as other
    from (select *, case when same_name is null then ${lackingOne(given, 'terms', 'rows')} end as lacking
    from (select *, ${countFew(given, 'terms')} as rows from (
      select array(select term from (${wordsSql(given)}) word) || ${listOf(given, 'symbols')} as terms,
        ${knownOf(given, 'names')} as same_name offset 0) asked offset 0) counted offset 0) widened
    where rows > 0 or not (${reading} -> 'isForgiving')::boolean offset 0) found`;
}
