import type { Fields } from '../../../../transfer/cells/fields.js';
import type { Column, ColumnRules } from '../../../../transfer/sheets/sheet-kind.js';
import { GIFT_COLUMNS, type SheetField } from '../gift-columns.js';
import { outcomeOf, plainWords } from '../row-words.js';

/** All that is ever read of a file. No address or e-mail address is among it. */
export type GiftField =
  | SheetField
  | 'source'
  | 'charityId'
  | 'kind'
  | 'mode'
  | 'fee'
  | 'dispute'
  | 'disputed'
  | 'ownId'
  | 'isRefund'
  | 'isRefunded'
  | 'refundOf';

export type GiftRow = Fields<GiftField>;

/** What a row is. One that is no gift gives the field that says so, or the reason in words. */
export type Meaning =
  | 'gift'
  | 'refunded gift'
  | 'refund'
  | 'unnamed refund'
  | 'gift aid'
  | { noGiftBy: GiftField }
  | { noGift: string };

/** What decides a row's meaning, beside its cells. */
export interface Setting {
  /** Those of `--gift-types`. */
  giftTypes: string[];
  /** It lists all that an account took in and paid out. */
  isStatement: boolean;
}

/** One layout of file. */
export interface Platform {
  /** As the summary calls it. */
  format: string;
  /** Of its gifts. Without it, the rows or `--source` say, and the donors may be shown. */
  source?: string;
  /** Each field's headings, with commas between, the most telling first. */
  headings: Partial<Record<GiftField, string>>;
  /** Fields that are also known by their words and values, as in anyone's sheet. */
  guesses: SheetField[];
  /** A file is its own if it has one heading of each of these lists. */
  signs: string[];
  /** A heading that rules it out. */
  lacks?: string;
  /** Fields without which its rows would be misread, beside the date and amount. */
  needs?: GiftField[];
  /** The export to download in place of one that cannot be read. */
  instead?: string;
  /** Of times that name none. The default is that of donations' days. */
  zone?: string;
  /** It writes 01/02/2024 for 1 February, whatever the account's locale. */
  isDayFirst?: boolean;
  /** It lists Gift Aid on gifts that are in other files, and needs no date or amount. */
  isGiftAidReport?: boolean;
  meaningOf: (row: GiftRow, setting: Setting) => Meaning;
}

/** The platform's columns as the recogniser of sheets takes them. */
export function rulesOf({ headings, guesses, isGiftAidReport }: Platform): ColumnRules {
  const columns: Record<string, Column> = {};
  for (const [field, column] of Object.entries(GIFT_COLUMNS)) {
    const known = guesses.includes(field as SheetField) ? column : { headings: '' };
    columns[field] = { ...known, mappedAs: `${field}, ${column.headings}` };
  }
  for (const [field, usual] of Object.entries(headings)) {
    const others = columns[field]?.headings ?? '';
    columns[field] = { ...columns[field], headings: `${usual}, ${others}` };
  }
  return { name: 'donations', columns, needs: isGiftAidReport ? [] : [['date'], ['amount']] };
}

/** A cell that holds one of a few words, in the form in which those are compared. */
export function wordAt(row: GiftRow, field: GiftField): string {
  return plainWords(row.text(field));
}

/** A status that is not known may be money, so it is an error. */
export function meaningByStatus(row: GiftRow, { giftTypes }: Setting): Meaning {
  const status = wordAt(row, 'status');
  const outcome = giftTypes.includes(status) ? 'received' : outcomeOf(status);
  if (outcome === 'received') return 'gift';
  if (outcome === 'refunded') return 'refunded gift';
  if (outcome === 'not received') return { noGiftBy: 'status' };
  if (outcome === undefined) {
    throw row.refusal(
      'status',
      'This status does not say whether the money was received. If it was, name it with --gift-types.',
    );
  }
  if (/[1-9]/.test(row.text('refunded'))) return 'gift';
  throw row.refusal('status', 'Nothing says how much. Add the column "Amount Refunded".');
}

export function isNegative(row: GiftRow): boolean {
  return /^\D*[-−–(].*\d|\d\s*(?:-|dr)$/i.test(row.text('amount'));
}
