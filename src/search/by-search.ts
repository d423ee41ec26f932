import { tidyText } from '../editing/rules/text.js';
import { inputError } from '../graph/input-error.js';
import type { Condition, SqlScope } from '../graph/schema/listing.js';
import { matches } from './matches.js';
import { readCharitySearch } from './read-charity-search.js';
import { readSearch, type Reading } from './read-search.js';
import { shortlistSql } from './shortlist.js';

const LONGEST_SEARCH = 255;

/** In the units of MAX_WORK. */
export const SEARCH_WORK = 400;

export const SEARCH_RULES =
  'Case, accents, plurals, joined words, small words such as "the" and anything in brackets lose no match, and the last word may be unfinished. When nothing has every word, typing slips are forgiven, and then the telling words are enough.';

/** Matches the words in the entity's `search` column. */
export function bySearch(): Condition {
  return searchCondition(readSearch, (_scope, byWords) => byWords);
}

/** As `bySearch`, and by a charity's number, postcode, initials and whole names. */
export function byCharitySearch(): Condition {
  return searchCondition(
    readCharitySearch,
    // The index of words leads to the table, and a common word is on every page of that. Its bit
    // is in a narrow index, which counts by itself.
    ({ column, value }, byWords) => {
      const bit = `(${value()} -> 'commonWord')::int`;
      return `case when ${bit} is null then ${byWords} else ${column('commonWords')} & ${bit} <> 0 end`;
    },
  );
}

// Where a search is planned for its value, PostgreSQL settles each `case` before choosing indexes.
function searchCondition(
  read: (typed: string) => Reading,
  choose: (scope: SqlScope, byWords: string) => string,
): Condition {
  const test = (scope: SqlScope): string =>
    `ts_match_vq(${scope.column('search')}, ${matches(scope, 'whole')})`;
  const lookUp = (scope: SqlScope): string =>
    `${scope.column('search')} @@ ${matches(scope, 'indexed')}`;
  const find = (scope: SqlScope): string => {
    const { value } = scope;
    const isOneTerm = `jsonb_array_length((${value()} -> 'words') || (${value()} -> 'symbols')) = 1`;
    return `${lookUp(scope)} and (${isOneTerm} or ${test(scope)})`;
  };
  const testChosen = (scope: SqlScope): string => choose(scope, test(scope));
  return {
    type: 'jsonb',
    where: (scope) =>
      scope.isPlannedOnce
        ? `${lookUp(scope)} and ${testChosen(scope)}`
        : choose(scope, find(scope)),
    test: testChosen,
    candidates: (newSelect, range, list) => shortlistSql(newSelect, range, list, testChosen),
    bind: (typed: string, argument) => JSON.stringify(read(searchText(typed, argument))),
    ignoresBlank: true,
    work: SEARCH_WORK,
    isSkewed: true,
    sortsAfterwards: true,
  };
}

export function searchText(typed: string, argument: string): string {
  if (typed.length > LONGEST_SEARCH) {
    throw inputError(`"${argument}" takes at most ${LONGEST_SEARCH} characters.`, argument);
  }
  // PostgreSQL's JSON refuses half of a surrogate pair.
  return tidyText(typed).replace(/\p{Surrogate}/gu, '\ufffd');
}
