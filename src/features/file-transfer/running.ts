import type { Database } from '../../db/database.js';
import type { Progress } from '../../transfer/import/run-import.js';

export interface Running {
  key: string | undefined;
  /** Undefined while the file is being opened. */
  progress?: Progress;
}

/** The upload that each graph in this process is importing. */
export const running = new WeakMap<Database, Running>();
