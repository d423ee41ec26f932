import { encodeCursor } from '../paging/cursor.js';
import type { ListStep, Step } from '../planner/plan.js';
import type { Key } from '../schema/keys.js';
import type { Row } from '../schema/needs.js';
import { cutOffSlot, edgeSlot, SORT_KEY } from '../sql/slots.js';
import { cursorListOf } from './bind.js';

/** A connection as graphql-js reads it. Parts that were not selected are left undefined. */
export interface Page {
  step: ListStep;
  /** Holds its aggregates. */
  holder: Row;
  nodes: Row[];
  edges: Row[] | undefined;
  pageInfo: {
    hasNextPage: boolean;
    hasPreviousPage: boolean;
    startCursor: string | undefined;
    endCursor: string | undefined;
  };
}

/** The rows that left the database for a step. */
export function rowsOf(step: Step, holder: Row): Row[] {
  const result = holder[step.slot] as Row | Row[] | null | undefined;
  return Array.isArray(result) ? result : result ? [result] : [];
}

/** The page among the rows that were fetched: without the one beyond it, and in the list's order. */
export function pageAmong<T>({ page }: ListStep, fetched: readonly T[]): readonly T[] {
  const rows = fetched.length > page.size ? fetched.slice(0, page.size) : fetched;
  return page.isBackward ? rows.toReversed() : rows;
}

/** Whether a list goes on at one end: a row was fetched beyond the page, or a cursor cut one off. */
export function goesOn(
  { page }: ListStep,
  side: 'after' | 'before',
  fetched: number,
  isCutOff: boolean,
): boolean {
  return isCutOff || (fetched > page.size && page.isBackward === (side === 'after'));
}

export function readPage(step: ListStep, holder: Row): Page {
  const { wants } = step;
  const fetched = rowsOf(step, holder);
  const nodes = pageAmong(step, fetched) as Row[];
  const goesOnAt = (side: 'after' | 'before'): boolean =>
    goesOn(step, side, fetched.length, holder[cutOffSlot(step, side)] === true);
  return {
    step,
    holder,
    nodes,
    edges: wants.edges ? nodes.map((row) => edgeOf(step, row)) : undefined,
    pageInfo: {
      hasNextPage: goesOnAt('before'),
      hasPreviousPage: goesOnAt('after'),
      startCursor: wants.endCursors ? cursorOf(step, nodes[0]) : undefined,
      endCursor: wants.endCursors ? cursorOf(step, nodes.at(-1)) : undefined,
    },
  };
}

function edgeOf(step: ListStep, row: Row): Row {
  const edge: Row = { node: row, cursor: step.wants.edgeCursors ? cursorOf(step, row) : undefined };
  for (const property of step.edge.properties) edge[property] = row[edgeSlot(property)];
  for (const { name } of step.edge.expressions) edge[name] = row[edgeSlot(name)];
  return edge;
}

function cursorOf(step: ListStep, row: Row | undefined): string | undefined {
  return (
    row && encodeCursor(cursorListOf(step), row[SORT_KEY] as string, row[step.key.property] as Key)
  );
}
