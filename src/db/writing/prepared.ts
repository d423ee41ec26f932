import type pg from 'pg';
import { asFailure } from '../errors.js';

// PostgreSQL keeps a prepared statement until its connection ends, so only so many get a name.
const MOST_PREPARED = 200;

const names = new Map<string, string>();
let given = 0;

/** Runs a statement that PostgreSQL then plans once for each connection, unless behind a pooler. */
export function queryPrepared<Row extends pg.QueryResultRow>(
  client: pg.ClientBase,
  text: string,
  values: unknown[],
): Promise<pg.QueryResult<Row>> {
  if (!names.has(text) && names.size < MOST_PREPARED) names.set(text, `write ${++given}`);
  return client.query<Row>({ name: names.get(text), text, values }).catch((error: unknown) => {
    if (isOutdatedPlan(error)) names.clear();
    throw error;
  });
}

/** Whether a table was altered since the statement was prepared. Another try prepares it afresh. */
export function isOutdatedPlan(error: unknown): boolean {
  return asFailure(error).routine === 'RevalidateCachedQuery';
}
