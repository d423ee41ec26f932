import type { WhereOptions } from '../graph/schema/listing.js';
import { searchText } from './by-search.js';
import { phraseOf, placesAskedFor, readPhrase } from './read-search.js';
import { fold, wordsOf } from './words.js';

/** `search` in a `where`. What it finds of one row does not depend on what other rows hold. */
export const searchTests: WhereOptions['tests'] = {
  search: {
    description:
      'It has every one of these words, of which the last may be unfinished. Case, accents, plurals and small words such as "the" lose no match. Nothing is ranked, and no slip is forgiven.',
    type: 'tsquery',
    where: ({ column, value }) => `(${value()} is null or ${column('search')} @@ ${value()})`,
    test: ({ column, value }) => `ts_match_vq(${column('search')}, ${value()}) is not false`,
    bind: (typed: string, argument) => queryOf(fold(searchText(typed, argument))),
    isSkewed: true,
    hasIndex: true,
    rowWeight: 6,
    work: 100,
  },
};

/** Null when nothing is asked for. Words in brackets count as any others do. */
function queryOf(folded: string): string | null {
  const main = wordsOf(folded);
  const phrase = { ...phraseOf(folded), main, places: placesAskedFor(main), asides: [] };
  const { words, symbols } = readPhrase(phrase);
  const terms = words.map(({ typed, forms }) => `(${[typed, ...forms].join(' | ')})`);
  return [...terms, ...symbols].join(' & ') || null;
}
