import type { Credit, SiteDetails } from '../../web/common/site-details.js';
import type { Page } from './describe-page.js';
import type { Owner } from './owner.js';

const LONGEST_DESCRIPTION = 200;

/** A built page, with the owner's name and what is known of this page in its head. */
export function fillShell(built: string, owner: Owner, page: Page, credits: Credit[]): string {
  const { name, origin = '', logoPath, themePath, hidesExplorer } = owner;
  const { title, path, html } = page;
  const description = page.description && shortened(page.description);
  const image = page.imagePath ?? logoPath;
  const details: SiteDetails = {
    name,
    logoPath,
    hidesExplorer,
    credits,
    pages: [...owner.pages].map(([at, each]) => ({
      path: escapePath(at),
      title: each.title,
      html: escapePath(at) === path ? html : undefined,
    })),
  };
  const tags = [
    meta('name', 'description', description),
    meta('name', 'robots', page.isUnlisted ? 'noindex' : undefined),
    link('canonical', path && origin + path),
    meta('property', 'og:type', 'website'),
    meta('property', 'og:site_name', name),
    meta('property', 'og:title', title ?? name),
    meta('property', 'og:description', description),
    meta('property', 'og:url', origin && path && origin + path),
    meta('property', 'og:image', image && origin + image),
    // The other Twitter tags fall back on Open Graph's.
    meta('name', 'twitter:card', 'summary'),
    link('stylesheet', themePath),
    // Data, which the content security policy lets by as it never runs.
    `<script type="application/json" id="site">${JSON.stringify(details).replaceAll('<', '\\u003c')}</script>`,
  ];
  // Functions, since "$&" means something in a replacement that is a string.
  return built
    .replace(/<link rel="icon"[^>]*>/, (own) => link('icon', logoPath) || own)
    .replace('</head>', (end) => `${tags.filter(Boolean).join('\n    ')}\n  ${end}`)
    .replace(/(?<=<title>)[^<]*/, () => escapeMarkup(title ? `${title} · ${name}` : name));
}

/** For text and quoted attributes, in HTML and XML. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&${ENTITIES[sign]};`);
}

const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };

export function escapePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

function meta(key: 'name' | 'property', name: string, content: string | undefined): string {
  return content ? `<meta ${key}="${name}" content="${escapeMarkup(content)}" />` : '';
}

function link(rel: string, href: string | undefined): string {
  return href ? `<link rel="${rel}" href="${escapeMarkup(href)}" />` : '';
}

function shortened(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  if (line.length <= LONGEST_DESCRIPTION) return line;
  // At the end of a word, or failing that of a character.
  return `${line.slice(0, LONGEST_DESCRIPTION).replace(/ \S*$|[\ud800-\udbff]$/, '')}…`;
}
