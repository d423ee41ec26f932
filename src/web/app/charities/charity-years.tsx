import type { ReactNode } from 'react';
import { day, pounds } from '../../common/format.js';
import type { CharityYearsFragment } from '../api.generated.js';
import { MoneyChart } from '../charts/money-chart.js';

export function CharityYears({ charity }: { charity: CharityYearsFragment }): ReactNode {
  const years = charity.financialYears.nodes.toReversed();
  if (!years.some(({ income, spending }) => Number(income) || Number(spending))) return null;
  const [only, second] = years;
  if (only && !second) {
    const { endsOn, income, spending } = only;
    const figures = [
      income && `received ${pounds(income)}`,
      spending && `spent ${pounds(spending)}`,
    ];
    return (
      <section>
        <h2>Income and spending</h2>
        <p>
          In the year to {day(endsOn)} it {figures.filter(Boolean).join(' and ')}.
        </p>
      </section>
    );
  }
  return (
    <MoneyChart
      title="Income and spending"
      periodName="Year to"
      series={['Income', 'Spending']}
      periods={years.map(({ endsOn, income, spending }) => ({
        name: day(endsOn),
        tick: endsOn.slice(0, 4),
        amounts: [income, spending],
      }))}
    />
  );
}
