import type pg from 'pg';

export interface Statement {
  text: string;
  /** With a name it is prepared once on each connection; without, it is planned on every call. */
  name?: string;
}

/** Runs a read statement whose result is one row with one JSON column, and gives that value. */
export type Reader = (statement: Statement, values: unknown[]) => Promise<unknown>;

// PostgreSQL keeps a prepared statement until its connection ends, so one that has met this many
// shapes is closed. That bounds the server's memory whatever clients send.
const MOST_PREPARED_PER_CONNECTION = 100;

export function createReader(pool: pg.Pool): Reader {
  const preparedOn = new WeakMap<pg.PoolClient, Set<string>>();
  return async ({ text, name }, values) => {
    const client = await pool.connect();
    let prepared = preparedOn.get(client);
    if (!prepared) preparedOn.set(client, (prepared = new Set()));
    if (name !== undefined) prepared.add(name);
    try {
      const result = await client.query<[unknown]>({ text, name, values, rowMode: 'array' });
      return result.rows[0]?.[0];
    } finally {
      client.release(prepared.size >= MOST_PREPARED_PER_CONNECTION);
    }
  };
}
