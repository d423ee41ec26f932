import { isPlaceholder, readYesOrNo } from '../../../../transfer/cells/words.js';
import { RowRefusal } from '../../../../transfer/import/refusal.js';
import { TOTAL } from '../../../../transfer/sheets/sheet-row.js';
import { GIFT_COLUMNS, type SheetField } from '../gift-columns.js';
import { BALANCE_ROW, MONEY_IN, MONEY_OUT, NIL, OTHER_TYPE, REFUND_TYPE } from '../row-words.js';
import {
  isNegative,
  meaningByStatus,
  wordAt,
  type GiftRow,
  type Meaning,
  type Platform,
  type Setting,
} from './platform.js';

const OUT = { noGift: 'money out' };
const TEXTS = ['details', 'donorName', 'payerReference', 'reference', 'type'] as const;

/** A sheet of gifts, or a bank statement. */
export const ownSheet: Platform = {
  format: 'donations-sheet',
  signs: [],
  headings: {},
  guesses: Object.keys(GIFT_COLUMNS) as SheetField[],
  meaningOf(row, setting) {
    for (const field of TEXTS) {
      const text = row.text(field);
      if (TOTAL.test(text)) throw new RowRefusal('This is a row of totals.');
      if (BALANCE_ROW.test(text)) return { noGift: 'balances' };
    }
    return byFlow(row, setting) ?? byType(row, setting) ?? byOutcome(row, setting);
  },
};

/** What `export donations` writes. Its text is taken exactly as it stands. */
export const ownExport: Platform = {
  ...ownSheet,
  format: 'donations-export',
  signs: ['Source', 'Reference', 'Received at', 'Anonymised'],
  headings: { source: 'Source', charityId: 'Charity ID' },
  meaningOf: byOutcome,
};

/** By the columns that say whether the money arrived, where a file has any. */
export function byOutcome(row: GiftRow, setting: Setting): Meaning {
  if (row.optional('failed', readYesOrNo)) return { noGiftBy: 'failed' };
  if (!isPlaceholder(row.text('status'))) return meaningByStatus(row, setting);
  // Under a heading such as "Paid?", an empty cell may well mean no.
  if (!row.has('status') || /status|state/i.test(row.heading('status') ?? '')) return 'gift';
  throw row.refusal('status', 'This is empty, so it does not say whether the money was received.');
}

function isAccount(row: GiftRow): boolean {
  return row.has('paidOut') || row.has('balance');
}

function byFlow(row: GiftRow, { isStatement }: Setting): Meaning | undefined {
  if (!isStatement) return undefined;
  if (isNegative(row))
    return isAccount(row) || !REFUND_TYPE.test(wordAt(row, 'type')) ? OUT : undefined;
  const isEmpty = NIL.test(row.text('amount')) || isPlaceholder(row.text('amount'));
  if (!NIL.test(row.text('paidOut')) && !isPlaceholder(row.text('paidOut'))) {
    if (isEmpty) return OUT;
    throw row.refusal('paidOut', 'The row has money both in and out.');
  }
  // A dated row with no figure at all has lost it, which is an error.
  const isNothing = /0/.test(row.text('amount') + row.text('paidOut')) || row.text('date') === '';
  if (isEmpty && isNothing && isAccount(row)) return { noGift: 'no money in' };
  if (!row.has('direction')) return undefined;
  const direction = wordAt(row, 'direction');
  if (MONEY_OUT.test(direction) || direction === 'payment') return OUT;
  if (MONEY_IN.test(direction)) return undefined;
  throw row.refusal('direction', 'This does not say whether the money came in or went out.');
}

function byType(row: GiftRow, { giftTypes }: Setting): Meaning | undefined {
  const type = wordAt(row, 'type');
  if (type === '' || giftTypes.includes(type)) return undefined;
  const isOut = MONEY_OUT.test(type) && !row.has('paidOut') && !row.has('direction');
  if (isOut || OTHER_TYPE.test(type)) return { noGiftBy: 'type' };
  if (!REFUND_TYPE.test(type)) return undefined;
  // What comes into an account as a refund is a supplier's.
  if (isAccount(row)) return { noGiftBy: 'type' };
  throw row.refusal(
    'type',
    'This refund names no gift. Put it in a column "Refunded", on the row of its gift.',
  );
}
