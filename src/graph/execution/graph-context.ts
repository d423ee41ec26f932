import type { Database } from '../../db/database.js';
import type { PlanRun } from '../loading/plan-run.js';

/** What the executor needs of a request's context. */
export interface GraphContext {
  database: Database;
  /** Whether this client must see its own writes, and so cannot be served by a replica. */
  readsPrimary: boolean;
  explains: boolean;
  /** Set by the executor. */
  run?: PlanRun;
}
