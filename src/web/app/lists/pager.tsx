import type { ReactNode, SyntheticEvent } from 'react';
import { Link, useSearchParams } from 'react-router';
import type { PagerFragment } from '../api.generated.js';

export interface PageArguments {
  first?: number;
  after?: string;
  last?: number;
  before?: string;
}

/** A list's place is kept in the URL. `prefix` tells two lists on one screen apart. */
export function usePage(size: number, prefix = ''): PageArguments {
  const [parameters] = useSearchParams();
  const before = parameters.get(`${prefix}before`);
  if (before) return { last: size, before };
  return { first: size, after: parameters.get(`${prefix}after`) ?? undefined };
}

interface Props {
  of: string;
  pageInfo: PagerFragment;
  prefix?: string;
}

export function Pager({ of, pageInfo, prefix = '' }: Props): ReactNode {
  const [parameters] = useSearchParams();
  const { hasPreviousPage, hasNextPage, startCursor, endCursor } = pageInfo;
  if (!hasPreviousPage && !hasNextPage) return null;

  function pageAt(side: 'before' | 'after', cursor: string | null): string {
    const next = new URLSearchParams(parameters);
    next.delete(`${prefix}before`);
    next.delete(`${prefix}after`);
    // A page whose rows have all been deleted has no cursors, and leads back to the start.
    if (cursor) next.set(prefix + side, cursor);
    return `?${next}`;
  }

  return (
    <nav className="pager" aria-label={`Pages of ${of}`}>
      {hasPreviousPage && (
        <Link
          className="button"
          rel="prev"
          onClick={showTop}
          preventScrollReset
          to={pageAt('before', startCursor)}
        >
          Previous
        </Link>
      )}
      {hasNextPage && (
        <Link
          className="button"
          rel="next"
          onClick={showTop}
          preventScrollReset
          to={pageAt('after', endCursor)}
        >
          Next
        </Link>
      )}
    </nav>
  );
}

/** The top of the list, which may be far from the top of the page. */
export function showTop({ currentTarget }: SyntheticEvent): void {
  currentTarget.closest('section')?.scrollIntoView();
}
