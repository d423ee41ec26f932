import type { Wants } from './plan.js';
import { childrenOf, type Selected } from './selection.js';

export interface ConnectionParts {
  wants: Wants;
  /** Everything selected on the records, under `nodes` and `edges { node }` alike. */
  onRecords: Selected[];
  /** Everything selected on the edges. */
  onEdges: Selected[];
}

/** Reads one connection's selections, however many aliases they are spread over. */
export function connectionParts(selection: readonly Selected[]): ConnectionParts {
  const onEdges = under(selection, 'edges');
  const onPageInfo = under(selection, 'pageInfo');
  return {
    onEdges,
    onRecords: [...under(selection, 'nodes'), ...under(onEdges, 'node')],
    wants: {
      records: has(selection, 'nodes') || has(selection, 'edges'),
      edgeCursors: has(onEdges, 'cursor'),
      endCursors: has(onPageInfo, 'startCursor') || has(onPageInfo, 'endCursor'),
      hasNextPage: has(onPageInfo, 'hasNextPage'),
      hasPreviousPage: has(onPageInfo, 'hasPreviousPage'),
      totalCount: has(selection, 'totalCount'),
    },
  };
}

function has(selection: readonly Selected[], name: string): boolean {
  return selection.some(({ field }) => field.name === name);
}

function under(selection: readonly Selected[], name: string): Selected[] {
  return selection.filter(({ field }) => field.name === name).flatMap(childrenOf);
}
