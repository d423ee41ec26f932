import pg from 'pg';
import { advisoryKey } from '../../db/advisory-key.js';
import { describeFailure, isDatabaseUnavailable } from '../../db/errors.js';
import { END_WITH_CLIENT, LIFT_TIME_LIMITS } from '../../db/connecting/session.js';
import { vacuum } from '../../db/vacuum.js';
import { OperatorError } from '../../operator-error.js';

export type Client = pg.PoolClient;

const IMPORT_LOCK = advisoryKey('import');

/** From this many changed rows on, the planner's figures and the indexes need attention. */
export const MANY_ROWS = 1000;

/** The moment at which this import began to write. */
export const IMPORT_TIME = "(select current_setting('charity_graph.import_time')::timestamptz)";

interface TransactionOptions {
  dryRun: boolean;
  signal?: AbortSignal;
  /** Is called before waiting for another import. It may throw, and nothing then waits. */
  onWait: () => void;
}

/** Runs one import at a time, all or nothing. */
export async function inImportTransaction(
  pool: pg.Pool,
  { dryRun, signal, onWait }: TransactionOptions,
  work: (client: Client) => Promise<void>,
): Promise<void> {
  const client = await pool.connect();
  // A lost connection also fails the next statement, which is where it is reported.
  client.on('error', () => undefined);
  const hangUp = (): void => void (client as Client & pg.Client).connection.stream.destroy();
  signal?.addEventListener('abort', hangUp);
  try {
    signal?.throwIfAborted();
    await client.query(`
      begin;
      ${LIFT_TIME_LIMITS};
      set local work_mem = '64MB';
      ${END_WITH_CLIENT}`);
    const { rows } = await client.query<{ is_free: boolean }>(
      `select pg_try_advisory_xact_lock(${IMPORT_LOCK}) is_free`,
    );
    if (!rows[0]?.is_free) {
      onWait();
      await client.query(`select pg_advisory_xact_lock(${IMPORT_LOCK})`);
    }
    await work(client);
    signal?.removeEventListener('abort', hangUp);
    // A pooler would hand the temporary tables to its next client.
    await client.query(dryRun ? 'rollback' : 'discard temp; commit');
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof pg.DatabaseError) && !isDatabaseUnavailable(error)) throw error;
    throw new OperatorError(
      `The import stopped, and none of it is kept: ${describeFailure(error)}.`,
      { cause: error },
    );
  } finally {
    signal?.removeEventListener('abort', hangUp);
    // Closing the connection undoes a failed import.
    client.release(true);
  }
}

/** Lets a query of several statements tell that this import came between them. */
export async function markImport(client: Client): Promise<void> {
  await client.query('delete from last_import; insert into last_import default values');
}

/** Refreshes the planner's figures and the visibility maps. */
export async function tidyTables(
  pool: pg.Pool,
  tables: string[],
  changedRows: number,
  signal?: AbortSignal,
): Promise<void> {
  if (changedRows < MANY_ROWS) return;
  await vacuum(pool, tables, signal);
}
