import type { Order } from '../../authoring.js';
import { parentOf, periodsOf } from './periods.js';

/**
 * No index gives the largest gifts between two days, so this merges those of each period. It reads
 * one from each, and goes on only in the best: a page of n has at most n - 2 from the third best.
 */
export const largestFirst: Order = {
  type: 'numeric',
  direction: 'desc',
  key: ({ column }) => column('amount'),
  candidates: (newSelect, range, list) => {
    if (!list.isFiltered || list.hasOtherTests) return undefined;
    const parent = parentOf(list);
    const firstOf = (period: string, rows: number): string =>
      Object.entries({ receivedIn: `${period}.is_month`, receivedOn: `not ${period}.is_month` })
        .map(([property, isOfKind]) => {
          const gifts = newSelect().ids();
          gifts.select.addSql(gifts.column('amount'));
          gifts.where(`${isOfKind} and ${gifts.column(property)} = ${period}.starts_on`);
          gifts.where(`${gifts.column(parent.property)} = ${parent.key}`);
          return `(${gifts.take({ ...range, rows }).toSql()})`;
        })
        .join(' union all ');
    const direction = range.isReversed ? 'asc' : 'desc';
    const inOrder = `order by gift.amount ${direction}, gift.id ${direction}`;
    return `select gift.id
      from (
        select period.*, row_number() over (${inOrder}) - 1 as better
        from (select distinct is_month, starts_on from (${periodsOf(list)}) totals) period,
          lateral (${firstOf('period', 1)}) gift
        ${inOrder} limit ${range.rows}
      ) best, lateral (${firstOf('best', range.rows)} limit ${range.rows} - best.better) gift
      ${inOrder} limit ${range.rows}`;
  },
};
