import { parseCharityNumber } from '../../../editing/rules/registration.js';
import { folded } from '../../../transfer/cells/words.js';
import { RowRefusal, shown } from '../../../transfer/import/refusal.js';
import type { Client } from '../../../transfer/import/transaction.js';
import {
  writtenNumber,
  type CharityIndex,
  type CharityRecord,
} from '../../charity/sheets/charity-index.js';
import { matchCharities, readerOn, type Match } from '../../matching/index.js';
import { saysUnregistered, type CharityRow } from './charity-rows.js';
import { holderOf, type Search } from './match-charity.js';

// The rows of a sheet of charities that give a name and no number.

const IN_DOUBT =
  'No match is safe. Give the number of the one that is meant, or "unregistered" as the number of a group.';
const NOT_FOUND =
  'No charity matches. Give its number, or add it as a group with --add-unregistered.';
const LOOSE = 'The name is not quite the same. Check that this is the charity.';

const NO_MATCH: Match = { charityId: null, candidates: [] };

type Described = Pick<CharityRecord, 'name' | 'registration' | 'orgId' | 'postcode' | 'isActive'>;

export function hasOnlyName(
  index: CharityIndex,
  { read, row }: Pick<Search, 'read' | 'row'>,
): boolean {
  const hasKey = read.registration !== null || holderOf(index, read) !== undefined;
  return !hasKey && read.name !== null && !row.isExported;
}

export function matchNames(client: Client, rows: CharityRow[]): Promise<Match[]> {
  const clues = rows.map(({ name, regulator, particulars: { postcode, website } }) => ({
    name: name ?? '',
    postcode,
    website,
    regulator,
  }));
  return matchCharities(clues, readerOn(client));
}

/** The charity that the row safely means; undefined if it is to be added as a group. */
export function namedCharity(
  { index, read, row }: Search,
  match: Match,
  addsGroups: boolean,
): CharityRecord | undefined {
  const { charityId, candidates } = saysUnregistered(row) ? NO_MATCH : match;
  const name = read.name ?? '';
  const isNamesake = (charity: Described): boolean => folded(charity.name) === folded(name);
  const column = row.heading('name');
  if (!/[\p{L}\p{N}]/u.test(name)) throw row.refusal('name', 'This is not a name.');

  // The matcher has not seen the groups that this file added.
  const groups = groupsFor(index, read);
  const hasRival = candidates.some((each) => each.registration !== '' && isNamesake(each));
  if (groups.length === 1 && !hasRival) return groups[0];

  const charity = charityId === null ? undefined : index.byId.get(charityId);
  if (charity) {
    if (isNamesake(charity)) return charity;
    const detail = `${shown(name)} was taken as ${describe(charity)}.`;
    row.warnings.push({ line: row.line, column, message: LOOSE, detail });
    return charity;
  }

  const possible = candidates.length > 0 ? candidates : groups;
  if (possible.length > 0) {
    const detail = `${shown(name)} may be ${possible.map(describe).join(' or ')}.`;
    throw new RowRefusal(IN_DOUBT, column, name, detail);
  }
  if (addsGroups) return undefined;
  throw new RowRefusal(NOT_FOUND, column, name, `${shown(name)} is not here.`);
}

/** Groups of one name are told apart by their postcodes. */
function groupsFor(index: CharityIndex, { name, particulars }: CharityRow): CharityRecord[] {
  const groups = index.groupsNamed(name ?? '');
  const there = groups.filter(({ postcode }) => postcode === particulars.postcode);
  if (there.length > 0) return there;
  return groups.filter(({ postcode }) => postcode === null || particulars.postcode === null);
}

function describe({ name, registration, orgId, postcode, isActive }: Described): string {
  const number = writtenNumber(parseCharityNumber(orgId ?? '') ?? registration);
  const facts = [number || 'no number', postcode, !isActive && 'inactive'];
  return `${shown(name)} (${facts.filter(Boolean).join(', ')})`;
}
