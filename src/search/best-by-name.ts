import type { SqlScope } from '../graph/schema/listing.js';
import { matches } from './matches.js';
import { byRelevance } from './relevance.js';

/** Words that more charities have than this pick out none, so no more of those are ranked. */
const MOST_RANKED = 500;

/**
 * A `select` of the ids of the first charities that a search finds by name, for a statement that is
 * no list's. `from` names the table as `alias`, and `reading` is SQL for `readCharitySearch`'s JSON.
 */
export function bestByName(from: string, alias: string, reading: string, most: number): string {
  const shared = new Map<string, string>();
  const scope = {
    table: "'charity'",
    value: () => reading,
    column: (property) => `${alias}.${property.replace(/[A-Z]/g, '_$&').toLowerCase()}`,
    once(sql) {
      if (!shared.has(sql)) shared.set(sql, `once${shared.size}`);
      return `(select value from ${shared.get(sql)})`;
    },
  } as SqlScope;
  const select = `select id from (
    select ${alias}.id, ${byRelevance.key(scope)} as place from ${from}
    where ${alias}.search @@ ${matches(scope, 'indexed')} and ts_match_vq(${alias}.search, ${matches(scope, 'whole')})
    limit case when ${matches(scope, 'isCommon')} then ${MOST_RANKED} end) found
    order by place, id limit ${most}`;
  const tables = [...shared].map(
    ([sql, name]) => `${name} as materialized (select ${sql} as value)`,
  );
  return `with ${tables.join(', ')} ${select}`;
}
