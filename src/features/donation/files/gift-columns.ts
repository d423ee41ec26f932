import { readAmount } from '../../../transfer/cells/amounts.js';
import { readYesOrNo } from '../../../transfer/cells/words.js';
import type { Column } from '../../../transfer/sheets/sheet-kind.js';
import { MONEY_IN, MONEY_OUT, outcomeOf, plainWords, POUNDS, REFUND_TYPE } from './row-words.js';
import { isTime } from './times.js';

const GIFT = 'donation donations gift transaction txn payment contribution';
const REFUND = 'refund refunds refunded reverse reversed reversal chargeback chargebacks returned';
/** Words of a column that is about something other than the payment. */
const ASIDE = `aid giftaid ga tax marital consent marketing email mail thank thanks thanked letter page
  campaign fundraiser appeal event membership employment message comment`;
const NOT_THE_GIFT = `${REFUND} aid giftaid tax vat fee fees net balance local original converted tip
  disputed target usd eur $ €`;

const isAmount = (value: string): boolean => {
  const figures = unsigned(value);
  return !readAmount(figures).problem || !readAmount(figures, ',').problem;
};
const isYesOrNo = (value: string): boolean => !readYesOrNo(value).problem;
const isDirection = (value: string): boolean =>
  [MONEY_IN, MONEY_OUT].some((words) => words.test(plainWords(value)));

/** Without the "+", "CR" or "DR" of a bank. */
export function unsigned(typed: string): string {
  return typed.replace(/^(£?)\+\s*|\s*[cd]r$/gi, '$1');
}

function sum(values: string, column: Column): Column {
  return { ...column, role: 'sum', of: { record: 'gift', values } };
}

/** How a sheet of gifts or a bank statement heads each field. `--map` may name any of them. */
export const GIFT_COLUMNS = {
  reference: {
    headings: 'Reference, Ref, Donation reference, Donation ref, Donation ID, Transaction ID, ID',
    words: 'id, ref, transaction number, donation number, receipt number',
    beside: `${GIFT} receipt unique number`,
  },
  date: {
    headings: `Received at, Date, Donation date, Date received, Received on, Received, Transaction date,
    Payment date, Posting date, Completed date, Date completed`,
    words: 'date, datetime, timestamp, created, when, day, donated, paid on',
    beside: `${GIFT} date time utc received paid posted post booking booked entry value created made`,
    holds: { fits: isTime },
  },
  time: { headings: 'Time' },
  timeZone: { headings: 'Time zone' },
  amount: sum('the gift', {
    headings: `Amount, Donation amount, Gift amount, Donation, Paid in, Money in, Credit, Credit amount`,
    words: `amount, amt, value, gross, sum, total, donation, gift, donated, given, contribution, credit,
    credits, credited, cr, deposit, deposits, receipts, income, in`,
    vague: 'received, paid',
    warns: 'amount',
    beside: `${GIFT} amount value gross total received paid donated given money`,
    never: `${NOT_THE_GIFT} out debit debits date`,
    holds: { fits: isAmount, suggests: (value) => /£|[.,]\d\d$/.test(value) && isAmount(value) },
  }),
  paidOut: sum('money that was paid out', {
    headings: 'Paid out, Money out, Debit, Debit amount',
    words:
      'out, debit, debits, debited, dr, withdrawal, withdrawals, withdrawn, expenditure, spent',
    beside: `${GIFT} amount value paid money`,
    never: 'credit cr in direct card opt opted date',
    holds: { fits: isAmount },
  }),
  direction: sum('whether money came in or went out', {
    headings: 'Direction, Debit/Credit, Credit/Debit, Dr/Cr, Cr/Dr, In/Out, D/C, C/D',
    words: 'debit credit, dr cr, in out',
    beside: `${GIFT} indicator flag type`,
    never: 'card funding method amount',
    holds: {
      fits: isDirection,
      suggests: (value) =>
        value.length > 1 && MONEY_OUT.test(plainWords(value)) && !/^Dr\.?$/.test(value),
    },
  }),
  balance: {
    headings: 'Balance',
    words: 'balance',
    beside: 'running closing current available after transaction',
    holds: { fits: isAmount },
  },
  currency: sum('the currency', {
    headings: 'Currency, Currency code, Donation currency',
    words: 'currency, ccy, curr',
    beside: `${GIFT} code amount account`,
    never: 'local original converted fee',
    holds: {
      fits: (value) => POUNDS.test(value) || /^(?:[a-z]{3}|[$€])$/i.test(value),
      suggests: (value) => /^(?:usd|eur|aud|cad|nzd|chf|[$€])$/i.test(value),
    },
  }),
  refunded: sum('what was refunded', {
    headings: 'Refunded, Amount refunded, Refund',
    words: 'refund, refunds, refunded, reversed, chargeback, charged back',
    beside: `${GIFT} amount value total has been`,
    warns: REFUND,
    never: 'aid fee fees policy',
    holds: { fits: (value) => isAmount(value) || isYesOrNo(value) },
  }),
  status: sum('what became of the payment', {
    headings: 'Status',
    words: 'status',
    vague:
      'state, outcome, result, stage, paid, received, cleared, success, successful, completed, settled',
    beside: `${GIFT} charge current`,
    warns: 'status outcome',
    never: ASIDE,
    holds: {
      fits: (value) => outcomeOf(value) !== undefined,
      suggests: (value) =>
        value.length < 25 && !isYesOrNo(value) && (outcomeOf(value) ?? 'received') !== 'received',
    },
  }),
  failed: sum('whether the payment failed', {
    headings: 'Failed',
    words:
      'failed, cancelled, canceled, void, voided, declined, bounced, unpaid, pending, deleted, test',
    beside: `${GIFT} has been mode`,
    warns: `failed failure cancelled canceled cancellation void voided declined bounced unpaid rejected
      dispute disputed`,
    never: ASIDE,
    holds: { fits: isYesOrNo },
  }),
  type: sum('the type of transaction', {
    headings: 'Type, Transaction type',
    words: 'type, kind',
    beside: 'transaction txn entry record row',
    never: ASIDE,
    holds: {
      fits: () => true,
      suggests: (value) => value.length < 20 && REFUND_TYPE.test(plainWords(value)),
    },
  }),
  giftAid: {
    headings: 'Gift Aid, Gift aided, Is gift aided, Gift Aid amount',
    words: 'gift aid, giftaid',
    beside: 'eligible declared declaration claimed',
    holds: { fits: (value) => isAmount(value) || isYesOrNo(value) },
  },
  donorName: {
    headings: `Donor name, Donor, Name, Supporter, Counter party, Counter party name, Payer, Payer name,
    Supporter name, Full name, Donor full name, Received from, Paid by, From, Payee`,
  },
  firstName: { headings: 'First name, Donor first name, Forename, Supporter first name' },
  lastName: { headings: 'Last name, Donor last name, Surname, Donor surname, Supporter last name' },
  payerReference: { headings: 'Payer reference, Customer reference' },
  details: {
    headings: `Details, Description, Transaction description, Transaction details, Narrative, Particulars,
    Memo`,
  },
  message: { headings: 'Message' },
  showsDonor: { headings: 'Shows donor, Show donor' },
  anonymised: { headings: 'Anonymised, Is anonymised' },
  charity: { headings: 'Charity, Charity number, Org ID' },
  event: { headings: 'Event, Furl' },
} satisfies Record<string, Column>;

export type SheetField = keyof typeof GIFT_COLUMNS;
