import { inputError } from '../input-error.js';

export const DEFAULT_PAGE_SIZE = 20;
export const LARGEST_PAGE_SIZE = 100;

export interface PageArgs {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}

/** What the paging arguments decide about a statement. The cursors' values are bound later. */
export interface PageShape {
  size: number;
  /** Whether the rows are taken from the end of the range. */
  isBackward: boolean;
  hasAfter: boolean;
  hasBefore: boolean;
}

export const WHOLE_LIST: PageShape = {
  size: Infinity,
  isBackward: false,
  hasAfter: false,
  hasBefore: false,
};

export function pageShapeOf({ first, after, last, before }: PageArgs): PageShape {
  if (first != null && last != null) throw inputError('Give "first" or "last", not both.', 'last');
  const size = first ?? last ?? DEFAULT_PAGE_SIZE;
  if (size < 0 || size > LARGEST_PAGE_SIZE) {
    const argument = first == null ? 'last' : 'first';
    throw inputError(
      `"${argument}" must be from 0 to ${LARGEST_PAGE_SIZE}, but is ${size}. Use cursors to page through more.`,
      argument,
    );
  }
  const hasAfter = after != null;
  const hasBefore = before != null;
  const isBackward = last != null || (first == null && hasBefore && !hasAfter);
  return { size, isBackward, hasAfter, hasBefore };
}
