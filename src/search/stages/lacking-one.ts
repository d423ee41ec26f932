import { POINTS } from '../points.js';
import {
  allOf,
  anyOf,
  countOf,
  later,
  MOST_COUNTED_ROWS,
  weightOf,
  type Found,
  type Given,
} from './terms.js';

/** Fewer matches than this may be poor ones, such as another's misspelling. */
export const FEW_ROWS = 5;

/**
 * SQL for how many rows match the terms, or at least that they are too many to doubt. A large
 * charity may leave many closed funds that bear its name, and it takes three words to ask for them.
 */
export function countFew(given: Given, terms: string): string {
  return countOf(given, terms, fewOf(given));
}

function fewOf({ reading }: Given): string {
  return `case when ${reading} -> 'spare' -> 2 is null then ${FEW_ROWS} else ${4 * FEW_ROWS} end`;
}

/**
 * SQL for a term, which is null unless just a few closed charities match `terms`: the charities that
 * lack one of the reading's `spare` words. The rarest word is never spared.
 */
export function lackingOne(given: Given, terms: string, rows: string): string {
  const withTerms = `jsonb_build_object('terms', ${terms}, 'spare', ${given.reading} -> 'spare')`;
  const run = (stage: (given: Given) => string): string =>
    later(stage, { ...given, reading: withTerms });
  return `case when ${given.reading} -> 'spare' -> 0 is not null and ${rows} between 1 and ${fewOf(given)} - 1
    then case when ${run(areAllClosed)}::boolean then ${run(lackingTerm)} ->> 0 end end`;
}

/** Without points, a closed charity that has every word would follow the smallest active one. */
export function everyWordTest(terms: string, lacking: string): Found['tests'][number] {
  return [`case when ${lacking} is not null then ${allOf(terms)} end`, POINTS.onlyClosedHaveAll];
}

function termsOf({ reading }: Given): string {
  return `array(select jsonb_array_elements_text(${reading} -> 'terms'))`;
}

function areAllClosed(given: Given): string {
  return `with asked as materialized (select search_queries(${termsOf(given)}, ${given.sample}) as queries)
    select to_jsonb(not bool_or(is_active)) from charity
    where search @@ (select queries[1] from asked) and ts_match_vq(search, (select queries[2] from asked))`;
}

function lackingTerm(given: Given): string {
  const rest = `array(select term from asked where place <> spare.place) || spare.name`;
  return `with asked as (select * from unnest(${termsOf(given)}) with ordinality each_term (term, place)),
    spare as (select * from jsonb_to_recordset(${given.reading} -> 'spare') word (place int, name text, "isKind" boolean))
    select jsonb_build_array(${anyOf(allOf(rest))}) from spare
    where place <> (select place from spare join asked using (place) where not "isKind"
      order by ${weightOf(countOf(given, 'array[term]', MOST_COUNTED_ROWS))} desc, place limit 1)`;
}
