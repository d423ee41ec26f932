import { readAmount } from '../../../transfer/cells/amounts.js';
import { Fields } from '../../../transfer/cells/fields.js';
import { FileRefusal } from '../../../transfer/import/refusal.js';
import type { Row } from '../../../transfer/readers/table.js';
import { hasAny } from '../../../transfer/sheets/heading-words.js';
import { IGNORE, mapOption } from '../../../transfer/sheets/mapping.js';
import type { FullReading } from '../../../transfer/sheets/recognise-sheet.js';
import { unsigned } from './gift-columns.js';
import { isNegative, wordAt, type GiftField, type GiftRow } from './platforms/platform.js';
import type { GiftFile } from './recognise-gifts.js';
import { MONEY_IN, MONEY_OUT } from './row-words.js';

/** Whether it has a column that only an account's statement has. */
export function hasBankColumns({ layout, found }: FullReading): boolean {
  return (
    ['paidOut', 'balance', 'direction'].some((field) => layout.columns.has(field)) ||
    found.some(({ key }) =>
      /^(?:counterparty|sortcode|paidin|moneyin|credit(?:amount)?$)/.test(key),
    )
  );
}

/** In a statement an amount below zero is money out. In a list of gifts it is a fault. */
export function isStatement(reading: FullReading, hasIds: boolean): boolean {
  if (hasBankColumns(reading)) return true;
  const isOfGifts = reading.found.some(({ words }) =>
    hasAny(words, 'donor donation gift supporter'),
  );
  return !isOfGifts && (!hasIds || reading.layout.columns.has('details'));
}

/** Refuses a statement with money out that nothing marks, as its types or its balance show. */
export function requireSignedAmounts(file: GiftFile, sample: Row[]): void {
  const { layout } = file;
  if (layout.columns.has('paidOut') || layout.columns.has('direction')) return;
  const rows = sample.map((row): GiftRow => new Fields(row, layout));
  const payment = rows.find((row) => wordAt(row, 'type') === 'payment' && !isNegative(row));
  if (payment && rows.some((row) => MONEY_IN.test(wordAt(row, 'type')))) {
    const heading = payment.heading('type') ?? '';
    throw new FileRefusal(
      `A payment may be money out. If it is, add ${mapOption(heading, 'direction')}. If it is not, add ${mapOption(heading, IGNORE)}.`,
      payment.line,
      heading,
    );
  }
  if (layout.columns.has('balance')) requireRisingBalance(file, rows);
}

function requireRisingBalance({ mark }: GiftFile, rows: GiftRow[]): void {
  const pence = (row: GiftRow, field: GiftField): number => {
    const checked = readAmount(unsigned(row.text(field)), mark);
    if (checked.problem) return NaN;
    return Math.round(Number(checked.value) * (/dr$/i.test(row.text(field)) ? -100 : 100));
  };
  // Statements run either way, and the true order is the one in which the balances add up.
  const [best] = [rows, rows.toReversed()]
    .map((inOrder) => {
      const steps = inOrder.flatMap((row, at) => {
        const before = inOrder[at - 1];
        const step = before ? pence(row, 'balance') - pence(before, 'balance') : NaN;
        return Math.abs(step) === Math.abs(pence(row, 'amount')) ? { row, step } : [];
      });
      const falls = steps.filter(
        ({ row, step }) => step < 0 && !isNegative(row) && !MONEY_OUT.test(wordAt(row, 'type')),
      );
      return { explained: steps.length, falls };
    })
    .sort((one, other) => other.explained - one.explained || one.falls.length - other.falls.length);
  const row = best?.falls[0]?.row;
  if (!row) return;
  throw new FileRefusal(
    "The balance falls by this amount, and nothing marks it as money out. Name the column that does with --map 'Heading=direction', or give such amounts a minus sign.",
    row.line,
    row.heading('amount'),
  );
}
