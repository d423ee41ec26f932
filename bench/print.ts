import type { Throughput } from './measures/turns.js';

export const round = (value: number, digits = 0): number => Number(value.toFixed(digits));

export function printTable<T>(
  title: string,
  rows: Record<string, T>,
  columns: (row: T) => object,
): void {
  console.log(`\n${title}`);
  console.table(
    Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, columns(row)])),
  );
}

export function printTimes<T extends { p50: number; p95: number }>(
  title: string,
  rows: Record<string, T>,
): Record<string, T> {
  printTable(title, rows, ({ p50, p95 }) => ({ 'p50 ms': round(p50, 2), 'p95 ms': round(p95, 2) }));
  return rows;
}

/** Gives each contender's requests a second. */
export function printRace(
  title: string,
  results: Record<string, Throughput>,
): Record<string, number> {
  printTable(title, results, (row) => ({
    'requests/s': round(row.perSecond),
    rounds: row.range.map((each) => round(each)).join(' to '),
    'p50 ms': round(row.p50, 1),
    'p99 ms': round(row.p99, 1),
    statements: round(row.statements, 1),
    ...(row.peakMegabytes && { 'peak MB': row.peakMegabytes }),
  }));
  return Object.fromEntries(
    Object.entries(results).map(([contender, { perSecond }]) => [contender, round(perSecond, 1)]),
  );
}

/** Prints every column of each row. */
export function printFigures<T extends object>(
  title: string,
  rows: Record<string, T>,
): Record<string, T> {
  const shown = (value: unknown): unknown => (typeof value === 'number' ? round(value, 1) : value);
  printTable(title, rows, (row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, shown(value)])),
  );
  return rows;
}
