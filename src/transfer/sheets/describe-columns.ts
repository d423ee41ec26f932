import { shown } from '../import/refusal.js';
import type { Reading } from './assign-columns.js';
import type { Claim } from './claims.js';
import { mapOption } from './mapping.js';
import type { ColumnRules } from './sheet-kind.js';

const MOST_LISTED = 60;
const MOST_DOUBTS = 10;

/** Says which columns are used, which are not, and which are in doubt. */
export function describeColumns(reading: Reading<ColumnRules>): string[] {
  const { headings, columns, spares = [] } = reading.layout;
  const used = [
    ...[...columns].map(([field, at]) => ({ at, use: field })),
    ...spares.map(({ field, at }) => ({ at, use: `${field} where there is no other` })),
  ].sort((one, other) => one.at - other.at);
  const unused = headings.cells.filter(
    (heading, at) => heading.trim() !== '' && !used.some((column) => column.at === at),
  );
  const uses = used.map(({ at, use }) => `${shown(headingAt(reading, at))} as ${use}`);
  // A doubt about which record a row means is never cut off.
  const doubts = reading.doubts.filter(({ column }, at) => column.role ?? at < MOST_DOUBTS);
  return [
    `Columns used: ${uses.join(', ')}.`,
    ...(unused.length > 0 ? [`Columns ignored: ${listed(unused)}.`] : []),
    ...doubts.map((doubt) => describeDoubt(reading, doubt)),
  ];
}

function describeDoubt(reading: Reading<ColumnRules>, doubt: Claim): string {
  const heading = headingAt(reading, doubt.found.at);
  const option = mapOption(heading, doubt.field);
  return `${shown(heading)} was not read: ${causeOf(reading, doubt)}. If it is ${doubt.field}, add ${option}.`;
}

function causeOf(reading: Reading<ColumnRules>, { field, ground }: Claim): string {
  const rival = reading.layout.columns.get(field);
  if (rival !== undefined) {
    return `${shown(headingAt(reading, rival))} has a better claim`;
  }
  if (ground === 'hosted') return `it seems to be about the ${reading.kind.host?.name}`;
  if (ground === 'misfit') return 'its values do not fit its heading';
  return 'its heading leaves doubt';
}

export function headingAt({ layout }: Reading<ColumnRules>, at: number): string {
  return layout.headings.cells[at]?.trim() ?? '';
}

export function listed(headings: string[]): string {
  const named = headings.map((heading) => heading.trim()).filter((heading) => heading !== '');
  const rest = named.length > MOST_LISTED ? ' and more' : '';
  return named.slice(0, MOST_LISTED).map(shown).join(', ') + rest;
}
