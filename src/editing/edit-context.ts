import type { EntityManager } from '@mikro-orm/postgresql';
import type { BaseLogger } from 'pino';
import type { Database } from '../db/database.js';
import type { GraphContext } from '../graph/execution/graph-context.js';
import type { Settings } from '../settings.js';
import type { Problems } from './problems.js';
import type { AccessContext, Owners, Viewer } from './viewer.js';
import type { Writes } from './writes.js';

/** What a mutation needs of a request's context. */
export interface EditContext extends AccessContext, Pick<GraphContext, 'filterParams'> {
  database: Database;
  settings: Settings;
  writes: Writes;
  log: Pick<BaseLogger, 'warn' | 'debug'>;
}

/** One attempt at a mutation's transaction. */
export interface Edit {
  em: EntityManager;
  problems: Problems;
  /** Undefined only in a route that was called with no valid token. */
  viewer: Viewer | undefined;
  /**
   * Throws FORBIDDEN unless the viewer is an admin, or edits one of the owners. Call it on locked
   * rows, before problems stop the work. A record that was not found has no owner.
   */
  permit: (owners: Owners, refusal?: string) => void;
  /** The keys of the rows that an earlier attempt asked for with `LockFirst`. */
  lockedFirst: ReadonlySet<number>;
  /** Work for when the transaction has ended, whether it committed or not. */
  afterwards: (() => Promise<void>)[];
}
