import { useEffect, useRef, type ReactNode } from 'react';
import { Link, NavLink, Outlet, ScrollRestoration, useLocation } from 'react-router';
import { Account, LapseNotice } from '../access/account.js';
import { useIsAdmin } from '../access/session.js';
import { useLeaveWarning } from '../forms/use-leave-warning.js';
import { historyPath } from '../paths.js';

export function Shell(): ReactNode {
  const isAdmin = useIsAdmin();
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const firstPath = useRef<string>(pathname);
  useLeaveWarning();

  // A page load would move the keyboard and a screen reader to the new page. A router does not.
  useEffect(() => {
    if (pathname === firstPath.current) return;
    firstPath.current = '';
    main.current?.focus({ preventScroll: true });
  }, [pathname]);

  const isInDirectory = /^\/($|charities\/|trustees\b)/.test(pathname);
  return (
    <>
      <a className="skip button" href="#main">
        Skip to the content
      </a>
      <header className="masthead">
        <Link className="brand" to="/">
          Charity Graph
        </Link>
        <nav aria-label="Main">
          <Link to="/" aria-current={isInDirectory ? 'page' : undefined}>
            Charities
          </Link>
          <NavLink to="/events">Events</NavLink>
          <NavLink to="/organisers">Organisers</NavLink>
          {isAdmin && (
            <NavLink to={historyPath()} end>
              Changes
            </NavLink>
          )}
          <a href="/explorer">Explorer</a>
        </nav>
        <Account />
      </header>
      <LapseNotice />
      {/* The key keeps one record's answer from standing in while another's loads. */}
      <main id="main" key={pathname} ref={main} tabIndex={-1}>
        <Outlet />
      </main>
      <ScrollRestoration />
    </>
  );
}
