import type { Logger } from 'pino';
import { errorCode, isDatabaseUnavailable } from '../errors.js';
import type { Reader } from './reader.js';

const PROBE_INTERVAL_MS = 1000;

// A statement cancelled to let replay go on: the replica is well, and the primary can answer.
const REPLAY_CONFLICT = /^40/;

// A refused login, a missing database, or tables that a migration has yet to reach.
const UNFIT = /^(28|3D|42)/;

/** Reads from the replica, and from the primary for as long as the replica is lost. */
export function preferReplica(replica: Reader, primary: Reader, log: Logger): Reader {
  let isLost = false;
  let nextProbeAt = 0;

  // Probes run beside requests, so that no client waits on a replica that is known to be lost.
  async function probe(): Promise<void> {
    nextProbeAt = Infinity;
    try {
      await replica({ text: 'select 1' }, []);
      isLost = false;
      log.info('The replica is back, and serves reads again');
    } catch (error) {
      log.debug({ err: error }, 'The replica is still lost');
    }
    nextProbeAt = performance.now() + PROBE_INTERVAL_MS;
  }

  return async (statement, values, asker) => {
    if (isLost) {
      if (performance.now() >= nextProbeAt) void probe();
      return primary(statement, values, asker);
    }
    try {
      return await replica(statement, values, asker);
    } catch (error) {
      // A request that is over is no fault of the replica's.
      asker?.check();
      if (isReplicaAtFault(error)) {
        if (!isLost) log.warn({ err: error }, 'The replica is lost: reads go to the primary');
        isLost = true;
      } else if (!REPLAY_CONFLICT.test(errorCode(error) ?? '')) {
        throw error;
      }
      return primary(statement, values, asker);
    }
  };
}

function isReplicaAtFault(error: unknown): boolean {
  // What PostgreSQL did not report itself went wrong on the way to it, as a bad certificate does.
  const isFromServer = typeof error === 'object' && error !== null && 'severity' in error;
  return !isFromServer || isDatabaseUnavailable(error) || UNFIT.test(errorCode(error) ?? '');
}
