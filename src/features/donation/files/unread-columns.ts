import { readAmount } from '../../../transfer/cells/amounts.js';
import { isPlaceholder } from '../../../transfer/cells/words.js';
import type { Claim } from '../../../transfer/sheets/claims.js';
import { shareThat } from '../../../transfer/sheets/column-values.js';
import { unsettledColumn } from '../../../transfer/sheets/recognise-sheet.js';
import { unsigned } from './gift-columns.js';
import type { GiftRow } from './platforms/platform.js';
import type { GiftFile } from './recognise-gifts.js';
import { MONEY_IN, NIL, outcomeOf, plainWords, POUNDS } from './row-words.js';

/** What a row was read as, in pounds. */
export interface Sums {
  amount: string;
  refunded: string;
}

/**
 * Makes the check that refuses a file at the first gift whose sum an unread column could change.
 * Every row is checked, since the first failed payment may come long after the sampled ones.
 */
export function unreadColumnCheck(
  file: GiftFile,
): (cells: string[], row: GiftRow, gift: Sums) => void {
  const doubts = file.doubts.filter(({ column }) => column.role === 'sum');

  function agrees({ field, column, ground }: Claim, typed: string, gift: Sums): boolean {
    const other = readAmount(unsigned(typed), file.mark);
    const isOnlyRefund = field === 'refunded' && !file.layout.columns.has(field);
    if (isOnlyRefund && /[.,£]/.test(typed) && !other.problem)
      return Number(other.value) === Number(gift.refunded);
    if (Number(gift.refunded) > 0 && field !== 'amount' && field !== 'currency') return true;
    if (ground === 'lookalike' || field === 'type')
      return !shareThat('suggests', column.holds, [typed]);
    if (field === 'status') return outcomeOf(typed) === 'received';
    if (field === 'currency') return POUNDS.test(typed);
    if (field === 'direction') return MONEY_IN.test(plainWords(typed));
    if (field !== 'amount') return NIL.test(typed);
    return other.problem !== undefined || other.value === gift.amount;
  }

  return (cells, row, gift) => {
    for (const doubt of doubts) {
      const typed = cells[doubt.found.at]?.trim() ?? '';
      if (isPlaceholder(typed) || agrees(doubt, typed, gift)) continue;
      throw unsettledColumn(file, doubt, row.line);
    }
  };
}
