import { REFUND_TYPE } from '../row-words.js';
import { byOutcome } from './own-sheets.js';
import { meaningByStatus, wordAt, type GiftRow, type Meaning, type Platform } from './platform.js';

// Users choose the columns of these exports, so any may have a status or a refund.
const guesses: Platform['guesses'] = ['status', 'failed', 'refunded'];

const GIFT_AID_PAID =
  'Gross Gift Aid Payable, Gift Aid Payable, Gross Gift Aid and Transitional Relief Payable, Net Gift Aid Amount';
const GIFT_AID_DUE = 'Is Donation GA Eligible, Gift Aid, Gift Aid Amount, Estimated Gift Aid';

function refundByType(row: GiftRow): Meaning | undefined {
  return REFUND_TYPE.test(wordAt(row, 'type')) ? 'unnamed refund' : undefined;
}

/** It repeats each gift's reference, and often its amount. */
export const justGivingGiftAid: Platform = {
  format: 'justgiving-gift-aid',
  source: 'justgiving',
  signs: ['Donation Ref', `${GIFT_AID_PAID}, Gift Aid Payment Reference`],
  isGiftAidReport: true,
  guesses: [],
  headings: { reference: 'Donation Ref', giftAid: `${GIFT_AID_PAID}, ${GIFT_AID_DUE}` },
  meaningOf: () => 'gift aid',
};

export const justGiving: Platform = {
  format: 'justgiving',
  source: 'justgiving',
  signs: ['Donation Ref', 'Donor FirstName, Donor User Id, Donation Payment Reference'],
  isDayFirst: true,
  guesses,
  headings: {
    reference: 'Donation Ref',
    date: 'Donation Date',
    amount: 'Donation Amount',
    currency: 'Currency, Currency Code',
    giftAid: GIFT_AID_DUE,
    firstName: 'Donor FirstName',
    lastName: 'Donor LastName',
    type: 'Type, Payment Type',
  },
  meaningOf: (row, setting) =>
    wordAt(row, 'type') === 'gift aid'
      ? 'gift aid'
      : (refundByType(row) ?? byOutcome(row, setting)),
};

const SALE = /regist|ticket|entry|merchandise/;

export const enthuse: Platform = {
  format: 'enthuse',
  source: 'enthuse',
  signs: ['Payment ID', 'Payment Amount'],
  isDayFirst: true,
  guesses,
  headings: {
    reference: 'Payment ID',
    date: 'Date',
    amount: 'Payment Amount',
    currency: 'Currency',
    giftAid: 'Gift Aid',
    firstName: 'First Name',
    lastName: 'Last Name',
    type: 'Payment Type, Type',
    kind: 'Source',
  },
  meaningOf(row, setting) {
    const [type, product] = [wordAt(row, 'type'), wordAt(row, 'kind')];
    if (SALE.test(type)) return { noGiftBy: 'type' };
    const isOfEvent = SALE.test(product) || product.startsWith('event');
    if (isOfEvent && !type.includes('donation')) return { noGiftBy: 'kind' };
    return refundByType(row) ?? byOutcome(row, setting);
  },
};

export const cafDonate: Platform = {
  format: 'caf-donate',
  source: 'caf',
  signs: ['DonationReference', 'DonationTaxEffective, DonationGrossAmount, DonorSurname'],
  isDayFirst: true,
  guesses,
  headings: {
    reference: 'DonationReference',
    date: 'DonationDate',
    amount: 'DonationAmount',
    currency: 'DonationCurrency, Currency',
    giftAid: 'DonationTaxEffective',
    firstName: 'DonorFirstName',
    lastName: 'DonorSurname',
    status: 'DonationStatus',
  },
  meaningOf: (row, setting) =>
    row.has('status') && row.text('status') === ''
      ? meaningByStatus(row, setting)
      : byOutcome(row, setting),
};
