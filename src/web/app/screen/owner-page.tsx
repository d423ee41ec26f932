import type { ReactNode } from 'react';
import { site } from '../../common/site.js';
import { Heading } from './heading.js';
import { NotFound } from './states.js';

export function OwnerPage(): ReactNode {
  const page = site.pages.find(({ html }) => html !== undefined);
  if (!page) return <NotFound what="page" />;
  return (
    <article className="stack owner-page">
      <Heading title={page.title} />
      {/* The server made this from Markdown, in which HTML stays text. */}
      <div className="markdown" dangerouslySetInnerHTML={{ __html: page.html ?? '' }} />
    </article>
  );
}
