import type { LoadVia } from '../schema/load-directive.js';

/** What the plan can tell of the rows that a relation hangs from. */
export interface Parents {
  /** How many lists multiply them. Page sizes play no part, so they never change the plan. */
  listsAbove: number;
  /** Whether one record can be among them several times. */
  canRepeat: boolean;
}

export interface Choice {
  via: LoadVia;
  reason: string;
}

// A populated list is worked out again for each parent row, a batched one once for each distinct
// parent, at the price of a statement. docs/performance.md has the measurements.
const LISTS_BEFORE_BATCHING = 3;

export function chooseVia(kind: 'list' | 'toOne', { listsAbove, canRepeat }: Parents): Choice {
  if (kind === 'toOne') return { via: 'POPULATE', reason: 'a to-one relation is a join' };
  if (listsAbove === 0) return { via: 'POPULATE', reason: 'one parent' };
  if (!canRepeat) return { via: 'POPULATE', reason: 'no parent repeats' };
  return listsAbove < LISTS_BEFORE_BATCHING
    ? { via: 'POPULATE', reason: 'few parents repeat this near the root' }
    : { via: 'DATALOADER', reason: `parents repeat, under ${listsAbove} nested lists` };
}
