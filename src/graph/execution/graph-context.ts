import type { EntityManager } from '@mikro-orm/postgresql';
import type { ResultCache } from '../caching/result-cache.js';
import type { PlanRun } from '../loading/plan-run.js';
import type { Allowance } from './allowance.js';

export interface Statement {
  text: string;
  /** With a name it can be prepared once; without, it is to be planned on every call. */
  name?: string;
  /** Set when it counts or searches, and so may keep the database busy. */
  isHeavy?: boolean;
  /** Set when its time depends on its values, so that one run says nothing of the next. */
  isUneven?: boolean;
  /** Set when one run may serve several requests: each value's type, as the text has it in `$1::int`. */
  valueTypes?: readonly string[];
}

/** Runs a statement whose result is one row with one column, and gives that value. */
export type Reader = (statement: Statement, values: unknown[]) => Promise<unknown>;

/** A database to read from, and the results that are kept of it. */
export interface Source {
  read: Reader;
  cache?: ResultCache;
}

/** What the executor needs of a request's context. */
export interface GraphContext {
  /** Where the statements of a query, or of a mutation's payloads, go. */
  source: (isWrite: boolean) => Source | Promise<Source>;
  allowance: Allowance;
  explains: boolean;
  /** Set when the client can take a response in parts. */
  defers?: boolean;
  /** Requests share kept results only where this is the same. A pure field may depend on it. */
  cacheScope?: string;
  /** The parameters of MikroORM's default filters, by filter. A host gives them. */
  filterParams?: Record<string, object>;
  /** Given by whoever will run a subscription again. The engine notes whether all may share its answer. */
  watch?: { isPure?: boolean };
  /** Set by the engine. */
  run?: PlanRun;
  em?: EntityManager;
}

/** What a hand-written resolver finds in its context. */
export interface ResolverContext extends GraphContext {
  /** This operation's own. Its statements show in the load plan. */
  em: EntityManager;
}

export function runOf({ run }: GraphContext): PlanRun {
  if (!run) throw new Error('Expected the operation to be run by the executor.');
  return run;
}
