import { advisoryKey } from '../../db/advisory-key.js';
import type { Edit } from '../../editing/edit-context.js';
import { changeAreas, checkAreas, type AreaChanges } from '../area/area-changes.js';
import type { Logos, SaveLogo } from '../logo/logos.js';
import type { Outcome } from '../../editing/problems.js';
import { readChanges } from '../../editing/read-changes.js';
import { parseCharityNumber } from '../../editing/rules/registration.js';
import { CHARITY_RULES, type CharityDetails } from './charity-rules.js';
import { Charity } from '../charity/charity.entity.js';
import type { CharityUpdateInput } from './charity.inputs.js';
import { FormerAcronym } from '../charity/former-acronym.entity.js';

/** Undefined keeps the logo, and null removes it. */
type ReceivedLogo = Outcome<SaveLogo | null | undefined>;

interface CharityChanges {
  details: Partial<CharityDetails>;
  areas: AreaChanges | undefined;
  logo: SaveLogo | null | undefined;
}

const UNIQUE = [
  ['acronym', 'acronym'],
  ['orgId', 'org id'],
] as const;

export async function receiveLogo(
  logos: Logos,
  { logo }: CharityUpdateInput,
): Promise<ReceivedLogo> {
  return logo ? logos.receive(logo) : { value: logo };
}

/** Notes the input's problems, and gives what it changes of the stored charity, if there is one. */
export async function checkCharity(
  edit: Edit,
  input: CharityUpdateInput,
  logo: ReceivedLogo,
  stored?: Charity,
): Promise<CharityChanges> {
  const { em, problems } = edit;
  const details = readChanges(problems, CHARITY_RULES, { input, path: ['input'], stored });

  if (stored?.registerKey != null) {
    // Imports know the charity by these.
    for (const name of ['regulator', 'orgId'] as const) {
      if (details[name] === undefined) continue;
      const message = "This comes from the charity's register, and cannot be changed here.";
      problems.add('INVALID', ['input', name], message);
    }
    if (details.registration === '') {
      const message = 'This charity is on a register, so it needs its number.';
      problems.add('REQUIRED', ['input', 'registration'], message);
    }
  } else if ((details.registration ?? stored?.registration) === '') {
    if (details.orgId) {
      const message = 'A group with no number has no org id. Give its number too.';
      problems.add('INVALID', ['input', 'orgId'], message);
    } else if (details.registration === '' && stored) {
      // Both came with the number that is now taken away.
      details.orgId = null;
      details.regulator ??= null;
    }
  } else if (input.regulator === undefined && (details.orgId ?? details.registration)) {
    const { orgId, registration = '' } = { ...stored, ...details };
    details.regulator = parseCharityNumber(orgId ?? registration)?.regulator ?? null;
  }

  for (const [name, label] of UNIQUE) {
    const value = details[name];
    if (value && (await em.count(Charity, { [name]: value })) > 0) {
      const message = `Another charity has the ${label} "${value}". Choose a different one.`;
      problems.add('TAKEN', ['input', name], message);
    }
  }
  const { areaIds } = input;
  const areas = areaIds === undefined ? undefined : await checkAreas(edit, areaIds ?? [], stored);
  return { details, areas, logo: problems.take(logo, ['input', 'logo']) };
}

/** Makes checked changes to a charity that is new or locked. */
export async function changeCharity(
  edit: Edit,
  logos: Logos,
  charity: Charity,
  { details, areas, logo }: CharityChanges,
): Promise<void> {
  const { em } = edit;
  if (details.acronym) await em.nativeDelete(FormerAcronym, { acronym: details.acronym });
  if (details.acronym !== undefined && charity.acronym !== null) {
    await em.upsert(FormerAcronym, { acronym: charity.acronym, charity: charity.id });
  }
  if (details.orgId !== undefined) await lockFamilies(edit, [charity.orgId, details.orgId]);
  Object.assign(charity, details);
  if (areas) changeAreas(edit, charity, areas);

  if (logo !== undefined) {
    const old = charity.logo;
    charity.logo = logo && (await logo(edit));
    if (old) await logos.remove(edit, old);
  }
}

/** A parent and its linked charity that were numbered at the same moment would miss each other. */
async function lockFamilies({ em }: Edit, orgIds: (string | null)[]): Promise<void> {
  for (const orgId of orgIds.filter((each) => each !== null).sort()) {
    await em.execute(
      `select pg_advisory_xact_lock(${advisoryKey('org id')}, hashtext(coalesce(parent_org_id(?), ?)))`,
      [orgId, orgId],
    );
  }
}

/** MikroORM would not raise the version for a change to the board alone. */
export function markChanged(charity: Charity): void {
  charity.version++;
  charity.updatedAt = new Date();
}
