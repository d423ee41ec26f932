import type { Edit, Logos, SaveLogo } from '../editing/edit-context.js';
import type { Outcome } from '../editing/problems.js';
import {
  readChanges,
  requiredRule,
  requiredTextRule,
  type Rules,
} from '../editing/read-changes.js';
import { checkPostcode, checkWebsite } from '../rules/contact.js';
import { parseCharityNumber } from '../rules/registration.js';
import { checkSlug } from '../rules/slug.js';
import { LONGEST, optionalText } from '../rules/text.js';
import { Charity } from './charity.entity.js';
import type { CharityUpdateInput } from './charity.inputs.js';
import { FormerAcronym } from './former-acronym.entity.js';

type Details = Pick<Charity, Exclude<keyof CharityUpdateInput, 'logo'>>;

/** Undefined keeps the logo, and null removes it. */
type ReceivedLogo = Outcome<SaveLogo | null | undefined>;

interface CharityChanges {
  details: Partial<Details>;
  logo: SaveLogo | null | undefined;
}

const RULES: Rules<Details> = {
  name: requiredTextRule('The name', LONGEST.name),
  registration: requiredTextRule('The registration number', LONGEST.registration),
  acronym: (sent) => checkSlug(sent ?? '', 'acronym'),
  missionStatement: (sent) => optionalText(sent ?? '', 'The mission statement', LONGEST.prose),
  isActive: requiredRule('Whether it is active'),
  website: (sent) => checkWebsite(sent ?? ''),
  postcode: (sent) => checkPostcode(sent ?? ''),
};

export async function receiveLogo(
  logos: Logos,
  { logo }: CharityUpdateInput,
): Promise<ReceivedLogo> {
  return logo ? logos.receive(logo) : { value: logo };
}

/** Notes the input's problems, and gives what it changes of the stored charity, if there is one. */
export async function checkCharity(
  { em, problems }: Edit,
  input: CharityUpdateInput,
  logo: ReceivedLogo,
  stored?: Charity,
): Promise<CharityChanges> {
  const details = readChanges(problems, RULES, { input, path: ['input'], stored });
  const { acronym } = details;
  if (acronym && (await em.count(Charity, { acronym })) > 0) {
    const message = `Another charity has the acronym "${acronym}". Choose a different one.`;
    problems.add('TAKEN', ['input', 'acronym'], message);
  }
  return { details, logo: problems.take(logo, ['input', 'logo']) };
}

/** Makes checked changes to a charity that is new or locked. */
export async function changeCharity(
  edit: Edit,
  logos: Logos,
  charity: Charity,
  { details, logo }: CharityChanges,
): Promise<void> {
  const { em } = edit;
  if (details.acronym) await em.nativeDelete(FormerAcronym, { acronym: details.acronym });
  if (details.acronym !== undefined && charity.acronym !== null) {
    await em.upsert(FormerAcronym, { acronym: charity.acronym, charity: charity.id });
  }
  Object.assign(charity, details);

  if (details.registration !== undefined) {
    const number = parseCharityNumber(details.registration);
    if (number) charity.registration = number.registration;
    const isFromRegister = charity.registerKey !== null || charity.orgId !== null;
    if (!isFromRegister) charity.regulator = number?.regulator ?? null;
  }

  if (logo !== undefined) {
    const old = charity.logo;
    charity.logo = logo && (await logo(edit));
    if (old) await logos.remove(edit, old);
  }
}

/** MikroORM would not raise the version for a change to the board alone. */
export function markChanged(charity: Charity): void {
  charity.version++;
  charity.updatedAt = new Date();
}
