import type { ReactNode } from 'react';
import { counted, month, pounds, today } from '../../common/format.js';
import type { GivingFragment } from '../api.generated.js';
import { MoneyChart } from '../charts/money-chart.js';

type Total = GivingFragment['donations']['byMonth'][number];

const MOST_MONTHS = 24;

export function Giving({ charity }: { charity: GivingFragment }): ReactNode {
  const { totalCount, totalAmount, byMonth } = charity.donations;
  if (totalCount === 0) return null;
  const thisMonth = `${today().slice(0, 8)}01`;
  const months = latestMonths(byMonth, thisMonth);
  const isCut = byMonth.some((total) => total.month < (months[0]?.month ?? ''));
  const hasLater = byMonth.some((total) => total.month > thisMonth);
  return (
    <MoneyChart
      title="Giving by month"
      periodName="Month"
      series={['Given']}
      periods={months.map((total) => ({
        name: month(total.month),
        // Without the apostrophe, the year reads as a day.
        tick: month(total.month, 'short').replace(' ', ' ’'),
        amounts: [total.amount],
      }))}
    >
      <p>
        <strong>{pounds(totalAmount)}</strong> from {counted(totalCount, 'donation')}, not counting
        those to its events.{isCut && ` These are the latest ${MOST_MONTHS} months.`}
        {hasLater && ' Gifts dated after this month are not in the chart.'}
      </p>
    </MoneyChart>
  );
}

/**
 * The months up to the last gift, and never past this one. The API leaves out those that had no
 * gift, and a chart must not.
 */
function latestMonths(totals: Total[], thisMonth: string): Total[] {
  const capped = (total?: Total): string =>
    total && total.month < thisMonth ? total.month : thisMonth;
  const [first, last] = [capped(totals[0]), capped(totals.at(-1))];
  const amounts = new Map(totals.map((total) => [total.month, total.amount]));
  return Array.from({ length: MOST_MONTHS }, (_, place) => {
    const start = new Date(last);
    start.setUTCMonth(start.getUTCMonth() - (MOST_MONTHS - 1 - place));
    const key = start.toISOString().slice(0, 10);
    return { month: key, amount: amounts.get(key) ?? '0.00' };
  }).filter((total) => total.month >= first);
}
