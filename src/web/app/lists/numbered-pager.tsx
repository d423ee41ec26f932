import { Fragment, type ReactNode, type SubmitEvent } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import { whole } from '../../common/format.js';
import type { PagerFragment } from '../api.generated.js';
import { Pager, showTop, usePage, type PageArguments } from './pager.js';

const SIZE = 24;
const MOST_OFFSET = 10_000;
const LAST_NUMBERED = Math.floor(MOST_OFFSET / SIZE) + 1;

/** Undefined where the URL holds a cursor, as it does past the last numbered page. */
function usePageNumber(): number | undefined {
  const [parameters] = useSearchParams();
  if (parameters.get('after') || parameters.get('before')) return undefined;
  const asked = Math.trunc(Number(parameters.get('page'))) || 1;
  return Math.min(Math.max(asked, 1), LAST_NUMBERED);
}

export function useNumberedPage(): PageArguments & { offset?: number } {
  const page = usePageNumber() ?? 1;
  return { ...usePage(SIZE), offset: page > 1 ? (page - 1) * SIZE : undefined };
}

interface Props {
  of: string;
  pageInfo: PagerFragment;
  /** Undefined until it has arrived. */
  totalCount: number | undefined;
}

export function NumberedPager({ of, pageInfo, totalCount }: Props): ReactNode {
  const [parameters] = useSearchParams();
  const navigate = useNavigate();
  const page = usePageNumber();
  if (page === undefined) return <Pager of={of} pageInfo={pageInfo} />;
  if (page === 1 && !pageInfo.hasNextPage) return null;

  const pageCount = Math.max(Math.ceil((totalCount ?? 0) / SIZE), 1);
  const last = Math.min(pageCount, LAST_NUMBERED);
  const numbers = [...new Set([1, page - 1, page, page + 1, last])].filter(
    (number) => totalCount !== undefined && number >= 1 && number <= last,
  );
  const isAtLimit = page === LAST_NUMBERED && pageInfo.hasNextPage;

  function urlWith(name: 'page' | 'after', value: number | string | null): string {
    const next = new URLSearchParams(parameters);
    next.delete('page');
    if (value !== 1) next.set(name, String(value));
    return `?${next}`;
  }

  function jump(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const asked = Number(new FormData(event.currentTarget).get('page'));
    showTop(event);
    void navigate(urlWith('page', Math.min(asked, last)), { preventScrollReset: true });
    event.currentTarget.reset();
  }

  const link = { className: 'button', onClick: showTop, preventScrollReset: true };
  return (
    <nav className="pager numbered" aria-label={`Pages of ${of}`}>
      {page > 1 && (
        <Link
          {...link}
          rel="prev"
          to={urlWith('page', totalCount === undefined ? page - 1 : Math.min(page - 1, last))}
        >
          Previous
        </Link>
      )}
      <span className="numbers">
        {numbers.map((number, place) => (
          <Fragment key={number}>
            {number > (numbers[place - 1] ?? 0) + 1 && <span aria-hidden>…</span>}
            <Link
              {...link}
              aria-label={`Page ${number}`}
              aria-current={number === page ? 'page' : undefined}
              to={urlWith('page', number)}
            >
              {number}
            </Link>
          </Fragment>
        ))}
      </span>
      {pageInfo.hasNextPage && (
        <Link
          {...link}
          rel="next"
          to={isAtLimit ? urlWith('after', pageInfo.endCursor) : urlWith('page', page + 1)}
        >
          Next
        </Link>
      )}
      {last > 4 && (
        <form onSubmit={jump}>
          <label>
            Go to page <input name="page" type="number" min={1} required />
          </label>
          <button className="button small">Go</button>
        </form>
      )}
      {isAtLimit && (
        <p className="quiet">
          Page numbers stop here, after about {whole(MOST_OFFSET)} {of}. Next carries on to the end,
          though a search or another order may get you there sooner.
        </p>
      )}
    </nav>
  );
}
