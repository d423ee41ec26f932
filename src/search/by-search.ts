import { tidyText } from '../editing/rules/text.js';
import { inputError } from '../graph/input-error.js';
import type { Condition, SqlScope } from '../graph/schema/listing.js';
import { matches } from './matches.js';
import { lookUpMission, testMission } from './missions.js';
import { readCharitySearch } from './read-charity-search.js';
import { readSearch, type Reading } from './read-search.js';
import {
  shortlistSql,
  tieredSql,
  type Finding,
  type SearchOrder,
  type Tiers,
} from './shortlist.js';

const LONGEST_SEARCH = 255;

/** In the units of MAX_WORK. */
export const SEARCH_WORK = 400;

export const SEARCH_RULES =
  'Case, accents, plurals, joined words, small words such as "the" and anything in brackets lose no match, and the last word may be unfinished. When nothing has every word, typing slips are forgiven, and then the telling words are enough.';

/** Matches the words in the entity's `search` column. */
export function bySearch(): Condition {
  return searchCondition(
    readSearch,
    byWords((_scope, sql) => sql),
  );
}

/** As `bySearch`, and by a charity's number, postcode, initials and whole names, or else its mission. */
export function byCharitySearch(): Condition {
  // The index of words leads to the table, and a common word is on every page of that. Its bit
  // is in a narrow index, which counts by itself.
  const byName = byWords(({ column, value, once, isPlannedOnce }, sql) => {
    const given = `(${value()} -> 'commonWord')::int`;
    // If a plan for the value looked any cheaper, PostgreSQL would plan each run afresh.
    const bit = isPlannedOnce ? once(given) : given;
    return `case when ${bit} is null then ${sql} else ${column('commonWords')} & ${bit} <> 0 end`;
  });
  const test = (scope: SqlScope): string => `(${byName.test(scope)} or ${testMission(scope)})`;
  const find = (scope: SqlScope): string => `(${byName.find(scope)} or ${lookUpMission(scope)})`;
  return searchCondition(readCharitySearch, { test, find }, { first: byName, rest: lookUpMission });
}

// Where a search is planned for its value, PostgreSQL settles each `case` before choosing indexes.
function byWords(choose: (scope: SqlScope, sql: string) => string): Finding {
  const test = (scope: SqlScope): string =>
    `ts_match_vq(${scope.column('search')}, ${matches(scope, 'whole')})`;
  return {
    test: (scope) => choose(scope, test(scope)),
    find(scope) {
      const { column, value, isPlannedOnce } = scope;
      const lookUp = `${column('search')} @@ ${matches(scope, 'indexed')}`;
      if (isPlannedOnce) return `${lookUp} and ${choose(scope, test(scope))}`;
      const isOneTerm = `jsonb_array_length((${value()} -> 'words') || (${value()} -> 'symbols')) = 1`;
      return choose(scope, `${lookUp} and (${isOneTerm} or ${test(scope)})`);
    },
  };
}

function searchCondition(
  read: (typed: string) => Reading,
  { test, find }: Finding,
  tiers?: Tiers,
): Condition {
  return {
    type: 'jsonb',
    where: find,
    test,
    candidates: (newSelect, range, list) =>
      tiers && (newSelect().order as SearchOrder).mostly
        ? tieredSql(newSelect, range, list, tiers)
        : shortlistSql(newSelect, range, list, { test }),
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
