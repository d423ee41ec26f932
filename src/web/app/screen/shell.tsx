import { useEffect, useRef, type ReactNode } from 'react';
import { Link, NavLink, Outlet, ScrollRestoration, useLocation } from 'react-router';
import { Footer } from '../../common/footer.js';
import { Brand, site } from '../../common/site.js';
import { Account, LapseNotice } from '../access/account.js';
import { useIsAdmin } from '../access/session.js';
import { useLeaveWarning } from '../forms/use-leave-warning.js';
import { filesPath, historyPath } from '../paths.js';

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
    forgetShell(pathname);
  }, [pathname]);

  const isInDirectory = /^\/($|charities\/|trustees\b)/.test(pathname);
  return (
    <>
      <a className="skip button" href="#main">
        Skip to the content
      </a>
      <header className="masthead">
        <Link className="brand" to="/">
          <Brand />
        </Link>
        <nav aria-label="Main">
          <Link to="/" aria-current={isInDirectory ? 'page' : undefined}>
            Charities
          </Link>
          <NavLink to="/events">Events</NavLink>
          <NavLink to="/organisers">Organisers</NavLink>
          <NavLink to="/match">Match a list</NavLink>
          {isAdmin && (
            <>
              <NavLink to={filesPath()}>Files</NavLink>
              <NavLink to={historyPath()} end>
                Changes
              </NavLink>
            </>
          )}
          {!site.hidesExplorer && <a href="/explorer">Explorer</a>}
        </nav>
        <Account />
      </header>
      <LapseNotice />
      {/* The key keeps one record's answer from standing in while another's loads. */}
      <main id="main" key={pathname} ref={main} tabIndex={-1}>
        <Outlet />
      </main>
      <Footer />
      <ScrollRestoration />
    </>
  );
}

const shellTitle = document.querySelector('title');

/** The server's tags describe the first page, and a browser's Share button would go on using them. */
function forgetShell(pathname: string): void {
  const canonical = document.querySelector<HTMLLinkElement>('link[rel=canonical]');
  if (canonical && new URL(canonical.href).pathname === pathname) return;
  if (shellTitle) shellTitle.text = site.name;
  const tags = document.querySelectorAll('meta[name=description], meta[property^="og:"]');
  for (const tag of [canonical, ...tags]) tag?.remove();
}
