import { refused, type Checked } from '../../../editing/rules/checked.js';
import { readAmount } from '../../../transfer/cells/amounts.js';
import type { CellReader } from '../../../transfer/cells/fields.js';
import { isPlaceholder, readName, readProse, readYesOrNo } from '../../../transfer/cells/words.js';
import { unguardFormula } from '../../../transfer/formula-guard.js';
import { toCopyText } from '../../../transfer/import/copy-text.js';
import { FileRefusal, shown } from '../../../transfer/import/refusal.js';
import {
  checkAmount,
  checkDonorName,
  checkMessage,
  checkReference,
  checkSource,
} from '../donation-rules.js';
import { DONATION_ZONE } from '../donation.entity.js';
import { unguardNumber } from './donation-csv.js';
import { unsigned } from './gift-columns.js';
import { isIdLike, madeKeyOf, otherKeysOf } from './gift-keys.js';
import { ownExport, ownSheet } from './platforms/own-sheets.js';
import { isNegative, type GiftField, type GiftRow, type Meaning } from './platforms/platform.js';
import { openCollectiveByNumber } from './platforms/processors.js';
import type { Named } from './recipients.js';
import type { GiftFile } from './recognise-gifts.js';
import { isNobody, NIL, POUNDS } from './row-words.js';
import { timeReader } from './times.js';
import type { Sums } from './unread-columns.js';

/** The columns that a reader fills. A follow-up has an `own_reference`, and little else. */
export const READ_COLUMNS = `
  source text collate "C", reference text collate "C", own_reference text collate "C",
  refunded numeric(14,2), is_gift_aided boolean, named int, received_at timestamptz,
  amount numeric(14,2), shows_donor boolean, is_anonymised boolean, donor_name text, message text,
  other_keys text collate "C"`;

const NULL = '\\N';
const NO_GIFT = `\t${NULL}`.repeat(8);
const PLAIN_POUNDS = /^(?:0|[1-9]\d{0,11})\.\d\d$/;
const SHORTENED = /^\d(?:[.,]\d+)?e\+\d+$/i;
const E_MAIL = /\S@\S+\.\S/;

