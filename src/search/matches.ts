import { LRUCache } from 'lru-cache';
import type { SqlScope } from '../graph/schema/listing.js';
import { literalStage } from './stages/literal.js';
import { looseStage } from './stages/loose.js';
import { partialStage } from './stages/partial.js';
import { later, listOf, type Given } from './stages/terms.js';

// A search is read without the database (read-search.ts). What it finds depends on what the table
// holds: the first of three stages to find a row stands. The list's parent and other filters play
// no part in that, so they only ever narrow a search. relevance.ts orders what was found.

const PARTS = {
  /** The matches, less any common words: those are quicker to test row by row than to look up. */
  indexed: 'tsquery',
  whole: 'tsquery',
  /** Those of the matches that earn points. */
  scored: 'tsquery',
  tests: 'tsquery[]',
  points: 'float8[]',
  isPartial: 'boolean',
  /** Whether a short walk along an order is likely to fill a page. */
  isCommon: 'boolean',
};

const SAMPLE_ROWS = 400;
const SAMPLE_BYTES = 200_000;

/** SQL for one part of what the list's search finds, which is worked out once in a statement. */
export function matches({ once, table, value }: SqlScope, part: keyof typeof PARTS): string {
  const answer = once(stagesOf(table, value('search')));
  return once(`(${answer} ->> '${part}')::${PARTS[part]}`);
}

/** The text is long, and a statement asks for it many times. It varies only by table and parameter. */
const written = new LRUCache<string, string>({ max: 100 });

function stagesOf(table: string, reading: string): string {
  const key = `${table} ${reading}`;
  const sql = written.get(key) ?? stagesSql(table, reading);
  written.set(key, sql);
  return sql;
}

function stagesSql(table: string, reading: string): string {
  const given: Given = { table, reading, sample: 'sample', known: 'known' };
  const percent = `least(100, ${100 * SAMPLE_BYTES}.0 / greatest(pg_relation_size(${table}), 1))`;
  return `(select coalesce((${literalStage(given)}), ${later(looseStage, given)}, ${later(partialStage, given)})
    from (select sample, array(select search_known(${table}, ${listOf(given, 'lookUps')}, sample[:100])) as known
      from (select array(select search from ${table.replaceAll("'", '"')}
        tablesample system ((select ${percent})) repeatable (0) limit ${SAMPLE_ROWS}) as sample offset 0) sampled
    offset 0) given)`.replace(/\s+/g, ' ');
}
