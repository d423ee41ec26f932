import { Regulator } from '../../editing/rules/registration.js';
import { readPostcode } from '../../transfer/cells/contact.js';
import type { Fields } from '../../transfer/cells/fields.js';
import type { Headings } from '../../transfer/import/layout.js';
import { kindOfName } from '../trustee/sheets/trustee-kind.js';
import { readIsChair, readName } from '../../transfer/cells/words.js';
import { readTrusteeKind } from '../trustee/sheets/trustee-kind.js';
import { charityValues, readWholeNumber, registerDate, type RegisterFormat } from './format.js';

const regulator = Regulator.CCEW;
const key = 'organisation_number';
const keyOf = (fields: Fields): string => fields.required('key', readWholeNumber);

/** The marks of every table of the extract, including those that are passed over. */
export const CCEW_MARKS = ['date_of_extract', `${key}, registered_charity_number`];

/** What the extract's tables share. A file of this table has one of the headings in `marks`. */
export function ccewTable(
  marks: string,
  headings: Headings,
): Pick<RegisterFormat, 'regulator' | 'marks' | 'headings' | 'keyOf'> {
  return {
    regulator,
    marks: [`${key}, date_of_extract`, marks],
    headings: { key, ...headings },
    keyOf,
  };
}

export const ccewCharities: RegisterFormat = {
  name: 'ccew-charities',
  holds: 'charity',
  ...ccewTable('charity_registration_status, charity_reporting_status', {
    registration: 'registered_charity_number',
    linked: 'linked_charity_number',
    name: 'charity_name',
    is_active: 'charity_registration_status',
    registered_on: 'date_of_registration',
    removed_on: 'date_of_removal',
    website: 'charity_contact_web',
    postcode: 'charity_contact_postcode',
    latest_income: 'latest_income',
    latest_spending: 'latest_expenditure',
    mission_statement: 'charity_activities',
  }),
  required: ['key', 'registration', 'linked', 'name', 'is_active'],
  valuesOf: (fields) =>
    charityValues(fields, {
      number: {
        regulator,
        registration: fields.required('registration', readWholeNumber),
        linked: Number(fields.required('linked', readWholeNumber)),
      },
      postcode: fields.lenient('postcode', readPostcode),
    }),
};

export const ccewTrustees: RegisterFormat = {
  name: 'ccew-trustees',
  holds: 'seat',
  ...ccewTable('trustee_id, trustee_is_chair', {
    trustee: 'trustee_id',
    name: 'trustee_name',
    kind: 'individual_or_organisation',
    is_chair: 'trustee_is_chair',
    appointed_on: 'trustee_date_of_appointment',
  }),
  required: ['key', 'trustee', 'name'],
  valuesOf: (fields) => [
    fields.required('trustee', readWholeNumber),
    fields.required('name', readName),
    fields.lenient('kind', readTrusteeKind) ?? kindOfName(fields.text('name')),
    fields.lenient('is_chair', readIsChair) ?? false,
    registerDate(fields, 'appointed_on'),
  ],
};

export const ccewOtherNames: RegisterFormat = {
  name: 'ccew-other-names',
  holds: 'name',
  ...ccewTable('charity_name_id, charity_name_type', { name: 'charity_name' }),
  required: ['key', 'name'],
  valuesOf: (fields) => [fields.optional('name', readName)],
};
