import type { LoadVia } from '../schema/load-directive.js';

/** What the plan can tell of the rows that a relation hangs from. */
export interface Parents {
  /** How many there can be, from the page sizes above. */
  most: number;
  /** Whether one record can be among them several times. */
  canRepeat: boolean;
}

export interface Choice {
  via: LoadVia;
  reason: string;
}

// A populated list is worked out again for each parent row, a batched one once for each distinct
// parent, at the price of a statement. docs/performance.md has the measurements.
const MANY_PARENTS = 1000;

export function chooseVia(kind: 'list' | 'toOne', parents: Parents): Choice {
  if (kind === 'toOne') return { via: 'POPULATE', reason: 'a to-one relation is a join' };
  if (parents.most <= 1) return { via: 'POPULATE', reason: 'one parent' };
  if (!parents.canRepeat) return { via: 'POPULATE', reason: 'no parent repeats' };
  return parents.most > MANY_PARENTS
    ? { via: 'DATALOADER', reason: `up to ${parents.most} parents, which can repeat` }
    : { via: 'POPULATE', reason: `at most ${parents.most} parents` };
}
