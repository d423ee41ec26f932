import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type pg from 'pg';
import { NEW_CONNECTION } from '../db/connecting/session-client.js';

const TRANSACTION_CONTROL = /^\s*(begin|commit|rollback|savepoint|release|set)\b/i;

export interface StatementWatch {
  /** The SQL that is sent while `work` runs, without what begins, sets up and ends transactions. */
  during: (work: () => unknown) => Promise<string[]>;
  stop: () => void;
}

/** Watches every connection that is made to this database from here on, whoever sends on it. */
export function watchStatements(database: string): StatementWatch {
  const recordings = new Set<string[]>();

  function watch(connection: unknown): void {
    const client = connection as pg.Client;
    if (client.database !== database) return;
    const send = client.query.bind(client) as (...all: unknown[]) => unknown;
    client.query = ((query: string | { text: string }, ...rest: unknown[]): unknown => {
      const text = typeof query === 'string' ? query : query.text;
      if (!TRANSACTION_CONTROL.test(text)) recordings.forEach((sent) => sent.push(text));
      return send(query, ...rest);
    }) as pg.Client['query'];
  }

  subscribe(NEW_CONNECTION, watch);
  return {
    async during(work) {
      const sent: string[] = [];
      recordings.add(sent);
      try {
        await work();
        return sent;
      } finally {
        recordings.delete(sent);
      }
    },
    stop: () => void unsubscribe(NEW_CONNECTION, watch),
  };
}
