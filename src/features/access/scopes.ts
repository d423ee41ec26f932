import type { Database } from '../../db/database.js';
import { checkSlug } from '../../editing/rules/slug.js';
import { keyOfNodeId, toNodeId } from '../../graph/schema/node.js';
import { OperatorError } from '../../operator-error.js';
import { Charity } from '../charity/charity.entity.js';
import { orgIdOf, parseCharityNumber } from '../../editing/rules/registration.js';
import { loadCharities } from '../charity/sheets/charity-index.js';
import { resolve, toReference } from '../charity/sheets/charity-references.js';
import { FundraisingOrganiser } from '../fundraising/organiser.entity.js';

/** What someone is an editor of. As people write them, they are strings. */
export interface Scopes<T = string> {
  /** Each by its id, its org id or its acronym. */
  charities: T[];
  /** Each by its id. */
  organisers: T[];
}

const FIND = {
  name: 'scopes',
  text: `select json_build_object(
    'charities', array(
      select coalesce(
        (select id from charity where id = asked.id),
        (select id from charity where org_id = asked.org_id),
        (select id from charity where acronym = asked.acronym),
        (select charity_id from former_acronym where acronym = asked.acronym))
      from unnest($1::int[], $2::text[], $3::text[]) with ordinality asked (id, org_id, acronym, n)
      order by n),
    'organisers', array(
      select (select id from organiser where id = asked.id)
      from unnest($4::int[]) with ordinality asked (id, n)
      order by n))::text`,
};

/** The key of each record that is named, in order, or null where there is none. */
export async function findScopes(
  { readPrimary }: Database,
  { charities, organisers }: Scopes,
): Promise<Scopes<number | null>> {
  if (charities.length + organisers.length === 0) return { charities: [], organisers: [] };
  const asked = charities.map((name) => readCharityName(name.trim()));
  const found = await readPrimary(FIND, [
    asked.map(({ id }) => id ?? null),
    asked.map(({ orgId }) => orgId ?? null),
    asked.map(({ acronym }) => acronym ?? null),
    organisers.map((id) => keyOfNodeId(FundraisingOrganiser, id.trim()) ?? null),
  ]);
  return JSON.parse(found as string) as Scopes<number | null>;
}

/**
 * Puts a charity's id in place of each name that may be a number, as an import reads it. Charities
 * may share a number, so this is for a command, which can refuse, and not for a token's claims.
 */
export async function withIdsForNumbers({ pool }: Database, names: string[]): Promise<string[]> {
  const references = names.map((typed) => {
    const { id, orgId } = readCharityName(typed.trim());
    const mayBeNumber = /\d/.test(typed) && id === undefined && orgId === undefined;
    return mayBeNumber ? toReference(typed.trim(), true) : typed;
  });
  const client = await pool.connect();
  const index = await loadCharities(
    client,
    references.filter((each) => typeof each !== 'string'),
  ).finally(() => client.release());
  return references.map((reference) => {
    if (typeof reference === 'string') return reference;
    const charity = resolve(index, reference);
    if (typeof charity === 'string') throw new OperatorError(`${charity}\nNo token was made.`);
    return toNodeId(Charity, charity.id);
  });
}

/** Its shape alone says what a name is, as editors choose acronyms and could pick another's id. */
function readCharityName(name: string): { id?: number; orgId?: string; acronym?: string | null } {
  const id = keyOfNodeId(Charity, name);
  if (id !== undefined) return { id };
  const number = /^GB-/i.test(name) ? parseCharityNumber(name) : undefined;
  if (number) return { orgId: orgIdOf(number) };
  const acronym = checkSlug(name, 'acronym');
  return acronym.problem ? {} : { acronym: acronym.value };
}
