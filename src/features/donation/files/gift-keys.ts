import { hash } from 'node:crypto';
import { Fields } from '../../../transfer/cells/fields.js';
import { folded, isPlaceholder } from '../../../transfer/cells/words.js';
import { unguardFormula } from '../../../transfer/formula-guard.js';
import type { UnknownFile } from '../../../transfer/import/file-format.js';
import { headingKey } from '../../../transfer/import/layout.js';
import { shown } from '../../../transfer/import/refusal.js';
import type { Client } from '../../../transfer/import/transaction.js';
import type { Row } from '../../../transfer/readers/table.js';
import type { Claim } from '../../../transfer/sheets/claims.js';
import { headingAt } from '../../../transfer/sheets/describe-columns.js';
import { hasAny } from '../../../transfer/sheets/heading-words.js';
import { IGNORE } from '../../../transfer/sheets/mapping.js';
import { readColumns, type FullReading } from '../../../transfer/sheets/recognise-sheet.js';
import type { GiftRow } from './platforms/platform.js';
import type { GiftFile } from './recognise-gifts.js';
import { hasBankColumns } from './statements.js';

/** Whether a file's references are ids: by heading and values, by values alone, or not at all. */
export type Ids = 'sure' | 'likely' | 'none';

/** Starts every key that is made. Stored gifts have these keys, so how they are made must never change. */
export const MADE = 'row:';
/** Stands between a staged row's other keys. */
export const BETWEEN_KEYS = '\x1f';

/** A bank's own ids are longer than a reference that a payer would type. */
const SHORTEST_BANK_ID = 12;

export function isIdLike(text: string): boolean {
  return /^(?:\S*\d\S*|[a-z]{1,2})$/i.test(text) && !isPlaceholder(text);
}

/** Reads the headings again without a reference that is no id, since another column may be one. */
export function settleIds(
  first: FullReading,
  { sample, mapping }: UnknownFile,
): [FullReading, Ids] {
  const settled = new Map(mapping);
  for (let reading = first; ;) {
    const claim = reading.taken.find(({ field }) => field === 'reference');
    if (!claim) return [reading, 'none'];
    const ids = idsIn(claim, reading, sample);
    if (ids !== 'none') return [reading, ids];
    const target = headingKey('payerReference');
    const isTaken = reading.found.some((each) => each.target === target);
    settled.set(headingAt(reading, claim.found.at), isTaken ? IGNORE : target);
    reading = readColumns(reading.kind, reading.layout.headings, sample, settled);
  }
}

function idsIn({ found, ground }: Claim, reading: FullReading, sample: Row[]): Ids {
  const { layout } = reading;
  const rows = sample
    .filter(({ line }) => line > layout.headings.line)
    .map((row): GiftRow => new Fields(row, layout))
    .filter((row) => /\d/.test(row.text('date')) && !isPlaceholder(row.text('reference')));
  const values = rows.map((row) => row.text('reference'));
  const codes = values.filter(isIdLike);
  const byReference = new Map<string, GiftRow>();
  const returns = rows.flatMap((row) => {
    const earlier = byReference.get(row.text('reference'));
    if (!earlier) byReference.set(row.text('reference'), row);
    const isOther =
      earlier && (earlier.text('date') !== row.text('date') || payerOf(earlier) !== payerOf(row));
    return isOther && earlier.text('status') === row.text('status') ? row : [];
  });
  if (values.length === 0 || (returns.length > 1 && returns.length * 5 > rows.length))
    return 'none';

  const isCounter = values.every((value) => /^\d{1,3}$/.test(value));
  const isNamedId = hasAny(found.words, 'id donation') && !(isCounter && found.words.length === 1);
  if (isNamedId && codes.length * 2 >= values.length) return 'sure';
  if (
    isNamedId &&
    returns.length === 0 &&
    values.length > 1 &&
    !values.some((value) => /\s/.test(value))
  )
    return 'sure';
  if (codes.length * 10 < values.length * 9 || returns.some((row) => payerOf(row) !== ''))
    return 'none';
  if (ground === 'mapped' || !hasBankColumns(reading)) return 'likely';
  const isBanks =
    byReference.size === rows.length && values.every((value) => value.length >= SHORTEST_BANK_ID);
  return isBanks ? 'likely' : 'none';
}

function payerOf(row: GiftRow): string {
  return (
    row.text('donorName') || row.text('firstName') + row.text('lastName') || row.text('details')
  );
}

/** Holds no name, since a reference outlives the anonymising of its gift. */
export function madeKeyOf(row: GiftRow, day: string, amount: string): string {
  const words = row.text('payerReference') || row.text('reference');
  const parts = [payerOf(row), words, row.text('charity'), row.text('event')];
  // A spreadsheet drops the zeros in front of a number.
  const plain = parts.map((part) => (isPlaceholder(part) ? '' : folded(part).replace(/^0+/, '')));
  return `${MADE}${day}:${amount}:${hash('sha256', plain.join(' ')).slice(0, 12)}`;
}

const keyColumns = new WeakMap<GiftFile, number[]>();

/** What else the row's gift may be stored under: `made`, or a cell that was once taken for its id. */
export function otherKeysOf(cells: string[], file: GiftFile, made: string): string {
  let columns = keyColumns.get(file);
  if (!columns) {
    const read = file.layout.columns;
    const mapped = file.ids === 'none' ? ['details', 'balance', 'date', 'donorName'] : [];
    columns = file.found
      .filter(
        ({ at, words }) =>
          hasAny(words, 'id ref number') ||
          [...mapped, 'payerReference'].some((field) => read.get(field) === at),
      )
      .map(({ at }) => at)
      .filter((at) => file.ids !== 'sure' || at !== read.get('reference'));
    keyColumns.set(file, columns);
  }
  const keys = columns.map((at) => unguardFormula((cells[at] ?? '').replaceAll('\0', '').trim()));
  return [made, ...keys].join(BETWEEN_KEYS);
}

/** Tells a file's identical rows apart by their place, in an order that another file would share. */
export async function numberEqualGifts(client: Client): Promise<void> {
  await client.query(`
    update staged_gift gift set reference = reference || '#' || nth
    from (
      select place, row_number() over (partition by file, reference
        order by refunded desc, is_gift_aided desc, is_anonymised desc, received_at, place) nth
      from staged_gift where starts_with(reference, '${MADE}') and other_keys is not null
    ) numbered where numbered.place = gift.place and nth > 1`);
}

/** Says how the gifts of someone's own file are known again. */
export function describeKeys(file: GiftFile): string[] {
  const { ids, layout } = file;
  const heading = (field: string): string =>
    shown(headingAt(file, layout.columns.get(field) ?? -1));
  const cause = layout.columns.has('payerReference')
    ? `${heading('payerReference')} holds payers' own words and no ids`
    : 'No column holds ids';
  const rest =
    ids === 'likely' ? ' A row without one gets a key made from its day, amount and payer.' : '';
  return [
    ids === 'none'
      ? `${cause}, so each gift has a key made from its day, amount, payer and place among identical rows.`
      : `Each gift is known by its id in ${heading('reference')}.${rest}`,
    ...(hasBankColumns(file)
      ? ["Money paid in was taken as gifts. Leave out rows such as sales and a platform's payouts."]
      : []),
  ];
}
