import { inFigures, LIMITS } from '../import/limits.js';
import { FileRefusal } from '../import/refusal.js';

export interface Row {
  /** Where the row starts in its file, from 1. */
  line: number;
  cells: string[];
  /** Why the row could not be split into cells. */
  fault?: string;
}

/** A text file, a file in a zip, or one sheet of a workbook. */
export interface Table {
  name: string;
  bytes: number;
  /** What parts its cells, if it is delimited text. */
  delimiter?: string;
  /** What a person should know about how it is read. */
  notes: string[];
  /** Reads it from the start, headings included, a batch of rows at a time. */
  rows: (onBytes?: (count: number) => void) => AsyncIterable<Row[]> | Iterable<Row[]>;
}

export function isEmpty({ cells, fault }: Row): boolean {
  return fault === undefined && cells.every((cell) => cell.trim() === '');
}

export function rowTooLong(line: number): FileRefusal {
  return new FileRefusal(
    `This row passes the limit of ${inFigures(LIMITS.rowLength)} characters. Look for a quote that is never closed.`,
    line,
  );
}

/** The row, once it is known to be within the limits. */
export function withinLimits(row: Row): Row {
  let length = row.cells.length;
  for (const cell of row.cells) {
    length += cell.length;
    if (cell.length <= LIMITS.fieldLength) continue;
    throw new FileRefusal(
      `Field ${row.cells.indexOf(cell) + 1} of this row passes the limit of ${inFigures(LIMITS.fieldLength)} characters.`,
      row.line,
    );
  }
  if (length > LIMITS.rowLength) throw rowTooLong(row.line);
  return row;
}
