import type { ListStep } from '../planner/plan.js';

// A list's rows come back under its slot, and its other results under these.

export function countSlot({ slot }: ListStep): string {
  return `${slot}_count`;
}

export function cutOffSlot({ slot }: ListStep, side: 'after' | 'before'): string {
  return `${slot}_${side}`;
}

/** Holds the id of the last import that a statement saw. */
export const IMPORT_SLOT = '_import';
