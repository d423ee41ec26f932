import type { ReactNode } from 'react';
import mark from './mark.svg';
import type { SiteDetails } from './site-details.js';

const written = document.getElementById('site')?.textContent;

/** Vite's own server writes no details. */
export const site: SiteDetails = written
  ? (JSON.parse(written) as SiteDetails)
  : { name: 'Charity Graph', hidesExplorer: false, pages: [], credits: [] };

/** The content of a masthead's first link. */
export function Brand(): ReactNode {
  return (
    <>
      <img className={site.logoPath && 'owners'} src={site.logoPath ?? mark} alt="" />
      {site.name}
    </>
  );
}
