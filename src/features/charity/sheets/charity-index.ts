import type { Audience, Cause } from '../classification.js';
import {
  orgIdOf,
  type CharityNumber,
  type Regulator,
} from '../../../editing/rules/registration.js';
import { folded } from '../../../transfer/cells/words.js';
import type { Client } from '../../../transfer/import/transaction.js';
import { addToGroup, selecting, type Columns } from '../../../transfer/sheets/saving.js';

export interface CharityRecord {
  id: number;
  name: string;
  otherNames: string[];
  acronym: string | null;
  registration: string;
  regulator: Regulator | null;
  orgId: string | null;
  registerKey: string | null;
  missionStatement: string | null;
  isActive: boolean;
  registeredOn: string | null;
  removedOn: string | null;
  website: string | null;
  postcode: string | null;
  latestIncome: string | null;
  latestSpending: string | null;
  causes: Cause[];
  audiences: Audience[];
}

export const CHARITY_RECORD: Columns<CharityRecord> = {
  id: 'int',
  name: 'text',
  otherNames: 'text[]',
  acronym: 'text',
  registration: 'text',
  regulator: 'text',
  orgId: 'text',
  registerKey: 'text',
  missionStatement: 'text',
  isActive: 'boolean',
  registeredOn: 'date',
  removedOn: 'date',
  website: 'text',
  postcode: 'text',
  latestIncome: 'numeric',
  latestSpending: 'numeric',
  causes: 'text[]',
  audiences: 'text[]',
};

/** A UK charity number, or some other registration as it was typed. */
export type Registration = CharityNumber | string;

export interface CharityKeys {
  registration?: Registration | null;
  acronym?: string | null;
  /** With an empty registration, it asks for the groups of this name. */
  name?: string | null;
}

/** The charities that one batch of rows may mean. */
export interface CharityIndex {
  ids: number[];
  byId: Map<number, CharityRecord>;
  byAcronym: Map<string, CharityRecord>;
  byFormerAcronym: Map<string, CharityRecord>;
  byOrgId: Map<string, CharityRecord>;
  /** A plain number gives its linked charities too; a linked number gives only its own. */
  withNumber: (registration: Registration) => CharityRecord[];
  /** Of the groups with no number, those that have this very name. */
  groupsNamed: (name: string) => CharityRecord[];
  add: (charity: CharityRecord) => void;
}

export async function loadCharities(
  client: Client,
  keys: CharityKeys[],
  ids: number[] = [],
): Promise<CharityIndex> {
  const registrations = keys.flatMap(({ registration }) => registration || []);
  const groupNames = keys.flatMap(({ registration, name }) => (registration === '' && name) || []);
  const { rows } = await client.query<CharityRecord & { formerAcronyms: string[] }>(
    `select ${selecting('charity', CHARITY_RECORD)},
       array(select acronym from former_acronym where charity_id = charity.id) "formerAcronyms"
     from charity where id = any (array(
       select id from charity where registration_key(registration) = any ($1)
       union all select id from charity where org_id = any ($2)
       union all select id from charity where acronym = any ($3)
       union all select charity_id from former_acronym where acronym = any ($3)
       union all select unnest($4::int[])
       union all select id from charity
         where cardinality($5::text[]) > 0 and registration_key(registration) = ''
           and ${roughly('name')} = any (array(select ${roughly('typed')} from unnest($5) typed))
     )) order by id`,
    [
      registrations.map(registrationKey),
      registrations.flatMap((each) => (typeof each === 'string' ? [] : orgIdOf(each))),
      keys.flatMap(({ acronym }) => acronym ?? []),
      ids,
      groupNames,
    ],
  );

  const byNumber = new Map<string, CharityRecord[]>();
  const groups = new Map<string, CharityRecord[]>();
  const index: CharityIndex = {
    ids: rows.map(({ id }) => id),
    byId: new Map(),
    byAcronym: new Map(),
    byFormerAcronym: new Map(),
    byOrgId: new Map(),
    withNumber: (registration) => {
      const found = byNumber.get(registrationKey(registration)) ?? [];
      const holder = typeof registration !== 'string' && index.byOrgId.get(orgIdOf(registration));
      return holder && !found.includes(holder) ? [holder, ...found] : found;
    },
    groupsNamed: (name) => groups.get(folded(name)) ?? [],
    add: (charity) => {
      index.byId.set(charity.id, charity);
      if (charity.registration === '') addToGroup(groups, folded(charity.name), charity);
      else addToGroup(byNumber, registrationKey(charity.registration), charity);
      if (charity.acronym !== null) index.byAcronym.set(charity.acronym, charity);
      if (charity.orgId !== null) index.byOrgId.set(charity.orgId, charity);
    },
  };
  for (const charity of rows) {
    index.add(charity);
    for (const acronym of charity.formerAcronyms) index.byFormerAcronym.set(acronym, charity);
  }
  return index;
}

/** Of charities that share a number: those of this name, or else the parent, or else all but the linked. */
export function likeliest(
  candidates: CharityRecord[],
  registration: Registration,
  name: string | null,
): CharityRecord[] {
  const orgId = typeof registration === 'string' ? undefined : orgIdOf(registration);
  const wanted = folded(name ?? '');
  const named = candidates.filter((charity) => folded(charity.name) === wanted);
  const own = candidates.filter((charity) => charity.orgId === null || charity.orgId === orgId);
  const likely = named.length > 0 ? named : own;
  const parent = likely.find((charity) => charity.orgId === orgId && charity.registerKey !== null);
  return parent ? [parent] : likely;
}

export function writtenNumber(registration: Registration): string {
  if (typeof registration === 'string') return registration;
  const { registration: number, linked } = registration;
  return linked > 0 ? `${number}-${linked}` : number;
}

/** SQL that is equal for the names that `folded` makes equal, and for a few more. */
function roughly(name: string): string {
  return `replace(regexp_replace(fold_text(${name}), '[^a-z0-9]', '', 'g'), 'and', '')`;
}

/** As the SQL function `registration_key`. */
function registrationKey(registration: Registration): string {
  return writtenNumber(registration)
    .replaceAll(' ', '')
    .replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}
