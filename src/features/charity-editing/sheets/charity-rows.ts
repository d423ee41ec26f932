import { checkWebsite } from '../../../editing/rules/contact.js';
import { orgIdOf, parseCharityNumber, Regulator } from '../../../editing/rules/registration.js';
import { checkSlug } from '../../../editing/rules/slug.js';
import { LONGEST, optionalText } from '../../../editing/rules/text.js';
import { readRegistration, toCharityNumber } from '../../charity/sheets/charity-numbers.js';
import { readRegulator } from '../../charity/sheets/read-regulator.js';
import { readPostcode, readWebsite } from '../../../transfer/cells/contact.js';
import type { CellReader } from '../../../transfer/cells/fields.js';
import { weighRegulator } from './number-doubts.js';
import { isPlaceholder, readIsActive, readIsClosed } from '../../../transfer/cells/words.js';
import { shown } from '../../../transfer/import/refusal.js';
import type { SheetRow } from '../../../transfer/sheets/sheet-row.js';
import {
  writtenNumber,
  type CharityRecord,
  type Registration,
} from '../../charity/sheets/charity-index.js';
import type { Conventions } from '../../../transfer/sheets/conventions.js';
import type { CharityField } from './charity-sheet.js';

export type { CharityField };

type Particular = Exclude<
  keyof CharityRecord & CharityField,
  keyof Identity | 'causes' | 'audiences'
>;

interface Identity {
  name: string | null;
  otherNames: string[];
  registration: Registration | null;
  /** Only if the row gives one in so many words. */
  orgId: string | null;
  regulator: Regulator | null;
}

/** A row of a sheet of charities. Null stands for an empty cell. */
export interface CharityRow extends Identity {
  particulars: { [Field in Particular]: CharityRecord[Field] | null };
}

export function readCharityRow(row: SheetRow<CharityField>, conventions: Conventions): CharityRow {
  const number = readNumber(row);
  const removedOn = row.optional('removedOn', conventions.date);
  return {
    ...number,
    name: row.optional('name', row.name),
    otherNames: readOtherNames(row),
    particulars: {
      acronym: row.optional('acronym', (typed) => checkSlug(typed, 'acronym')),
      missionStatement: row.prose('missionStatement', 'The mission'),
      isActive: readStatus(row, removedOn),
      registeredOn: row.optional('registeredOn', conventions.date),
      removedOn,
      website: row.lenient('website', row.isExported ? checkWebsite : readWebsite),
      postcode: row.lenient('postcode', readPostcode),
      latestIncome: row.optional('latestIncome', conventions.amount),
      latestSpending: row.optional('latestSpending', conventions.amount),
    },
  };
}

/** A day of removal makes a charity inactive, unless the row itself says otherwise. */
function readStatus(row: SheetRow<CharityField>, removedOn: string | null): boolean | null {
  const stated = row.optional('isActive', readIsActive);
  const isClosed = row.optional('isClosed', readIsClosed);
  if (isClosed && stated) {
    throw row.refusal('isClosed', 'The row also says that the charity is active.');
  }
  const isActive = stated ?? (isClosed === null ? null : !isClosed);
  if (removedOn === null) return isActive;
  if (isActive && !row.isExported) {
    row.warn(
      'removedOn',
      'The row also says that the charity is active, so it is taken as active.',
    );
  }
  return isActive ?? false;
}

/** The row says in so many words that it is a group with no number. */
export function saysUnregistered(row: SheetRow<CharityField>): boolean {
  return !row.isExported && /^(?:un|not )registered$/i.test(row.text('registration'));
}

function readNumber(row: SheetRow<CharityField>): Omit<Identity, 'name' | 'otherNames'> {
  const stated = row.lenient('regulator', readRegulator);
  const read: CellReader<Registration> = (typed) => {
    if (row.isExported) {
      const number = parseCharityNumber(typed);
      return number ? { value: number } : optionalText(typed, 'This', LONGEST.registration);
    }
    if (saysUnregistered(row)) return { value: null };
    // A spreadsheet may hold a Scottish number without its letters.
    return readRegistration(
      stated === Regulator.OSCR ? typed.replace(/^(?=\d{1,6}$)/, 'SC') : typed,
    );
  };

  const byOrgId = toCharityNumber(row.text('orgId'));
  const byNumber = byOrgId ? row.lenient('registration', read) : row.optional('registration', read);
  if (!byOrgId) {
    // With a number at hand, another scheme's id (GB-COH-...) is only left out.
    row[byNumber ? 'lenient' : 'optional']('orgId', (typed) => ({
      problem: { code: 'INVALID', message: `${shown(typed)} is not the org id of a UK charity.` },
    }));
  } else if (byNumber && typeof byNumber !== 'string' && !row.isExported) {
    if (byNumber.registration !== byOrgId.registration) {
      const message = `The number ${byNumber.registration} and the org id ${orgIdOf(byOrgId)} disagree.`;
      throw row.refusal('registration', message);
    }
  }

  const registration = byOrgId ?? byNumber;
  const implied = typeof registration === 'string' ? undefined : registration?.regulator;
  if (registration && implied && stated && implied !== stated && !row.isExported) {
    throw row.refusal('regulator', `${writtenNumber(registration)} is a number of ${implied}.`);
  }
  const isOrgId = byOrgId !== undefined || /^GB-/i.test(row.text('registration'));
  return {
    registration,
    orgId:
      isOrgId && registration && typeof registration !== 'string' ? orgIdOf(registration) : null,
    regulator:
      registration && typeof registration !== 'string' && !row.isExported
        ? weighRegulator(row, registration, stated)
        : (stated ?? implied ?? null),
  };
}

function readOtherNames(row: SheetRow<CharityField>): string[] {
  const names = row.text('otherNames').split(row.isExported ? /[\r\n]+/ : /[\r\n;|]+/);
  return names.flatMap((typed) => {
    const name = row.name(typed);
    if (name.problem) throw row.refusal('otherNames', name.problem.message);
    return name.value === null || (!row.isExported && isPlaceholder(name.value)) ? [] : name.value;
  });
}
