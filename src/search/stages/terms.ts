import { POINTS } from '../points.js';

// What the stages' SQL is written with. A term is the text of a `tsquery`, and null matches nothing.

/** SQL for what a stage is given. */
export interface Given {
  /** The listed table, as a value. */
  table: string;
  /** A `Reading`, as JSON. */
  reading: string;
  /** The `search` column of some rows. It saves look-ups, and never changes an answer. */
  sample: string;
  /** Those of the reading's `lookUps` that some row matches. */
  known: string;
}

/** SQL for what a stage has found. */
export interface Found {
  /** An array of terms, all of which a row must match, unless it matches one of `others`. */
  terms: string;
  others: string[];
  /** Terms for the rows that earn points. Unset when all do. */
  scored?: string[];
  /** Pairs of a term and its points. */
  tests: [test: string, points: number][];
  /** A `select` of more such pairs. */
  moreTests?: string;
}

/** With fewer matches than this in the sample, gathering them is quicker than walking an order. */
const COMMON_IN_SAMPLE = 3;

/** An aggregate: a term for any of the rows' terms. */
export function anyOf(term: string): string {
  return `'(' || string_agg(distinct ${term}, ' | ') || ')'`;
}

export function either(...terms: string[]): string {
  return `'(' || nullif(concat_ws(' | ', ${terms.join(', ')}), '') || ')'`;
}

export function allOf(terms: string): string {
  return `'(' || array_to_string(${terms}, ' & ') || ')'`;
}

/** One of the reading's lists, as an array. */
export function listOf({ reading }: Given, name: string): string {
  return `array(select jsonb_array_elements_text(${reading} -> '${name}'))`;
}

/** A term for those of one of the reading's lists that some row matches. */
export function knownOf({ reading, known }: Given, name: string): string {
  return `(select ${anyOf('term')} from unnest(${known}) term where ${reading} -> '${name}' @> to_jsonb(term))`;
}

/** How many rows match all the terms, up to `most`. */
export function countOf({ table, sample }: Given, terms: string, most: number | string): string {
  return `search_count(${table}, ${terms}, ${sample}, ${most})`;
}

export const MOST_COUNTED_ROWS = 256;

/** A word that up to 3 rows have weighs 6, and 1 less for each fourfold, down to 2. */
export function weightOf(rows: string): string {
  return `6 - floor(log(4, ${rows} + 0.5))`;
}

/** Runs a `select` of one JSON value. Planning one costs more than most searches, so that waits until it is needed. */
export function later(select: (given: Given) => string, given: Given): string {
  const sql = select({ ...given, reading: '$1', sample: '$2', known: '$3' });
  // One may run another, so each has a quote of its own.
  const quote = sql.includes('$stage$') ? '$outer$' : '$stage$';
  return `search_stage(${quote}${sql}${quote}, ${given.reading}, ${given.sample}, ${given.known})`;
}

/** A set: the words of the table that are one slip from a word. With a mark, the keys that are. */
export function slipsOf({ table, sample }: Given, word: string, mark = ''): string {
  return `search_slips(${table}, '${mark}', ${word}, ${mark ? "'{}'" : `(${sample})[:100]`})`;
}

/** A `select` of the reading's words, each with its `place` and a `term` for all its forms. */
export function wordsSql({ reading, known }: Given): string {
  return `select *, '(' || concat_ws(' | ', typed,
      (select string_agg(form, ' | ') from unnest(forms) form where form = any(${known}))) || ')' as term
    from rows from (jsonb_to_recordset(${reading} -> 'words') as (typed text, forms text[],
      whole text, doubted text, initials text, before text, after text, weight float8))
    with ordinality word (typed, forms, whole, doubted, initials, before, after, weight, place)`;
}

/** A stage's answer, as JSON for `matches`. */
export function answerSql(
  given: Given,
  { terms, others, scored, tests, moreTests }: Found,
): string {
  const asides = `(${given.reading} ->> 'asides')`;
  const allTests = [...tests, [`${asides} || ' & ' || ${allOf(terms)}`, POINTS.asides]];
  const withAsides = `${asides} || ' & ' || indexed`;
  return `(select jsonb_build_object(
      'indexed', ${either('indexed', 'others')},
      'whole', whole,
      'scored', ${scored ? either(...scored, 'others', withAsides) : either('indexed', 'others')},
      'isPartial', ${!scored},
      'isCommon', ${!!scored} and (select count(*) >= ${COMMON_IN_SAMPLE}
        from unnest(${given.sample}) stored where stored @@ (select whole::tsquery)),
      'tests', coalesce(tests, '{}')::text,
      'points', coalesce(points, '{}')::text)
    from (select '(' || queries[1]::text || ')' as indexed, others,
        ${either(`'(' || queries[2]::text || ')'`, 'others')} as whole
      from search_queries(${terms}, ${given.sample}) queries, (select ${either(...others)} as others) o
      offset 0) query,
      (select array_agg(test) as tests, array_agg(points) as points from (
        values ${allTests.map(([test, points]) => `(${test}, ${points}::float8)`).join(', ')}
        union all select jsonb_array_elements_text(${given.reading} -> 'smallWords'), ${POINTS.smallWord}
        ${moreTests ? `union all ${moreTests}` : ''}
      ) each_test (test, points) where test is not null) tests)`;
}
