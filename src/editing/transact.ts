import { setTimeout as sleep } from 'node:timers/promises';
import { FlushMode, TransactionContext } from '@mikro-orm/core';
import { errorCode, isDatabaseUnavailable, isStatementTimeout } from '../db/errors.js';
import { transactionClient } from '../db/transaction-client.js';
import { prepareRepeats } from '../db/writing/driver.js';
import { inTransaction } from '../db/writing/entity-manager.js';
import { isOutdatedPlan } from '../db/writing/prepared.js';
import { forkFor } from '../graph/sql/default-filters.js';
import type { Edit, EditContext } from './edit-context.js';
import { asInUse } from './in-use.js';
import { LockFirst, lockRows } from './locks.js';
import type { Payload } from './payload.js';
import { Permission } from './permission.js';
import { Problems, Rejection } from './problems.js';
import { onceOnly } from './repeats/once-only.js';
import { asTaken, explainWait, isStillTaken, outcomeUnknown } from './write-errors.js';

// A deadlock, and a unique value that another transaction took after it was checked here. The
// next attempt sees the winner, and reports TAKEN along with the input's other problems. Work
// that checks nothing is refused the same value again, which is TAKEN too.
const LOST_RACES = new Set(['40P01', '23505']);
const MOST_ATTEMPTS = 10;

const OWN_WORK = { flushMode: FlushMode.COMMIT, cloneEventManager: true };

/**
 * Runs one mutation field as one transaction, and gives its payload. Any problem that `work`
 * notes rolls it back. `work` may run again, so it changes nothing but through its `Edit`.
 * For a viewer who is no admin, work that never calls `permit` is FORBIDDEN and rolled back.
 */
export async function transact<Result extends object>(
  context: EditContext,
  work: (edit: Edit) => Promise<Result>,
): Promise<Partial<Result> & Payload> {
  const once = await onceOnly(context.writes.keyed, work);
  let lockFirst: LockFirst | undefined;
  let lostRace: unknown;
  for (let attempts = 1; ; attempts++) {
    try {
      return { ...(await attempt(context, once, lockFirst, lostRace)), userErrors: [] };
    } catch (error) {
      if (error instanceof Rejection)
        return { ...(error.saved as Partial<Result>), userErrors: error.userErrors };
      if (isStatementTimeout(error)) throw await explainWait(context);
      if (attempts === MOST_ATTEMPTS) throw error;
      if (error instanceof LockFirst) {
        lockFirst = error;
        continue;
      }
      const code = errorCode(error);
      if (!LOST_RACES.has(code ?? '') && !isOutdatedPlan(error)) throw error;
      lostRace = error;
      context.log.debug({ code }, 'A mutation lost a race, and starts again');
      await sleep(Math.random() * 10 * attempts);
    }
  }
}

async function attempt<Result>(
  context: EditContext,
  work: (edit: Edit) => Promise<Result>,
  lockFirst: LockFirst | undefined,
  lostRace: unknown,
): Promise<Result> {
  const { database, identify, log, writes } = context;
  const identity = await identify();
  const permission = new Permission(identity);
  const afterwards: Edit['afterwards'] = [];
  let isCommitting = false;
  try {
    const em = forkFor(database.orm.em, context, OWN_WORK);
    const run = async (transaction: object): Promise<Result> => {
      prepareRepeats(transaction, await transactionClient(em));
      await writes.prepare(em, identity.viewer);
      if (lockFirst) await lockRows(em, lockFirst.entity, lockFirst.keys, 'edit');
      const problems = new Problems();
      const lockedFirst = new Set(lockFirst?.keys);
      const { viewer } = identity;
      const { permit } = permission;
      const result = await work({ em, problems, viewer, permit, lockedFirst, afterwards });
      permission.requireChecked();
      problems.stopIfAny();
      await em.flush();
      isCommitting = true;
      return result;
    };
    const committed = await (writes.bindsGlobalManager
      ? TransactionContext.create(em, () => inTransaction(em, run))
      : inTransaction(em, run));
    writes.noteCommit();
    return committed;
  } catch (thrown) {
    const error = isStillTaken(thrown, lostRace) ? await asTaken(context, thrown) : asInUse(thrown);
    // User errors tell of records, so they too are only for those who have passed the check.
    if (error instanceof Rejection) permission.requireChecked();
    if (!isCommitting || !isDatabaseUnavailable(error)) throw error;
    // The commit may yet go through, so nothing can be tidied on the strength of its outcome.
    afterwards.length = 0;
    writes.mayHaveSaved = true;
    throw outcomeUnknown();
  } finally {
    for (const task of afterwards) {
      await task().catch((err: unknown) => log.warn({ err }, 'Tidying after a mutation failed'));
    }
  }
}