/** Makes the reader of one file's rows, which gives `READ_COLUMNS` in the text format of COPY. */
export function giftReader(
  file: GiftFile,
  numberOf: (recipient: Named) => number,
  requireSettled: (cells: string[], row: GiftRow, gift: Sums) => void,
): (cells: string[], row: GiftRow, meaning: Extract<Meaning, string>) => string {
  const { platform, options, order, mark, layout, ids } = file;
  const headingOf = (field: GiftField): string =>
    layout.headings.cells[layout.columns.get(field) ?? -1] ?? '';
  const isNet = layout.columns.has('fee') && /^net/i.test(headingOf('amount'));
  const mayBeFlag = !/amount|value|total|£|gbp/i.test(headingOf('refunded'));
  const isExact = platform === ownExport;
  const readTime = timeReader(order, platform.zone ?? DONATION_ZONE, isExact);
  const readPounds: CellReader<string> = (typed) =>
    PLAIN_POUNDS.test(typed) ? { value: typed } : readAmount(unsigned(typed), mark);
  const readGiftAid: CellReader<boolean> = (typed) => toGiftAid(typed, readPounds);
  const readKey: CellReader<string> = (typed) =>
    (isExact ? undefined : doubtOfKey(typed)) ??
    checkReference(
      unguard(platform === openCollectiveByNumber ? typed.replace(/\.0$/, '') : typed),
    );

  function amountOf(row: GiftRow): string {
    if (!POUNDS.test(row.text('currency'))) {
      const currency = shown(row.text('currency'));
      throw row.refusal('currency', `This is in ${currency}, and only pounds are kept.`);
    }
    const amount = row.required('amount', readPounds);
    if (!isNet) return amount;
    const fee = Math.abs(Number(row.optional('fee', readPounds)));
    return (Number(amount) + (isNegative(row) ? 0 : fee)).toFixed(2);
  }

  /** The column holds an amount, or says yes or no. */
  function refundOf(row: GiftRow, amount: string): string {
    const typed = row.text('refunded');
    if (NIL.test(typed)) return '0';
    if (typed === '1' && mayBeFlag) {
      throw row.refusal('refunded', 'This could be yes or £1. Write "yes" or 1.00.');
    }
    if (!/\d/.test(typed) && /^(?:y|yes|true|x|refunded)$/i.test(typed)) return amount;
    const refunded = row.optional('refunded', readPounds) ?? '0';
    if (Number(refunded) >= 0 && Number(refunded) <= Number(amount)) return refunded;
    throw row.refusal('refunded', `A refund is from 0 to the ${amount} that was given.`);
  }

  /** Undefined if the row has none, and one is to be made. */
  function idOf(row: GiftRow): string | undefined {
    if (ids === 'none' || (ids === 'likely' && !isIdLike(row.text('reference')))) return undefined;
    if (row.has('reference')) return row.required('reference', readKey);
    throw new FileRefusal(
      `This report lacks the ids by which its gifts are known in other files, so they could be counted twice. Download ${platform.instead ?? 'it again with the ids'}.`,
      row.line,
    );
  }

  function recipientOf(row: GiftRow): Named {
    if (options.recipient) return options.recipient;
    const [charity, event] = [unguard(row.text('charity')), unguard(row.text('event'))];
    if (charity && !event) return { kind: 'charity', typed: charity, id: row.text('charityId') };
    if (event && !charity) return { kind: 'event', typed: event };
    throw row.refusal(row.has('charity') ? 'charity' : 'event', 'Name one charity or one event.');
  }

  function donorOf(row: GiftRow): string | null {
    if (isExact) return row.optional('donorName', (typed) => checkDonorName(unguardFormula(typed)));
    const part = (field: GiftField): string | null => row.lenient(field, readDonor);
    const name = part('donorName');
    if (name !== null || isNobody(row.text('firstName'))) return name;
    // Guest is a surname too.
    const first = part('firstName');
    const last = first && row.text('lastName') === 'Guest' ? 'Guest' : part('lastName');
    if (first && isNobody(`${first} ${row.text('lastName')}`)) return null;
    return first && last ? (valueOf(checkDonorName(`${first} ${last}`)) ?? last) : (first ?? last);
  }

  function messageOf(row: GiftRow): string | null {
    return row[isExact ? 'optional' : 'lenient']('message', (typed) =>
      isExact
        ? checkMessage(unguardFormula(typed))
        : readProse(unguardFormula(typed), 'The message'),
    );
  }

  return (cells, row, meaning) => {
    const source = toCopyText(
      platform.source ??
        (isExact
          ? row.required('source', (typed) => checkSource(unguard(typed)))
          : (options.source ?? '')),
    );
    const id = idOf(row);
    const reference = toCopyText(id ?? '');
    if (meaning === 'gift aid') {
      const isAided = row.optional('giftAid', readGiftAid) ?? true;
      return `${source}\t${reference}\t\t0\t${toCopyText(isAided)}${NO_GIFT}`;
    }
    const amount = amountOf(row);
    if (meaning === 'refund' && row.has('ownId')) {
      const own = toCopyText(row.required('ownId', readKey));
      return `${source}\t${reference}\t${own}\t${amount.replace('-', '')}\tf${NO_GIFT}`;
    }
    if (meaning === 'refund') {
      if (row.text('refundOf') === '') throw row.refusal('reference', 'This refund names no gift.');
      const gift = toCopyText(row.required('refundOf', readKey));
      return `${source}\t${gift}\t${reference}\t${amount.replace('-', '')}\tf${NO_GIFT}`;
    }

    const { problem } = checkAmount(/dr$/i.test(row.text('amount')) ? '0' : amount);
    if (problem) throw row.refusal('amount', problem.message);
    const stated = refundOf(row, amount);
    // Some systems call a gift refunded when only part of it is.
    const isWhole = meaning === 'refunded gift' && (stated === '0' || row.text('dispute') !== '');
    const refunded = isWhole ? amount : stated;
    requireSettled(cells, row, { amount, refunded });
    const time = readTime(row);
    const made = platform === ownSheet ? madeKeyOf(row, time.slice(0, 10), amount) : undefined;
    const otherKeys = made ? otherKeysOf(cells, file, id === undefined ? '' : made) : null;
    const isAided = row.optional('giftAid', readGiftAid) ?? false;
    const isAnonymised = row.optional('anonymised', readYesOrNo) ?? false;
    const isShown = !isAnonymised && (row.optional('showsDonor', readYesOrNo) ?? false);
    const [name, message] = isAnonymised ? [null, null] : [donorOf(row), messageOf(row)];
    return (
      `${source}\t${id === undefined ? made : reference}\t${NULL}\t${refunded}\t${toCopyText(isAided)}\t` +
      `${numberOf(recipientOf(row))}\t${time}\t${amount}\t${toCopyText(isShown)}\t` +
      `${toCopyText(isAnonymised)}\t${toCopyText(name)}\t${toCopyText(message)}\t${toCopyText(otherKeys)}`
    );
  };
}

/** `READ_COLUMNS` of a payment that failed, which has no refund at all, if it has an id. */
export function failedPayment(
  { platform, options, ids }: GiftFile,
  row: GiftRow,
): string | undefined {
  const [source, id] = [platform.source ?? options.source, unguard(row.text('reference'))];
  if (source === undefined || id === '' || ids === 'none') return undefined;
  return `${toCopyText(source)}\t${toCopyText(id)}\t\t${NULL}\tf${NO_GIFT}`;
}

function unguard(typed: string): string {
  return unguardNumber(unguardFormula(typed));
}

function valueOf<T>(checked: Checked<T>): T | undefined {
  return checked.problem ? undefined : checked.value;
}

/** Several gifts would share such a reference, and all but one be lost. */
function doubtOfKey(typed: string): Checked<string> | undefined {
  if (isPlaceholder(typed)) return refused('REQUIRED', 'The row needs a reference of its own.');
  if (!SHORTENED.test(typed)) return undefined;
  return refused('INVALID', 'A spreadsheet has shortened this. Import the file as downloaded.');
}

/** Some donors type their e-mail address as the name on their card. */
function readDonor(typed: string): Checked<string | null> {
  if (isNobody(typed) || (typed.includes('@') && E_MAIL.test(typed))) return { value: null };
  return readName(unguardFormula(typed), "The donor's name");
}

/** Files say it as yes or no, as an amount, or in CAF's words. */
function toGiftAid(typed: string, readPounds: CellReader<string>): Checked<boolean> {
  if (/tax[ -]?effective$/i.test(typed)) return { value: /^tax/i.test(typed) };
  const pounds = /\d/.test(typed) ? valueOf(readPounds(typed)) : undefined;
  return pounds ? { value: Number(pounds) > 0 } : readYesOrNo(typed);
}
