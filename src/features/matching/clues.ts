import { orgIdOf, parseCharityNumber, type Regulator } from '../../editing/rules/registration.js';
import { LONGEST, tidyText } from '../../editing/rules/text.js';
import { readPostcode, readWebsite } from '../../transfer/cells/contact.js';
import { readName, type Name } from './likeness.js';

/** What someone knows of a charity. A postcode or a website that cannot be read is no clue. */
export interface Clue {
  name: string;
  postcode?: string | null;
  website?: string | null;
  regulator?: Regulator | null;
}

/** A clue, read. */
export interface Asked {
  text: string;
  name: Name;
  /** Set when a charity's number stands in place of a name. */
  orgId?: string;
  contact: Contact;
  regulator?: Regulator;
}

/** What a clue says of one charity. It says nothing when either side lacks the value. */
export type Verdict = 'agrees' | 'differs' | undefined;

export interface Contact {
  /** A whole postcode, or a district and a space. */
  postcode?: string;
  site?: Site;
}

interface Site {
  host: string;
  path: string[];
}

const DISTRICT = /^[A-Z]{1,2}\d[A-Z\d]?$/;
const HOME_PAGE = /^(?:(?:index|default|home)(?:\.\w+)?|about(?:-us)?|contact(?:-us)?|en(?:-gb)?)$/;
/** Many charities have a page on each of these. */
const SHARED_HOST =
  /^(?:m\.|en-gb\.)?(?:facebook|instagram|twitter|x|linkedin|justgiving|achurchnearyou|sites\.google)\.com$/;

export function readClue(clue: Clue): Asked {
  // PostgreSQL takes neither a NUL nor half of a surrogate pair. No name is longer than this.
  const start = [...tidyText(clue.name.slice(0, 4 * LONGEST.name))].slice(0, LONGEST.name + 1);
  const text = start
    .join('')
    .replace(/[\s\p{Cc}\p{Surrogate}]+/gu, ' ')
    .replace(/\p{Cf}/gu, '')
    .trim();
  const number = parseCharityNumber(text);
  return {
    text,
    name: readName(text),
    orgId: number && orgIdOf(number),
    contact: contactOf(clue),
    regulator: clue.regulator ?? undefined,
  };
}

export function contactOf({ postcode, website }: Pick<Clue, 'postcode' | 'website'>): Contact {
  return {
    postcode: postcode ? postcodeOf(postcode) : undefined,
    site: website ? siteOf(website) : undefined,
  };
}

function postcodeOf(typed: string): string | undefined {
  const text = typed.trim().toUpperCase();
  if (DISTRICT.test(text)) return `${text} `;
  const read = readPostcode(typed.slice(-255));
  return read.problem ? undefined : (read.value ?? undefined);
}

function siteOf(typed: string): Site | undefined {
  const read = readWebsite(typed);
  if (read.problem || !read.value) return undefined;
  const { hostname, pathname, search } = new URL(read.value.toLowerCase());
  const host = hostname.replace(/^www\d?\.|\.$/g, '');
  const path = pathname.split('/').filter((part) => part !== '' && !HOME_PAGE.test(part));
  if (!SHARED_HOST.test(host)) return { host, path };
  return path.length > 0 ? { host, path: [path.join('/') + search] } : undefined;
}

/** One that differs outweighs one that agrees. */
export function compareContacts(clue: Contact, own: Contact): Verdict {
  const tests = testContacts(clue, own);
  if (tests.includes(false)) return 'differs';
  return tests.includes(true) ? 'agrees' : undefined;
}

export function sharesContact(one: Contact, other: Contact): boolean {
  return testContacts(one, other).includes(true);
}

function testContacts(clue: Contact, own: Contact): (boolean | undefined)[] {
  return [
    clue.postcode && own.postcode ? own.postcode.startsWith(clue.postcode) : undefined,
    clue.site && own.site ? isSameSite(clue.site, own.site) : undefined,
  ];
}

function isSameSite(one: Site, other: Site): boolean {
  return one.host === other.host && one.path.every((part, at) => part === (other.path[at] ?? part));
}
