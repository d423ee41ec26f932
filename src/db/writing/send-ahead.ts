import type pg from 'pg';

// A round trip costs both sides more than a small statement does. So a statement whose answer is
// not needed yet leaves in one write with those that follow it.

type Query = string | (pg.QueryConfig & Partial<pg.Submittable>);
type Client = pg.Client & { readyForQuery: boolean };

/** Makes one write of the statements that are sent in this turn. */
export function holdWrites({ connection: { stream } }: pg.Client): void {
  if (stream.writableCorked > 0) return;
  stream.cork();
  process.nextTick(() => stream.uncork());
}

/** Until the connection is next idle, no statement waits for the answer to the one before. */
export function sendTogether(connection: pg.ClientBase): void {
  const client = connection as Client;
  holdWrites(client);
  if (client.pipeline || !client.readyForQuery) return;
  Object.assign(client, { pipeline: true });
  client.once('drain', () => Object.assign(client, { pipeline: false }));
}

/** Sends what sets a transaction up. If it fails, the connection ends with its error, and nothing commits. */
export function sendAhead(client: pg.ClientBase, send: () => Promise<unknown>): void {
  sendTogether(client);
  send().catch((error: Error) => (client as Client).connection.stream.destroy(error));
}

/** Answers knex's plain `BEGIN` at once, so that it leaves with the transaction's first statement. */
export function beginAhead(client: pg.Client): void {
  const send = client.query.bind(client) as (query: Query, ...rest: unknown[]) => Promise<unknown>;
  client.query = ((query: Query, ...rest: unknown[]): unknown => {
    if (typeof query === 'string') return send(query, ...rest);
    if (query.submit && client.pipeline) {
      // A cursor or a COPY needs the connection to itself.
      client.once('drain', () => void send(query, ...rest));
      return query;
    }
    const [callback] = rest;
    if (query.text !== 'BEGIN;' || typeof callback !== 'function') return send(query, ...rest);
    sendAhead(client, () => send(query));
    return (callback as (error: null, result: object) => void)(null, { rows: [] });
  }) as pg.Client['query'];
}
