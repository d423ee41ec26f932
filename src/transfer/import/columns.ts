import type { Layout } from '../cells/fields.js';
import type { Row } from '../readers/table.js';

/** A column as it was understood, for a person to check. */
export interface ReadColumn {
  heading: string;
  /** Null if it is not read. */
  field: string | null;
  /** Its first value. */
  example: string | null;
}

const LONGEST_EXAMPLE = 60;

export function columnsAsRead({ headings, columns }: Layout, sample: Row[]): ReadColumn[] {
  const fields = new Map([...columns].map(([field, at]) => [at, field]));
  const body = sample.filter(({ line }) => line > headings.line);
  return headings.cells.flatMap((heading, at) => {
    if (heading.trim() === '') return [];
    const value = body.find(({ cells }) => cells[at]?.trim())?.cells[at]?.trim();
    const example = value?.slice(0, LONGEST_EXAMPLE) ?? null;
    return { heading: heading.trim(), field: fields.get(at) ?? null, example };
  });
}

/** Of a table that was not understood. Its headings are taken to be the first of its fullest rows. */
export function unreadColumns(opening: Row[], sample: Row[]): ReadColumn[] {
  const filled = ({ cells }: Row): number => cells.filter((cell) => cell.trim()).length;
  const [headings] = opening.toSorted((one, other) => filled(other) - filled(one));
  return headings ? columnsAsRead({ headings, columns: new Map() }, sample) : [];
}
