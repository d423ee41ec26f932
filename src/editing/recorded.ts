import type { EntityClass } from '../graph/schema/needs.js';

export const OPERATIONS = ['insert', 'update', 'delete'] as const;

export type Operation = (typeof OPERATIONS)[number];

/** How an entity's changes are recorded, where that differs from "each field, in its own history". */
export interface Recording {
  /**
   * Its changes stand in the history of other records. Each key is a to-one relation that leads to
   * such a record, and its value is that record's field: `{ charity: 'trustees' }`.
   */
  under?: Readonly<Record<string, string>>;
  /**
   * With `under`: fields of a related record that count as this row's own, by the to-one relation
   * that leads to it. Changing one is then a change to every row that shows it.
   */
  shows?: Readonly<Record<string, readonly string[]>>;
  /** Properties that the history ignores, such as those that a trigger keeps. */
  omits?: readonly string[];
  /** Properties whose values are never stored. That they changed is. */
  withholds?: readonly string[];
  /** What is not recorded. The table gets no trigger for it. */
  skips?: readonly Operation[];
}

const recordings = new Map<EntityClass, Recording>();

export function Recorded(recording: Recording): (entity: EntityClass) => void {
  return (entity) => void recordings.set(entity, recording);
}

/** Keeps an entity out of the history. */
export function Unrecorded(): (entity: EntityClass) => void {
  return Recorded({ skips: OPERATIONS });
}

export function recordingOf(entity: EntityClass): Recording | undefined {
  return recordings.get(entity);
}
