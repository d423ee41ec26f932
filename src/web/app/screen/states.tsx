import type { ReactNode } from 'react';
import { Link, useRouteError } from 'react-router';
import { Heading } from './heading.js';
import { messageOf } from './message-of.js';

export function Loading(): ReactNode {
  return (
    <p className="loading quiet" role="status">
      Loading…
    </p>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="empty quiet">{children}</p>;
}

export function Failed({ error, onRetry }: { error: unknown; onRetry: () => void }): ReactNode {
  return (
    <div className="notice row" role="alert">
      <span>This could not be loaded. {messageOf(error)}</span>
      <button type="button" className="button small" onClick={onRetry}>
        Try again
      </button>
    </div>
  );
}

export function NotFound({ what }: { what: string }): ReactNode {
  return (
    <Heading title={`No such ${what}`}>
      It may have been deleted, or the address may be mistyped.{' '}
      <Link to="/">Search the directory</Link>.
    </Heading>
  );
}

export function Crashed(): ReactNode {
  return <Heading title="This page has failed">{String(useRouteError())}</Heading>;
}
