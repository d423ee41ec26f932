import pg from 'pg';
import { isStatementTimeout } from './errors.js';

/** Refreshes the planner's figures, and the visibility maps that index-only scans need. */
export async function vacuum(pool: pg.Pool, tables: string[], signal?: AbortSignal): Promise<void> {
  // A vacuum runs in no transaction, so behind a pooler it has the role's search path and timeout.
  const { rows } = await pool.query<{ schema: string }>(
    'select quote_ident(current_schema()) as schema',
  );
  const names = tables.map((table) => `${rows[0]?.schema}.${pg.escapeIdentifier(table)}`);
  const client = await pool.connect();
  client.on('error', () => undefined);
  // What is left is autovacuum's, so a server that is stopping need not wait for it.
  const hangUp = (): void => void (client as pg.PoolClient & pg.Client).connection.stream.destroy();
  signal?.addEventListener('abort', hangUp);
  try {
    if (!signal?.aborted) await client.query(`vacuum (analyze, skip_locked) ${names.join(', ')}`);
  } catch (error) {
    if (!isStatementTimeout(error) && !signal?.aborted) throw error;
  } finally {
    signal?.removeEventListener('abort', hangUp);
    client.release(true);
  }
}
