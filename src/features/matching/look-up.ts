import { hash } from 'node:crypto';
import type { Regulator } from '../../editing/rules/registration.js';
import type { Reader, Statement } from '../../graph/execution/graph-context.js';
import { bestByName } from '../../search/best-by-name.js';
import { readCharitySearch } from '../../search/read-charity-search.js';
import { term } from '../../search/read-search.js';
import { singularOf } from '../../search/words.js';
import type { Asked } from './clues.js';
import { initialsOf, keysOf } from './likeness.js';
import { GENERIC_WORDS } from './name-words.js';

/** What the matcher reads of a charity. */
export interface KnownCharity {
  id: number;
  name: string;
  otherNames: string[];
  acronym: string | null;
  registration: string;
  orgId: string | null;
  regulator: Regulator | null;
  isActive: boolean;
  postcode: string | null;
  website: string | null;
  parentId: number | null;
  /** Its other registrations. */
  sameIds: number[];
  /** The org ids after its own that someone has said are other charities. */
  apartFrom: string[];
}

/** A name that has this many bearers may have more. */
export const MOST_NAMESAKES = 30;
const MOST_SEARCHED = 10;

// Quoted as MikroORM quotes it, which is how a host's default filters find a table.
const CHARITY = '"charity" as "c"';

/** SQL for the JSON of some charities in their order, and then of their other registrations. */
function factsOf(selectIds: string): string {
  return `with best as (select * from unnest(array(${selectIds})) with ordinality each_id (id, place))
    select coalesce(json_agg(found), '[]') from (
      select c.id, c.name, c.other_names as "otherNames", c.acronym, c.registration,
        c.org_id as "orgId", c.regulator, c.is_active as "isActive", c.postcode, c.website,
        c.parent_id as "parentId",
        array(select other_id from registration_link where charity_id = c.id) as "sameIds",
        array(select org_id_b from registration_pair where org_id_a = c.org_id and not is_same) as "apartFrom"
      from ${CHARITY} left join best using (id)
      where c.id = any(array(select id from best union all
        select unnest(array(select other_id from registration_link where charity_id = best.id)) from best))
      order by best.place, c.id) found`;
}

function prepared(text: string): Statement {
  return { text, name: hash('sha1', text), isHeavy: true, isUneven: true };
}

// Those that the clues point to come first, so that the limit cuts off none of them.
const BEARERS = `
  select c.id from ${CHARITY}
  where c.search @@ asked.keys or c.sort_name = sort_key(asked.name) or c.org_id = asked.org_id
  order by c.regulator <> asked.regulator is true,
    (starts_with(c.postcode, asked.postcode) or strpos(lower(c.website), asked.site) > 0) is not true,
    c.parent_id is not null, not c.is_active, c.latest_income desc nulls last, c.id
  limit ${MOST_NAMESAKES}`;

const NAMESAKES = prepared(`
  select json_agg((${factsOf(BEARERS)}) order by asked.place)::text
  from rows from (jsonb_to_recordset($1::jsonb)
    as (keys tsquery, name text, org_id text, regulator text, postcode text, site text))
  with ordinality asked (keys, name, org_id, regulator, postcode, site, place)`);

const SEARCH = prepared(
  `select (${factsOf(bestByName(CHARITY, 'c', '$1::jsonb', MOST_SEARCHED))})::text`,
);

/** For each clue, the charities that have a name with its key, or are named by its initials. */
export async function findNamesakes(
  all: readonly Asked[],
  read: Reader,
): Promise<KnownCharity[][]> {
  const rows = all.map(({ text, name, orgId, contact: { postcode, site }, regulator }) => ({
    keys:
      keysOf(text, name)
        .map((key) => term(`=${key}`))
        .join(' | ') || null,
    // A name of small words and kind words alone has no key.
    name: name.whole.core.length === 0 ? text : initialsOf(name),
    org_id: orgId,
    regulator,
    postcode,
    site: site && [site.host, ...site.path.slice(0, 1)].join('/'),
  }));
  return JSON.parse((await read(NAMESAKES, [JSON.stringify(rows)])) as string) as KnownCharity[][];
}

/** The first charities that a search for the name finds. */
export async function searchFor({ text }: Asked, read: Reader): Promise<KnownCharity[]> {
  const reading = readCharitySearch(text);
  // Looking up slips is most of a search's cost, and a word such as "community" is not one.
  for (const word of reading.words) {
    if (GENERIC_WORDS.has(singularOf(word.doubted ?? ''))) delete word.doubted;
  }
  return JSON.parse((await read(SEARCH, [JSON.stringify(reading)])) as string) as KnownCharity[];
}
