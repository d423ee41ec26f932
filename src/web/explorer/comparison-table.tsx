import type { ReactNode } from 'react';
import { counted, milliseconds } from '../common/format.js';
import type { Comparison, Way } from './compare-ways.js';
import { PlanSketch } from './plan-drawing.js';

const COSTS: { name: string; of: (way: Way) => number; write: (value: number) => string }[] = [
  { name: 'Statements', of: ({ plan }) => plan.statements, write: String },
  { name: 'Rows', of: ({ plan }) => plan.rows, write: (rows) => rows.toLocaleString('en-GB') },
  { name: 'Database', of: ({ plan }) => plan.ms, write: milliseconds },
  { name: 'Round trip', of: ({ roundTripMs }) => roundTripMs, write: milliseconds },
];

function routeOf({ plan }: Way): string {
  return plan.steps.map(({ via }) => via).join();
}

interface Props {
  comparison: Comparison;
  shown: Way | undefined;
  onShow: (way: Way | undefined) => void;
}

export function ComparisonTable({ comparison, shown, onShow }: Props): ReactNode {
  const { ways, timedRounds, hasSameData, wasSteered } = comparison;
  const [planned, ...forced] = ways;
  const twin = forced.find((way) => routeOf(way) === (planned && routeOf(planned)));
  return (
    <table className="comparison">
      <caption className="quiet">
        {hasSameData
          ? 'All three returned the same data.'
          : 'The answers differ. Was the data edited during the runs?'}{' '}
        Times are medians of {counted(timedRounds, 'run')}.
        {wasSteered && ' Your @load directives were left out.'}
        {twin &&
          ` “${twin.name}” is what the planner chose, so any gap between those two is noise.`}
      </caption>
      <thead>
        <tr>
          <td />
          {ways.map((way) => (
            <th key={way.name} scope="col">
              <button
                aria-pressed={way === shown}
                onClick={() => onShow(way === shown ? undefined : way)}
              >
                {way.name}
                <PlanSketch plan={way.plan} />
              </button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {COSTS.map(({ name, of, write }) => {
          const most = Math.max(...ways.map(of));
          const least = Math.min(...ways.map(of));
          return (
            <tr key={name}>
              <th scope="row">{name}</th>
              {ways.map((way) => (
                <td key={way.name} className={of(way) === least && least < most ? 'least' : ''}>
                  {write(of(way))}
                  <span className="bar" style={{ width: `${(100 * of(way)) / (most || 1)}%` }} />
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
