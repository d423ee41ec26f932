import { orgIdOf, parseCharityNumber, Regulator } from '../../editing/rules/registration.js';
import { readPostcode } from '../../transfer/cells/contact.js';
import type { Fields } from '../../transfer/cells/fields.js';
import { folded, readName } from '../../transfer/cells/words.js';
import { charityValues, numberOf, type RegisterFormat } from './format.js';
import { OSCR_AUDIENCES, PURPOSES } from './labels.js';
import { audienceReader, causeReader, listBits } from './read-labels.js';

const readNumber = numberOf(Regulator.OSCR);
const NO_POSTCODE = 'XX0 0XX';
const NO_COUNCIL = 'outwith scotland';

const LISTS = {
  // 'a','b, c'
  split: (cell: string) => cell.replace(/^'|'$/g, '').split(/'\s*,\s*'/),
  causes: causeReader(PURPOSES),
  audiences: audienceReader(OSCR_AUDIENCES),
};

export const oscr: RegisterFormat = {
  name: 'oscr',
  regulator: Regulator.OSCR,
  holds: 'charity',
  marks: [
    'Charity Number',
    'Charity Status',
    'Registered Date',
    'Known As, Constitutional Form, Geographical Spread, Regulatory Type, Reason For Removal',
  ],
  headings: {
    registration: 'Charity Number',
    name: 'Charity Name',
    other_name: 'Known As',
    is_active: 'Charity Status',
    registered_on: 'Registered Date',
    removed_on: 'Ceased Date',
    website: 'Website',
    postcode: 'Postcode',
    latest_income: 'Most recent year income',
    latest_spending: 'Most recent year expenditure',
    mission_statement: 'Objectives',
    year_ends_on: 'Year End',
    causes: 'Purposes',
    audiences: 'Beneficiaries',
    council: 'Main Operating Location',
    regulatory_type: 'Regulatory Type',
    parent_name: 'Parent charity name',
    parent_number: 'Parent charity number',
    parent_country: 'Parent charity country of registration',
  },
  required: ['name'],
  keyOf: (fields) => fields.required('registration', readNumber).registration,
  valuesOf: (fields, noteUnknown) => {
    const council = fields.lenient('council', readName);
    const postcode = fields.lenient('postcode', readPostcode);
    return charityValues(fields, {
      number: fields.required('registration', readNumber),
      postcode: postcode === NO_POSTCODE ? null : postcode,
      noDate: '1970-01-01',
      classes: listBits(fields, noteUnknown, LISTS),
      council: council?.toLowerCase() === NO_COUNCIL ? null : council,
    });
  },
};

/**
 * A cross-border charity's own English org id. The column also holds real parents and the charities
 * that it merged into, which have another name. OSCR files many English numbers under "Other".
 */
export function englishOrgIdOf(fields: Fields): string | null {
  if (folded(fields.text('regulatory_type')) !== 'crossborder') return null;
  const number = parseCharityNumber(fields.text('parent_number'));
  if (number?.regulator !== Regulator.CCEW) return null;
  if (!/^(?:england.*|wales|other|-?)$/i.test(fields.text('parent_country'))) return null;
  const bare = (field: string): string =>
    folded(fields.text(field).replace(/\b(?:the|ltd|limited)\b|^-$/gi, ''));
  return ['', bare('name')].includes(bare('parent_name')) ? orgIdOf(number) : null;
}
