import type pg from 'pg';
import type { Logger } from 'pino';
import type { Settings } from '../settings.js';
import { connectionConfig, createPool, isBehindPooler, longestSilence } from './connection.js';
import { isDatabaseUnavailable } from './errors.js';

export interface Statement {
  text: string;
  /** With a name it is prepared once on each connection; without, it is planned on every call. */
  name?: string;
}

/** Runs a read statement whose result is one row with one JSON column, and gives that value. */
export type Reader = (statement: Statement, values: unknown[]) => Promise<unknown>;

export interface ReadPool {
  read: Reader;
  close: () => Promise<void>;
}

// PostgreSQL keeps a prepared statement until its connection ends, so one that has met this many
// shapes is closed. That bounds the server's memory whatever clients send.
const MOST_PREPARED_PER_CONNECTION = 100;

export function openReadPool(url: string, settings: Settings, log: Logger): ReadPool {
  const timeout = settings.STATEMENT_TIMEOUT_MS;
  const pool = createPool(
    {
      // PostgreSQL's JIT takes longer to compile a nested statement than to run it.
      ...connectionConfig(url, { jit: 'off', random_page_cost: 1.1, statement_timeout: timeout }),
      max: settings.DATABASE_POOL_SIZE,
      // An idle connection is kept, for its prepared statements.
      idleTimeoutMillis: 0,
      query_timeout: longestSilence(timeout),
    },
    log,
  );
  const read = createReader(pool);
  return {
    read: isBehindPooler(url) ? ({ text }, values) => read({ text }, values) : read,
    close: () => pool.end(),
  };
}

function createReader(pool: pg.Pool): Reader {
  const preparedOn = new WeakMap<pg.PoolClient, Set<string>>();
  return async ({ text, name }, values) => {
    const client = await pool.connect();
    let prepared = preparedOn.get(client);
    if (!prepared) preparedOn.set(client, (prepared = new Set()));
    if (name !== undefined) prepared.add(name);
    let isLost = false;
    try {
      const result = await client.query<[unknown]>({ text, name, values, rowMode: 'array' });
      return result.rows[0]?.[0];
    } catch (error) {
      isLost = isDatabaseUnavailable(error);
      throw error;
    } finally {
      client.release(isLost || prepared.size >= MOST_PREPARED_PER_CONNECTION);
    }
  };
}
