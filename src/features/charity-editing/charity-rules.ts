import type { Outcome } from '../../editing/problems.js';
import {
  amountRule,
  optionalRule,
  requiredRule,
  requiredTextRule,
  type Rules,
} from '../../editing/read-changes.js';
import { refused, type Checked } from '../../editing/rules/checked.js';
import { checkPostcode, checkWebsite } from '../../editing/rules/contact.js';
import { orgIdOf, parseCharityNumber } from '../../editing/rules/registration.js';
import { checkSlug } from '../../editing/rules/slug.js';
import { LONGEST, optionalText } from '../../editing/rules/text.js';
import type { Charity } from '../charity/charity.entity.js';
import type { CharityUpdateInput } from './charity.inputs.js';
import { AUDIENCES, CAUSES, inOrder } from '../charity/classification.js';

const MOST_OTHER_NAMES = 100;

export type CharityDetails = Pick<
  Charity,
  Exclude<keyof CharityUpdateInput, 'logo' | 'areaIds' | 'trustees'>
>;

export const CHARITY_RULES: Rules<CharityDetails> = {
  name: requiredTextRule('The name', LONGEST.name),
  otherNames: (sent) => checkOtherNames(sent ?? []),
  registration: (sent) => checkRegistration(sent),
  regulator: optionalRule(),
  orgId: (sent) => checkOrgId(sent ?? ''),
  acronym: (sent) => checkSlug(sent ?? '', 'acronym'),
  missionStatement: (sent) => optionalText(sent ?? '', 'The mission statement', LONGEST.prose),
  isActive: requiredRule('The active status'),
  registeredOn: optionalRule(),
  removedOn: optionalRule(),
  website: (sent) => checkWebsite(sent ?? ''),
  postcode: (sent) => checkPostcode(sent ?? ''),
  latestIncome: optionalRule(amountRule('The income')),
  latestSpending: optionalRule(amountRule('The spending')),
  causes: (sent) => ({ value: inOrder(CAUSES, sent ?? []) }),
  audiences: (sent) => ({ value: inOrder(AUDIENCES, sent ?? []) }),
};

function checkRegistration(typed: string | null): Checked<string> {
  const label = 'The registration number';
  if (typed === null) {
    return refused('REQUIRED', `${label} cannot be null. For a group that has none, send "".`);
  }
  const number = parseCharityNumber(typed)?.registration ?? typed;
  const text = optionalText(number, label, LONGEST.registration);
  return text.problem ? text : { value: text.value ?? '' };
}

function checkOrgId(typed: string): Checked<string | null> {
  if (typed.trim() === '') return { value: null };
  const number = parseCharityNumber(typed);
  if (number) return { value: orgIdOf(number) };
  return refused(
    'INVALID',
    'The org id must be like GB-CHC-202918, GB-SC-SC039042 or GB-NIC-100012.',
  );
}

/** Blanks and repeats are dropped. */
function checkOtherNames(typed: string[]): Outcome<string[]> {
  const names = new Set<string>();
  for (const [place, each] of typed.entries()) {
    const name = optionalText(each, `Other name ${place + 1}`, LONGEST.name);
    if (name.problem) return name;
    if (name.value !== null) names.add(name.value);
  }
  if (names.size <= MOST_OTHER_NAMES) return { value: [...names] };
  const message = `A charity has up to ${MOST_OTHER_NAMES} other names, and this one would have ${names.size}. Remove some.`;
  return { problem: { code: 'TOO_LARGE', message } };
}
