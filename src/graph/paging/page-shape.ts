import { inputError } from '../input-error.js';

export const DEFAULT_PAGE_SIZE = 20;
export const LARGEST_PAGE_SIZE = 100;
export const LARGEST_OFFSET = 10_000;

export interface PageArgs {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
  offset?: number | null;
}

/** What the paging arguments decide about a statement. The cursors' values are bound later. */
export interface PageShape {
  size: number;
  offset: number;
  /** Whether the rows are taken from the end of the range. */
  isBackward: boolean;
  hasAfter: boolean;
  hasBefore: boolean;
}

export const WHOLE_LIST: PageShape = {
  size: Infinity,
  offset: 0,
  isBackward: false,
  hasAfter: false,
  hasBefore: false,
};

export function pageShapeOf({ first, after, last, before, offset }: PageArgs): PageShape {
  if (first != null && last != null) throw inputError('Give "first" or "last", not both.', 'last');
  const size = first ?? last ?? DEFAULT_PAGE_SIZE;
  if (size < 0 || size > LARGEST_PAGE_SIZE) {
    const argument = first == null ? 'last' : 'first';
    throw inputError(
      `"${argument}" must be from 0 to ${LARGEST_PAGE_SIZE}, but is ${size}. Use cursors to page through more.`,
      argument,
    );
  }
  if (offset != null && last != null)
    throw inputError('"offset" goes with "first", not "last".', 'offset');
  if (offset != null && (offset < 0 || offset > LARGEST_OFFSET)) {
    throw inputError(
      `"offset" must be from 0 to ${LARGEST_OFFSET}, but is ${offset}. Use cursors to go further.`,
      'offset',
    );
  }
  const hasAfter = after != null;
  const hasBefore = before != null;
  const isBackward = last != null || (first == null && offset == null && hasBefore && !hasAfter);
  return { size, offset: offset ?? 0, isBackward, hasAfter, hasBefore };
}
