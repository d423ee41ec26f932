import { channel } from 'node:diagnostics_channel';
import pg from 'pg';
import { concealServerValues } from '../conceal-values.js';
import { beginAhead } from '../writing/send-ahead.js';
import type { TransactionSession } from './session.js';
import { insistOnChannelBinding, type TlsDemands } from './tls.js';

export interface SessionClientConfig extends pg.ClientConfig, TlsDemands {
  /** Given behind a transaction pooler. */
  eachTransaction?: TransactionSession;
  /** Given for the ORM's connections. */
  beginsAhead?: boolean;
}

type Callback = (error: unknown, result?: unknown) => void;
type Query = string | (pg.QueryConfig & Partial<pg.Submittable>);

const BEGINS = /^\s*begin\b(?:\s+transaction\b)?([^;]*)/i;
const ENDS = /(?:^|;)\s*(?:commit|rollback)\s*(?:;\s*)?$/i;
const NEEDS_NO_TRANSACTION = /^\s*vacuum\b/i;

/** The diagnostics channel that is told of each client before it connects. */
export const NEW_CONNECTION = 'charity-graph:connection';

const newConnections = channel(NEW_CONNECTION);

/** The class of every connection, be it the ORM's, a pool's or a lone one. */
export class SessionClient extends pg.Client {
  constructor(config: SessionClientConfig = {}) {
    super(config);
    concealServerValues(this);
    if (config.authorities) Object.assign(this.ssl, { ca: config.authorities });
    if (config.needsChannelBinding) insistOnChannelBinding(this);
    if (config.eachTransaction) applyToEachTransaction(this, config.eachTransaction);
    if (config.beginsAhead) beginAhead(this);
    newConnections.publish(this);
  }
}

/** Adds the session to each `begin`, and gives a statement that has no transaction its own. */
function applyToEachTransaction(
  client: pg.Client,
  { modes, statements }: TransactionSession,
): void {
  const send = client.query.bind(client) as (query: Query, ...rest: unknown[]) => Promise<unknown>;
  const begin = (ownModes = ''): string => `begin ${modes} ${ownModes}; ${statements}`;
  let isInTransaction = false;

  async function sendAlone(query: Query, values: unknown): Promise<unknown> {
    if (client.pipeline) {
      // Sent together, so that no other statement comes between them.
      const sent = [send(begin()), send(query, values), send('commit')];
      await Promise.allSettled(sent);
      return (await Promise.all(sent))[1];
    }
    try {
      await send(begin());
      const result = await send(query, values);
      await send('commit');
      return result;
    } catch (error) {
      await send('rollback').catch(() => undefined);
      throw error;
    }
  }

  client.query = ((query: Query, ...rest: unknown[]): unknown => {
    if (typeof query !== 'string' && query.submit) return send(query, ...rest);
    // A prepared statement would stay behind on one of the pooler's connections.
    const given = typeof query === 'string' ? { text: query } : { ...query, name: undefined };
    const begins = BEGINS.test(given.text);
    if (begins || isInTransaction || NEEDS_NO_TRANSACTION.test(given.text)) {
      isInTransaction = (begins || isInTransaction) && !ENDS.test(given.text);
      const text = given.text.replace(BEGINS, (_all, ownModes: string) => begin(ownModes));
      return send({ ...given, text }, ...rest);
    }
    const callback = rest.find((argument): argument is Callback => typeof argument === 'function');
    const result = sendAlone(given, rest.find(Array.isArray));
    if (!callback) return result;
    result.then((value) => callback(null, value), callback);
    return undefined;
  }) as pg.Client['query'];
}
