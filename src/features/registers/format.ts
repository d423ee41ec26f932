import type { Checked } from '../../editing/rules/checked.js';
import { refused } from '../../editing/rules/checked.js';
import { orgIdOf, type CharityNumber, type Regulator } from '../../editing/rules/registration.js';
import { readAmount } from '../../transfer/cells/amounts.js';
import { plainFigures, toCharityNumber } from '../charity/sheets/charity-numbers.js';
import { readWebsite } from '../../transfer/cells/contact.js';
import { dateOrderOf, readDate } from '../../transfer/cells/dates.js';
import type { CellReader, Fields } from '../../transfer/cells/fields.js';
import { readName, readProse } from '../../transfer/cells/words.js';
import type { Headings } from '../../transfer/import/layout.js';
import { FileRefusal, shown } from '../../transfer/import/refusal.js';

export type Value = string | boolean | null;

/** Reports a field's label, unless the file has already had it. */
export type NoteUnknown = (field: string, label: string, message: string) => void;

/** One table of one register. */
export interface RegisterFormat {
  name: string;
  regulator: Regulator;
  holds: 'charity' | 'seat' | 'name' | 'class' | 'area' | 'year';
  /** Its signature: the file has at least one heading of each of these lists. */
  marks: string[];
  headings: Headings;
  required: string[];
  /** The register's lasting key of the row's charity. */
  keyOf: (fields: Fields) => string;
  /** The rest of the row, in the order of its staging table's columns. */
  valuesOf: (fields: Fields, noteUnknown: NoteUnknown) => Value[];
}

/** What a register says of a charity, as the tables name it. Formats name their fields alike. */
export const CHARITY_COLUMNS = [
  'registration',
  'org_id',
  'name',
  'is_active',
  'registered_on',
  'removed_on',
  'website',
  'postcode',
  'latest_income',
  'latest_spending',
  'mission_statement',
] as const;

interface Particulars {
  number: CharityNumber;
  postcode: string | null;
  mission?: string | null;
  /** A date that the register writes where it has none. */
  noDate?: string;
  /** The bits of its causes and of its audiences, where the row gives them. */
  classes?: Value[];
  council?: string | null;
  /** Its figures stand in for a return that has not been filed. */
  awaitsReturn?: boolean;
  /** The list that `mission` was made from. */
  listedMission?: string | null;
}

/** A row of `staged_charity`, from the fields that every register reads the same way. */
export function charityValues(fields: Fields, particulars: Particulars): Value[] {
  const { number, postcode, mission, noDate, classes = [null, null] } = particulars;
  return [
    number.registration,
    orgIdOf(number),
    fields.required('name', readName),
    fields.required('is_active', readStatus),
    registerDate(fields, 'registered_on', noDate),
    registerDate(fields, 'removed_on', noDate),
    fields.lenient('website', readWebsite),
    postcode,
    fields.lenient('latest_income', readAmount),
    fields.lenient('latest_spending', readAmount),
    mission === undefined ? fields.lenient('mission_statement', readProse) : mission,
    fields.lenient('other_name', readName),
    particulars.awaitsReturn ? null : registerDate(fields, 'year_ends_on', noDate),
    ...classes,
    particulars.council ?? null,
    particulars.listedMission ?? null,
  ];
}

/** Statuses are free text, such as "Overdue: 64 days". Only one of them means inactive. */
function readStatus(status: string): Checked<boolean> {
  return { value: !/^removed\b/i.test(status.normalize('NFKC')) };
}

export function registerDate(fields: Fields, field: string, noDate?: string): string | null {
  const day = fields.lenient(field, readDate);
  if (day !== null) return day === noDate ? null : day;
  const typed = fields.text(field);
  if (typed === '' || dateOrderOf(typed) !== 'month first') return null;
  // No register writes this, so a spreadsheet has, and 01/02 is wrong in the other rows too.
  throw new FileRefusal(
    `The date ${shown(typed)} has the month first. Import the file as it was downloaded.`,
    fields.line,
    fields.heading(field),
  );
}

export function readWholeNumber(typed: string): Checked<string> {
  if (/^(?:0|[1-9]\d{0,11})$/.test(typed)) return { value: typed };
  const figures = plainFigures(typed);
  if (/^\d{1,12}$/.test(figures)) return { value: String(Number(figures)) };
  return refused('INVALID', `${shown(typed)} is not a whole number.`);
}

export function numberOf(regulator: Regulator): CellReader<CharityNumber> {
  return (typed) => {
    const number = toCharityNumber(typed);
    if (number?.regulator === regulator) return { value: number };
    return refused('INVALID', `${shown(typed)} is not a charity number of ${regulator}.`);
  };
}
