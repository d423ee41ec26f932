import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../../operator-error.js';
import type { Settings } from '../../settings.js';
import { themeOf } from './colours.js';
import { readPage, slugOf, type OwnerPage } from './markdown-page.js';

export interface OwnerFile {
  type: string;
  bytes: Buffer;
}

/** What the `SITE_` settings give. Paths are as a person reads them, with nothing escaped. */
export interface Owner {
  name: string;
  origin: string | undefined;
  hidesExplorer: boolean;
  logoPath: string | undefined;
  themePath: string | undefined;
  pages: Map<string, OwnerPage>;
  /** The logo, the style sheet and the pages' pictures. */
  files: Map<string, OwnerFile>;
}

const IMAGE_STARTS: Record<string, RegExp> = {
  png: /^\x89PNG/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8/,
  webp: /^RIFF.{4}WEBP/s,
  avif: /^.{4}ftypavi/s,
  'svg+xml': /^(\xef\xbb\xbf)?\s*(?=<)(?!<(!doctype )?html).*<svg[\s>]/is,
};

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist',
  EACCES: 'may not be read by this user',
  EISDIR: 'is a folder, not a file',
  ENOTDIR: 'is not a folder',
  ERR_ENCODING_INVALID_ENCODED_DATA: 'is not UTF-8 text. Save it as that',
};

/** Reads every file now, so that a wrong setting stops the start. */
export function readOwner(settings: Settings): Owner {
  const { SITE_URL, SITE_LOGO, SITE_COLOUR, SITE_PAGES } = settings;
  const files = new Map<string, OwnerFile>();
  const addAsset = (file: OwnerFile): string => {
    const extension = file.type.replace(/^.*\/|\+.*$/g, '');
    const path = `/assets/site-${hash('sha1', file.bytes).slice(0, 12)}.${extension}`;
    files.set(path, file);
    return path;
  };
  return {
    name: settings.SITE_NAME,
    origin: SITE_URL && originOf(SITE_URL),
    hidesExplorer: settings.SITE_HIDES_EXPLORER,
    logoPath: SITE_LOGO && addAsset(readImage('SITE_LOGO', SITE_LOGO)),
    themePath:
      SITE_COLOUR && addAsset({ type: 'text/css', bytes: Buffer.from(themeOf(SITE_COLOUR)) }),
    pages: SITE_PAGES ? readPages(SITE_PAGES, files) : new Map<string, OwnerPage>(),
    files,
  };
}

function originOf(url: string): string {
  const { href, origin } = new URL(url);
  if (href === `${origin}/`) return origin;
  throw new OperatorError(
    `SITE_URL must have no path, as in ${origin}: the pages are at the root.`,
  );
}

function readPages(folder: string, files: Owner['files']): Owner['pages'] {
  const pages = new Map<string, OwnerPage>();
  const names = read('SITE_PAGES', folder, () => readdirSync(folder));
  for (const name of names.filter((each) => !each.startsWith('.')).sort(Intl.Collator().compare)) {
    const file = join(folder, name);
    if (/\.(png|jpe?g|gif|webp|avif|svg)$/i.test(name))
      files.set(`/pages/${name}`, readImage('SITE_PAGES', file));
    if (!/\.md$/i.test(name)) continue;
    const path = `/pages/${slugOf(name)}`;
    if (pages.has(path)) throw wrong('SITE_PAGES', folder, `has two files for ${path}. Rename one`);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    const text = read('SITE_PAGES', file, () => decoder.decode(readFileSync(file)));
    pages.set(path, readPage(name, text));
  }
  if (pages.size === 0) throw wrong('SITE_PAGES', folder, 'holds no .md file, such as about.md');
  return pages;
}

function readImage(setting: keyof Settings, file: string): OwnerFile {
  const bytes = read(setting, file, () => readFileSync(file));
  const start = bytes.toString('latin1', 0, 4096);
  const [format] = Object.entries(IMAGE_STARTS).find(([, pattern]) => pattern.test(start)) ?? [];
  if (!format) throw wrong(setting, file, 'is not a PNG, JPEG, GIF, WebP, AVIF or SVG image');
  return { type: `image/${format}`, bytes };
}

function read<T>(setting: keyof Settings, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw wrong(setting, path, READ_FAULTS[code] ?? `cannot be read (${message})`);
  }
}

function wrong(setting: keyof Settings, path: string, fault: string): OperatorError {
  return new OperatorError(`${setting} is wrong: ${path} ${fault}.`);
}
