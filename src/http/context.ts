import type { FastifyBaseLogger } from 'fastify';
import type { Database } from '../db/database.js';
import type { GraphContext } from '../graph/execution/graph-context.js';
import type { Settings } from '../settings.js';

/** What lives as long as the server. */
export interface Services {
  database: Database;
  settings: Settings;
  log: FastifyBaseLogger;
}

/** What a request says of itself, whether it came over HTTP or through `execute`. */
export interface Caller {
  /** The Authorization header. */
  authorization: string | undefined;
  explains: boolean;
  log: FastifyBaseLogger;
}

export interface RequestContext extends GraphContext, Services {}

/** Runs for every request, so it does no I/O. */
export type ContextFactory = (caller: Caller) => RequestContext;

export function createContextFactory({ database, settings }: Services): ContextFactory {
  return ({ authorization, explains, log }) => ({
    database,
    settings,
    log,
    explains,
    readsPrimary: authorization !== undefined,
  });
}
