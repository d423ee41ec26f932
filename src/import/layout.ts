import type { Layout } from './cells/fields.js';
import { folded } from './cells/words.js';
import type { Row } from './readers/table.js';
import { FileRefusal, shown } from './refusal.js';

/** Each field's usual headings, separated by commas, the most telling first. */
export type Headings<F extends string = string> = Record<F, string>;

/** `--map`: from a heading's key to the key of the field that it stands for. */
export type Mapping = Map<string, string>;

/** Equal for "Income (£)", "income" and " INCOME* ". "Income (£000)" stays apart. */
export function headingKey(heading: string): string {
  return folded(
    heading
      .replace(/charity ?#/i, 'charity no')
      .replace(/\((?:s|gbp|y\/n|yes\/no|optional|required|[dmy/-]{8,})\)/gi, ''),
  );
}

export function keysOf(list: string): string[] {
  return list.split(',').map(headingKey);
}

/** The column of each field. A mapped column wins; then the one with the most telling heading. */
export function layoutOf(row: Row, headings: Headings, mapping: Mapping = new Map()): Layout {
  const keys = row.cells.map(headingKey);
  const columns = new Map<string, number>();
  for (const [field, list] of Object.entries(headings)) {
    const usual = keysOf(list);
    const ranks = keys.map((key) => {
      const target = mapping.get(key);
      if (target !== undefined) return usual.includes(target) ? -1 : Infinity;
      return usual.includes(key) ? usual.indexOf(key) : Infinity;
    });
    const best = ranks.reduce((least, rank) => Math.min(least, rank), Infinity);
    if (best < Infinity) columns.set(field, ranks.indexOf(best));
  }
  return { headings: row, columns };
}

/** Refuses a layout in which a second column has as good a claim to a field as the first. */
export function requireDistinctColumns(layout: Layout, mapping: Mapping = new Map()): void {
  const { cells, line } = layout.headings;
  const claims = cells
    .map(headingKey)
    .map((key) => (mapping.has(key) ? `=${mapping.get(key)}` : key));
  for (const [field, at] of layout.columns) {
    const other = claims.lastIndexOf(claims[at] ?? '');
    if (other === at) continue;
    throw new FileRefusal(
      `Columns ${at + 1} and ${other + 1} (${shown(cells[other] ?? '')}) could both be ${field}. Rename one.`,
      line,
      cells[at],
    );
  }
}
