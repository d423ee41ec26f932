import type { Layout } from '../cells/fields.js';
import { folded } from '../cells/words.js';
import type { Row } from '../readers/table.js';
import { FileRefusal, shown } from './refusal.js';

/** Each field's usual headings, separated by commas, the most telling first. */
export type Headings<F extends string = string> = Record<F, string>;

/** Equal for "Income (£)", "income" and " INCOME* ". "Income (£000)" stays apart. */
export function headingKey(heading: string): string {
  return folded(
    heading
      .replace(/charity ?#/i, 'charity no')
      .replace(/\((?:s|gbp|y\/n|yes\/no|optional|required|[dmy/-]{8,})\)/gi, ''),
  );
}

// Only the code's own lists come here, so there are few.
const listKeys = new Map<string, string[]>();

export function keysOf(list: string): string[] {
  const keys = listKeys.get(list) ?? list.split(',').map(headingKey);
  listKeys.set(list, keys);
  return keys;
}

/** The column of each field of a register's file: the one with the most telling heading. */
export function layoutOf(row: Row, headings: Headings): Layout {
  const keys = row.cells.map(headingKey);
  const columns = new Map<string, number>();
  for (const [field, list] of Object.entries(headings)) {
    const key = keysOf(list).find((usual) => keys.includes(usual));
    if (key !== undefined) columns.set(field, keys.indexOf(key));
  }
  return { headings: row, columns };
}

/** Refuses a layout in which a second column has the heading of one that is used. */
export function requireDistinctColumns({ headings, columns }: Layout): void {
  const keys = headings.cells.map(headingKey);
  for (const [field, at] of columns) {
    const other = keys.lastIndexOf(keys[at] ?? '');
    if (other !== at) throw twinColumns(headings, field, [at, other], 'Rename one.');
  }
}

export function twinColumns(
  { cells, line }: Row,
  field: string,
  [at, other]: [number, number],
  advice: string,
): FileRefusal {
  return new FileRefusal(
    `Columns ${at + 1} and ${other + 1} (${shown(cells[other] ?? '')}) could both be ${field}. ${advice}`,
    line,
    cells[at],
  );
}
