import type { ReactNode } from 'react';
import { dayOf } from './format.js';
import { site } from './site.js';

export function Footer(): ReactNode {
  const { pages, credits } = site;
  if (pages.length + credits.length === 0) return null;
  return (
    <footer className="footer quiet">
      {pages.length > 0 && (
        <nav aria-label="About this site">
          {/* Not the router's links: a page's text comes in its shell. */}
          {pages.map(({ path, title }) => (
            <a key={path} href={path}>
              {title}
            </a>
          ))}
        </nav>
      )}
      {credits.map(({ name, credit, licenceUrl, currentAt }) => (
        <p key={name}>
          {credit} {currentAt && `Updated on ${dayOf(currentAt)}. `}
          <a href={licenceUrl} rel="license">
            Licence
          </a>
        </p>
      ))}
    </footer>
  );
}
