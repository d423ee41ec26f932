import {
  isNegative,
  meaningByStatus,
  wordAt,
  type GiftField,
  type GiftRow,
  type Platform,
} from './platform.js';

// Exports of a whole account, in which gifts are only some of the rows.

const STRIPE_TIME = 'Created date (UTC), Created (UTC)';

export const stripe: Platform = {
  format: 'stripe-payments',
  source: 'stripe',
  signs: ['id', STRIPE_TIME],
  needs: ['currency', 'status'],
  zone: 'UTC',
  guesses: ['refunded'],
  headings: {
    reference: 'id',
    date: STRIPE_TIME,
    amount: 'Amount',
    refunded: 'Amount Refunded',
    currency: 'Currency',
    donorName: 'Card Name',
    status: 'Status',
    mode: 'Mode',
    dispute: 'Dispute Status',
    disputed: 'Disputed Amount',
  },
  meaningOf(row, setting) {
    if (row.has('mode') && wordAt(row, 'mode') !== 'live') return { noGiftBy: 'mode' };
    if (wordAt(row, 'dispute') !== 'lost') return meaningByStatus(row, setting);
    if (['', row.text('amount')].includes(row.text('disputed'))) return 'refunded gift';
    throw row.refusal('disputed', 'Part of this was lost in a dispute. Record it through the API.');
  },
};

/** Its own ids are those of movements of the balance, and "Source" has that of the payment. */
export const stripeBalance: Platform = {
  format: 'stripe-balance',
  source: 'stripe',
  signs: [
    'id, balance_transaction_id',
    `${STRIPE_TIME}, balance_transaction_id`,
    'Type, reporting_category',
    'Net, Available On (UTC), balance_transaction_id',
  ],
  needs: ['currency', 'type'],
  instead: "Stripe's export of Payments",
  zone: 'UTC',
  guesses: [],
  headings: {
    reference: 'charge_id, Source, source_id',
    ownId: 'id, balance_transaction_id',
    date: `${STRIPE_TIME}, Created`,
    amount: 'Amount, gross',
    currency: 'Currency',
    donorName: 'customer_name',
    type: 'Type, reporting_category',
  },
  meaningOf(row) {
    const type = wordAt(row, 'type');
    if (type === 'charge' || type === 'payment') return 'gift';
    const isRefund =
      /^(?:(?:payment (?:failure )?)?refund|payment reversal|charge failure|partial capture reversal)$/;
    return isRefund.test(type) ? 'refund' : { noGiftBy: 'type' };
  },
};

const PAYPAL_GIFT = /^(?:donation|subscription payment|recurring payment)\b/;
const PAYPAL_REFUND = /^(?:payment refund|refund|payment reversal)$/;
// The row of a refund says how much, so that of its gift is taken whole.
const PAYPAL_SETTLED = /^(?:completed|cleared|refunded|partially refunded)$/;
const SUBSCRIPTION_ID = /^[BIS]-/;

export const payPal: Platform = {
  format: 'paypal-activity',
  source: 'paypal',
  signs: ['Transaction ID', 'Gross', 'TimeZone, Reference Txn ID, From Email Address'],
  needs: ['currency', 'type', 'status'],
  instead: 'PayPal\'s Activity download, with "Transaction ID"',
  guesses: ['refunded'],
  headings: {
    reference: 'Transaction ID',
    date: 'Date',
    time: 'Time',
    timeZone: 'TimeZone',
    amount: 'Gross, Amount',
    currency: 'Currency',
    donorName: 'Name',
    type: 'Type',
    status: 'Status',
    refundOf: 'Reference Txn ID',
  },
  meaningOf(row, setting) {
    const type = wordAt(row, 'type');
    const isRefund = PAYPAL_REFUND.test(type);
    if (!isRefund && !PAYPAL_GIFT.test(type) && !setting.giftTypes.includes(type))
      return { noGiftBy: 'type' };
    const isSettled = !row.has('status') || PAYPAL_SETTLED.test(wordAt(row, 'status'));
    if (!isSettled && meaningByStatus(row, setting) !== 'gift') return { noGiftBy: 'status' };
    // The account's own subscriptions go out, and refunds of its purchases come in.
    if (isNegative(row) !== isRefund)
      return { noGift: "the account's own payments and their refunds" };
    if (!isRefund) return 'gift';
    if (!SUBSCRIPTION_ID.test(row.text('refundOf'))) return 'refund';
    throw row.refusal('refundOf', 'This names a subscription, and not the gift that was refunded.');
  },
};

/** The download with fewer columns, which may have no ids. */
export const payPalBrief: Platform = {
  ...payPal,
  signs: ['TimeZone', 'Type', 'Status', 'Currency', 'Gross, Amount', 'Receipt ID, Balance, Gross'],
};

/** The monthly statement lists only what moved the balance, and so has no status. */
export const payPalStatement: Platform = {
  ...payPal,
  format: 'paypal-statement',
  signs: [...payPal.signs, 'Description'],
  lacks: 'Type',
  needs: ['currency'],
  headings: { ...payPal.headings, type: 'Description' },
};

/** Open Collective writes a word such as REFUND for yes. */
function isMarked(row: GiftRow, field: GiftField): boolean {
  return !/^(?:|false|no|0)$/.test(wordAt(row, field));
}

export const openCollective: Platform = {
  format: 'open-collective',
  source: 'opencollective',
  signs: ['shortId', 'datetime, effectiveDate'],
  needs: ['currency', 'type', 'kind'],
  zone: 'UTC',
  guesses: ['refunded'],
  headings: {
    reference: 'shortId',
    date: 'datetime, effectiveDate',
    amount: 'amount, netAmount',
    fee: 'paymentProcessorFee',
    currency: 'currency',
    donorName: 'oppositeAccountName',
    type: 'type',
    kind: 'kind',
    isRefund: 'isRefund, isReverse',
    isRefunded: 'isRefunded, isReversed',
    refundOf: 'shortRefundId',
  },
  meaningOf(row) {
    if (wordAt(row, 'kind') !== 'contribution') return { noGiftBy: 'kind' };
    const isCredit = wordAt(row, 'type') === 'credit';
    if (isMarked(row, 'isRefund')) {
      if (isCredit) return { noGiftBy: 'isRefund' };
      return row.has('refundOf') ? 'refund' : 'unnamed refund';
    }
    if (!isCredit) return { noGiftBy: 'type' };
    return isMarked(row, 'isRefunded') ? 'refunded gift' : 'gift';
  },
};

export const openCollectiveByNumber: Platform = {
  ...openCollective,
  signs: ['legacyId', 'datetime, effectiveDate', 'kind'],
  headings: {
    ...openCollective.headings,
    reference: 'legacyId',
    refundOf: 'reverseLegacyId, refundLegacyId',
  },
};
