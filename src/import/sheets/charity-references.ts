import { parseCharityNumber } from '../../rules/registration.js';
import { checkSlug } from '../../rules/slug.js';
import { plainFigures, toCharityNumber } from '../cells/charity-numbers.js';
import { shown } from '../refusal.js';
import {
  likeliest,
  type CharityIndex,
  type CharityKeys,
  type CharityRecord,
} from './charity-index.js';

/** How a row of trustees or of events names a charity. */
export interface Reference extends CharityKeys {
  typed: string;
  /** Chooses among charities that share a number. */
  name?: string | null;
}

// "88888888 (Cats Protection)", as the export writes a branch, and "Oxfam (202918)".
const NUMBER_AND_NAME = /^([^();]*\d[^();]*?) \(([^()]*\p{L}[^()]*)\)$/u;
const NAME_AND_NUMBER = /^([^()]*)\(([^()]*\d{5}[^()]*)\)$/;

/** A number, an org id or an acronym: whichever of them the text could be. */
export function toReference(typed: string): Reference {
  const number = parseCharityNumber(typed) ?? toCharityNumber(typed);
  const slug = checkSlug(typed, 'acronym');
  const acronym = slug.problem ? null : slug.value;
  if (number) return { typed, registration: number, acronym };

  const [, before, name] = NUMBER_AND_NAME.exec(typed) ?? [];
  const [, , after] = NAME_AND_NUMBER.exec(typed) ?? [];
  const registration =
    (after && toCharityNumber(after)) ||
    (toCharityNumber(before ?? typed) ?? plainFigures(before ?? typed));
  return { typed, registration, acronym, name };
}

/** The charities in one cell. A comma separates them only where it is not part of one. */
export function toReferences(cell: string): Reference[] {
  return cell
    .split(/[;|\r\n]/)
    .map((part) => part.trim())
    .flatMap((part) =>
      toCharityNumber(part) || NUMBER_AND_NAME.test(part)
        ? part
        : part.split(/(?:,|\s(?:and|&|\+|\/)\s)(?![^(]*\))|(?<=\d{5})[\s/]+(?=\D{0,3}\d{5})/i),
    )
    .flatMap((part) => (part.trim() === '' ? [] : toReference(part.trim())));
}

/** The one charity that is meant, or a sentence that says why there is none. */
export function resolve(index: CharityIndex, reference: Reference): CharityRecord | string {
  const { typed, registration, acronym, name = null } = reference;
  const numbered = registration
    ? likeliest(index.withNumber(registration), registration, name)
    : [];
  const current = index.byAcronym.get(acronym ?? '');
  const former = numbered.length === 0 ? index.byFormerAcronym.get(acronym ?? '') : undefined;
  const [charity, ...others] = new Set([...numbered, ...[current ?? former ?? []].flat()]);
  if (!charity) {
    return `No charity has the number, org id or acronym ${shown(typed)}. Import the charity first.`;
  }
  if (others.length === 0) return charity;
  const names = [charity, ...others].slice(0, 3).map((each) => shown(each.name));
  return `${shown(typed)} could be ${names.join(' or ')}. Name the charity by its acronym or org id.`;
}
