import type { Logger } from 'pino';
import type { Statement } from '../../graph/execution/graph-context.js';
import { endAfter, traceStatement } from '../../graph/tracing/spans.js';
import type { Settings } from '../../settings.js';
import {
  connectionConfig,
  createPool,
  isBehindPooler,
  longestSilence,
} from '../connecting/connection.js';
import { createPipelinedReader } from './pipelined-reader.js';
import type { Asker } from './shares.js';

/** Runs a read statement whose result is one row with one column, and gives that value. */
export type Reader = (statement: Statement, values: unknown[], asker?: Asker) => Promise<unknown>;

export interface ReadPool {
  read: Reader;
  close: () => Promise<void>;
}

export function openReadPool(url: string, settings: Settings, log: Logger): ReadPool {
  const timeout = settings.STATEMENT_TIMEOUT_MS;
  const pool = createPool(
    {
      ...connectionConfig(url, { timeoutMs: timeout, onlyReads: true }),
      pipeline: true,
      max: settings.DATABASE_POOL_SIZE,
      // An idle connection is kept, for its prepared statements.
      idleTimeoutMillis: 0,
    },
    log,
  );
  const read = createPipelinedReader(pool, longestSilence(timeout), isBehindPooler(url));
  return {
    read(statement, values, asker) {
      const end = traceStatement(statement.text);
      return endAfter(read(statement, values, asker), end);
    },
    close: () => pool.end(),
  };
}
