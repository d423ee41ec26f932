import { parseCharityNumber } from '../../../editing/rules/registration.js';
import { checkSlug } from '../../../editing/rules/slug.js';
import {
  labelledNumbers,
  linkedNumberDoubt,
  plainFigures,
  toCharityNumber,
} from './charity-numbers.js';
import { shown } from '../../../transfer/import/refusal.js';
import {
  likeliest,
  type CharityIndex,
  type CharityKeys,
  type CharityRecord,
  type Registration,
} from './charity-index.js';

/** How a row of trustees or of events names a charity. */
export interface Reference extends CharityKeys {
  typed: string;
  /** Chooses among charities that share a number. */
  name?: string | null;
}

/** How an export names a charity. A branch or a group with no org id or acronym is told by its name. */
export const CHARITY_REFERENCE = `coalesce(org_id, acronym,
  registration || ' (' || regexp_replace(name, '[();|\\r\\n]', ' ', 'g') || ')')`;

const WITH_BRACKETS = /^(.*?) ?\(([^()]*)\)$/;
const SEPARATOR =
  /(?:,|\s(?:and|&|\+|\/)\s(?!wales\b))(?![^(]*\))|(?<=\d{5})[\s/]+(?=[a-z]{0,3}\d{5})(?![^(]*\))/i;

/**
 * A number, an org id or an acronym: whichever of them the text could be. A number may have a name
 * beside it, as in "Oxfam (202918)" and the export's "88888888 (Cats Protection)".
 */
export function toReference(typed: string, isExported = false): Reference {
  const slug = checkSlug(typed, 'acronym');
  const acronym = slug.problem ? null : slug.value;
  const [, before, inside] = WITH_BRACKETS.exec(typed) ?? [];
  if (before === undefined || inside === undefined) {
    return { typed, registration: toRegistration(typed), acronym };
  }
  const number = isExported ? undefined : toCharityNumber(inside);
  if (!number) return { typed, registration: toRegistration(before), name: inside };
  // Two numbers may be two charities, so neither is chosen.
  return { typed, registration: /\d{5}/.test(before) ? typed : number, name: before };
}

function toRegistration(typed: string): Registration {
  return parseCharityNumber(typed) ?? toCharityNumber(typed) ?? plainFigures(typed);
}

/** The numbers of a text that gives several and at most one name, as a charity on two registers does. */
export function toSeveral(typed: string): Reference[] | undefined {
  const [, before = '', inside = ''] = /^([^()\d,]*)\((.*)\)$/.exec(typed) ?? [];
  const whole = labelledNumbers(typed);
  const [numbers, name] = whole.length > 0 ? [whole, null] : [labelledNumbers(inside), before];
  if (numbers.length < 2) return undefined;
  return numbers.map((number) => ({ typed: number, registration: toRegistration(number), name }));
}

/** The charities in one cell. A comma separates them only where it is not part of one. */
export function toReferences(cell: string, isExported: boolean): Reference[] {
  const filled = (parts: string[]): string[] => parts.map((part) => part.trim()).filter(Boolean);
  return filled(cell.split(/[;|\r\n]/)).flatMap((part) => {
    if (isExported || toCharityNumber(part)) return toReference(part, isExported);
    const pieces = labelledNumbers(part).length > 1 ? [part] : filled(part.split(SEPARATOR));
    return pieces.flatMap((piece) => toSeveral(piece) ?? toReference(piece));
  });
}

/** The one charity that is meant, or a sentence that says why there is none. */
export function resolve(index: CharityIndex, reference: Reference): CharityRecord | string {
  const { typed, registration, acronym, name = null } = reference;
  const byOrgId = index.byOrgId.get(typed.toUpperCase());
  if (byOrgId) return byOrgId;
  if (registration === '' && name) return resolveGroup(index, name);
  const numbered = registration
    ? likeliest(index.withNumber(registration), registration, name)
    : [];
  const current = index.byAcronym.get(acronym ?? '');
  const former = numbered.length === 0 ? index.byFormerAcronym.get(acronym ?? '') : undefined;
  const [charity, ...others] = new Set([...numbered, ...[current ?? former ?? []].flat()]);
  if (!charity) {
    return (
      linkedNumberDoubt(typed) ??
      `No charity has the number, org id or acronym ${shown(typed)}. Import the charity first.`
    );
  }
  if (others.length === 0) return charity;
  const names = [charity, ...others].slice(0, 3).map((each) => shown(each.name));
  return `${shown(typed)} could be ${names.join(' or ')}. Name the charity by its acronym or org id.`;
}

function resolveGroup(index: CharityIndex, name: string): CharityRecord | string {
  const [group, ...others] = index.groupsNamed(name);
  if (!group) {
    return `The charity's number, org id or acronym is required, since no group without a number is called ${shown(name)}.`;
  }
  if (others.length === 0) return group;
  return `${others.length + 1} groups are called ${shown(name)}. Give this one an acronym, and name it by that.`;
}
