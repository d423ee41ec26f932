import type pg from 'pg';
import type { Regulator } from '../../../editing/rules/registration.js';
import type { Edition } from './download.js';

type Queryable = Pick<pg.Pool, 'query'>;

/** What `fetch` last imported of a register. */
export interface LastFetch {
  /** A digest of the addresses and flags. Null once another import has come since. */
  terms: string | null;
  files: Record<string, { edition: Edition; rows: number }>;
  /** With --known-only, the marks of the charities that were then awaiting adoption. */
  awaiting: string[];
}

export async function readLastFetch(pool: Queryable, regulator: Regulator): Promise<LastFetch> {
  const { rows } = await pool.query<{ terms: string | null; downloads: object | null }>(
    'select fetched_as terms, downloads from register_load where regulator = $1',
    [regulator],
  );
  return { terms: rows[0]?.terms ?? null, files: {}, awaiting: [], ...rows[0]?.downloads };
}

/** In the transaction of the import, which has dated the register. */
export async function noteFetched(
  client: Queryable,
  regulator: Regulator,
  { terms, ...downloads }: LastFetch,
): Promise<void> {
  await client.query(
    'update register_load set fetched_as = $2, downloads = $3, tried_at = now() where regulator = $1',
    [regulator, terms, downloads],
  );
}

/** Does nothing if another import has come in between. */
export async function noteUnchanged(
  pool: Queryable,
  regulator: Regulator,
  { terms, ...downloads }: LastFetch,
): Promise<void> {
  await pool.query(
    `update register_load set downloads = $3, current_at = now(), tried_at = now()
     where regulator = $1 and fetched_as = $2`,
    [regulator, terms, downloads],
  );
}
