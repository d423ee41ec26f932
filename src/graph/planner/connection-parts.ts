import type { Aggregate, Listing } from '../schema/listing.js';
import { needOf } from '../schema/needs.js';
import type { Wants } from './plan.js';
import { childrenOf, type Selected } from './selection.js';

export interface ConnectionParts {
  wants: Wants;
  aggregates: Aggregate[];
  /** Everything selected on the records, under `nodes` and `edges { node }` alike. */
  onRecords: Selected[];
  /** Everything selected on the edges. */
  onEdges: Selected[];
}

export const COUNT: Aggregate = {
  name: 'count',
  sql: ({ overMatches }) => overMatches(() => 'count(*)'),
};

/** Reads one connection's selections, however many aliases they are spread over. */
export function connectionParts(listing: Listing, selection: readonly Selected[]): ConnectionParts {
  const onEdges = under(selection, 'edges');
  const onPageInfo = under(selection, 'pageInfo');
  return {
    onEdges,
    onRecords: [...under(selection, 'nodes'), ...under(onEdges, 'node')],
    aggregates: [...new Set(aggregatesIn(listing, selection))].sort(byName),
    wants: {
      records: has(selection, 'nodes') || has(selection, 'edges'),
      edges: has(selection, 'edges'),
      edgeCursors: has(onEdges, 'cursor'),
      endCursors: has(onPageInfo, 'startCursor') || has(onPageInfo, 'endCursor'),
      hasNextPage: has(onPageInfo, 'hasNextPage'),
      hasPreviousPage: has(onPageInfo, 'hasPreviousPage'),
    },
  };
}

/** The parts of a field that gives records, with no connection around them. */
export function recordsAlone(onRecords: Selected[]): ConnectionParts {
  const paging = {
    edgeCursors: false,
    endCursors: false,
    hasNextPage: false,
    hasPreviousPage: false,
  };
  return {
    onRecords,
    onEdges: [],
    aggregates: [],
    wants: { records: true, edges: false, ...paging },
  };
}

export function countOf(listing: Listing): Aggregate {
  return listing.count ?? COUNT;
}

export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}

function aggregatesIn(listing: Listing, selection: readonly Selected[]): Aggregate[] {
  return selection.flatMap((selected) => {
    const need = needOf(selected.field);
    if (need?.kind !== 'aggregate') return [];
    if (need.of === 'group') return aggregatesIn(listing, childrenOf(selected));
    return need.of === 'count' ? countOf(listing) : need.of;
  });
}

function has(selection: readonly Selected[], name: string): boolean {
  return selection.some(({ field }) => field.name === name);
}

function under(selection: readonly Selected[], name: string): Selected[] {
  return selection.filter(({ field }) => field.name === name).flatMap(childrenOf);
}
