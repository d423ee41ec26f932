import type { Checked } from '../../editing/rules/checked.js';
import { LONGEST } from '../../editing/rules/text.js';
import { Regulator, type CharityNumber } from '../../editing/rules/registration.js';
import { readPostcode } from '../../transfer/cells/contact.js';
import type { Fields } from '../../transfer/cells/fields.js';
import { readProse } from '../../transfer/cells/words.js';
import { charityValues, numberOf, readWholeNumber, type RegisterFormat } from './format.js';
import { CCNI_AUDIENCES, PURPOSES } from './labels.js';
import { audienceReader, causeReader, listBits } from './read-labels.js';

const readNumber = numberOf(Regulator.CCNI);

const LISTS = {
  split: itemsOf,
  causes: causeReader(PURPOSES),
  audiences: audienceReader(CCNI_AUDIENCES),
};

export const ccni: RegisterFormat = {
  name: 'ccni',
  regulator: Regulator.CCNI,
  holds: 'charity',
  marks: [
    'Reg charity number',
    'Status',
    'Sub charity number, Public address, What the charity does, Charitable purposes',
  ],
  headings: {
    registration: 'Reg charity number',
    linked: 'Sub charity number',
    name: 'Charity name',
    other_name: 'Other name',
    is_active: 'Status',
    registered_on: 'Date registered',
    website: 'Website',
    postcode: 'Public address',
    latest_income: 'Total income',
    latest_spending: 'Total spending',
    purposes: 'Charitable purposes',
    mission_statement: 'What the charity does',
    year_ends_on: 'Date for financial year ending',
    causes: 'What the charity does',
    audiences: 'Who the charity helps',
  },
  required: ['name'],
  keyOf: (fields) => {
    const { registration, linked } = numberIn(fields);
    return linked > 0 ? `${registration}-${linked}` : registration;
  },
  valuesOf: (fields, noteUnknown) => {
    const purposes = fields.lenient('purposes', readProse);
    const listedMission = purposes === null ? fields.lenient('mission_statement', readProse) : null;
    return charityValues(fields, {
      number: numberIn(fields),
      postcode: fields.optional('postcode', postcodeAtEnd),
      mission: purposes ?? (listedMission && asSentences(listedMission)),
      listedMission,
      awaitsReturn: awaitsReturn(fields),
      classes: listBits(fields, noteUnknown, LISTS),
    });
  },
};

/** Until a charity files, CCNI gives the end of its first year, even a future one, and zeros. */
function awaitsReturn(fields: Fields): boolean {
  const hasZeros = ['latest_income', 'latest_spending'].every((each) => fields.text(each) === '0');
  return hasZeros && !/^up.to.date/i.test(fields.text('is_active'));
}

/** A comma inside an item has a space after it. Items can repeat. */
function itemsOf(list: string): string[] {
  const items = list.split(/,(?!\s)/).map((item) => item.replace(/\s+/g, ' ').trim());
  return [...new Set(items)].filter((item) => item !== '');
}

function asSentences(list: string): string {
  const items = itemsOf(list);
  const sentences = items.length > 1 ? items.map((item) => item.replace(/\.?$/, '.')) : items;
  const prose = sentences.join(' ');
  return prose.length <= LONGEST.prose ? prose : list;
}

function numberIn(fields: Fields): CharityNumber {
  const linked = Number(fields.optional('linked', readWholeNumber));
  return { ...fields.required('registration', readNumber), linked };
}

// Never a problem: its message would repeat an address, which is often someone's home.
function postcodeAtEnd(address: string): Checked<string | null> {
  const [postcode = ''] =
    /\b[A-Z]{1,2} ?\d[A-Z\d]?\s*[\dO][A-Z]{2}(?=[\s.,]*$)/i.exec(address) ?? [];
  const read = readPostcode(postcode);
  return read.problem ? { value: null } : read;
}
