import { orgIdOf } from '../../../editing/rules/registration.js';
import { folded } from '../../../transfer/cells/words.js';
import { shown } from '../../../transfer/import/refusal.js';
import type { SheetRow } from '../../../transfer/sheets/sheet-row.js';
import {
  likeliest,
  writtenNumber,
  type CharityIndex,
  type CharityRecord,
  type Registration,
} from '../../charity/sheets/charity-index.js';
import type { CharityField, CharityRow } from './charity-rows.js';
import type { RecordIds } from '../../../transfer/sheets/record-ids.js';

const KEYS = ['registration', 'orgId', 'name'] as const;

export interface Search {
  index: CharityIndex;
  recordIds: RecordIds;
  read: CharityRow;
  row: SheetRow<CharityField>;
}

/** The charity that a row of a sheet of charities is about; undefined if it is a new one. */
export function matchCharity(search: Search): CharityRecord | undefined {
  const { index, read, row } = search;
  const { registration, name } = read;

  if (registration === null) {
    const charity = holderOf(index, read);
    if (charity) return charity;
    if (name !== null && row.isExported) return exportedGroup(search, name);
    const field = KEYS.find((each) => row.has(each)) ?? 'acronym';
    throw row.refusal(field, "The row needs the charity's number or its name.");
  }

  const holder = index.byAcronym.get(read.particulars.acronym ?? '');
  // A linked charity often has its parent's name, so a sub-number counts for more than a name.
  const ownId =
    row.has('linkedNumber') && typeof registration !== 'string' && orgIdOf(registration);
  const candidates = index
    .withNumber(registration)
    .filter(({ orgId }) => !ownId || orgId === null || orgId === ownId);
  const byOrgId = index.byOrgId.get(read.orgId ?? '');
  if (holder && !(byOrgId ? holder === byOrgId : candidates.includes(holder))) {
    throw row.refusal('acronym', `The acronym is taken by ${shown(holder.name)}.`);
  }
  return byOrgId ?? holder ?? amongSharers(search, registration, candidates);
}

/** The charity that has the row's acronym, or once had it. */
export function holderOf(index: CharityIndex, read: CharityRow): CharityRecord | undefined {
  const acronym = read.particulars.acronym ?? '';
  return index.byAcronym.get(acronym) ?? index.byFormerAcronym.get(acronym);
}

/** An export says for certain that its row is a group with no number, and not a loose name. */
function exportedGroup(
  { index, recordIds, read, row }: Search,
  name: string,
): CharityRecord | undefined {
  const free = recordIds.narrow(index.groupsNamed(name), row.text('recordId'));
  const alike = free.filter((group) => group.name === name);
  return (
    alike.find(({ postcode }) => postcode === read.particulars.postcode) ?? alike[0] ?? free[0]
  );
}

function amongSharers(
  { recordIds, read, row }: Search,
  registration: Registration,
  sharers: CharityRecord[],
): CharityRecord | undefined {
  const { name, orgId, particulars } = read;
  // Another name and another acronym under one number: a branch.
  const isBranchOf = (charity: CharityRecord): boolean =>
    particulars.acronym !== null &&
    charity.acronym !== null &&
    name !== null &&
    folded(name) !== folded(charity.name);
  const free = row.isExported ? recordIds.narrow(sharers, row.text('recordId')) : sharers;
  const possible = free.filter((charity) => !isBranchOf(charity) && !(orgId && charity.orgId));
  const [charity, ...others] = likeliest(possible, registration, name);
  if (others.length === 0 || row.isExported) return charity;
  throw row.refusal(
    'registration',
    `${others.length + 1} charities have the number ${writtenNumber(registration)}. Give the name or the acronym of the one that is meant, or a new acronym for a new branch.`,
  );
}
