import type { Checked } from '../../rules/checked.js';
import type { Row } from '../readers/table.js';
import { RowRefusal } from '../refusal.js';
import type { Problem } from '../report.js';
import { isPlaceholder, isSpreadsheetError } from './words.js';

export type CellReader<T> = (typed: string) => Checked<T | null>;

/** Where a file has each field. */
export interface Layout {
  headings: Row;
  columns: Map<string, number>;
}

/** One row, read by field. A value that cannot be taken throws a `RowRefusal`, unless `lenient`. */
export interface Fields<F extends string = string> {
  line: number;
  /** What was left out or assumed. It is reported only if the row is taken. */
  warnings: Problem[];
  /** The trimmed cell; empty when the file has no such column. */
  text: (field: F) => string;
  optional: <T>(field: F, read: CellReader<T>) => T | null;
  required: <T>(field: F, read: CellReader<T>) => T;
  /** For a value that is not worth the row: a bad one is left out, with a warning. */
  lenient: <T>(field: F, read: CellReader<T>) => T | null;
  warn: (field: F, message: string) => void;
  refusal: (field: F, message: string) => RowRefusal;
}

/** With `isLiteral`, "None" is a value like any other and not a placeholder. */
export function fieldsOf(row: Row, layout: Layout, isLiteral = false): Fields {
  const warnings: Problem[] = [];
  const columnOf = (field: string): string | null =>
    layout.headings.cells[layout.columns.get(field) ?? -1]?.trim() ?? null;
  const refusal = (field: string, message: string): RowRefusal =>
    new RowRefusal(message, columnOf(field));
  const warn = (field: string, message: string): void =>
    void warnings.push({ line: row.line, column: columnOf(field), message });

  function text(field: string): string {
    const at = layout.columns.get(field);
    const cell = at === undefined ? '' : (row.cells[at] ?? '');
    // Fixed-width exports pad with NUL, which PostgreSQL cannot store.
    return (cell.includes('\0') ? cell.replaceAll('\0', '') : cell).trim();
  }

  function check<T>(field: string, read: CellReader<T>, isRequired = false): Checked<T | null> {
    const typed = text(field);
    if (typed === '') return { value: null };
    if (isLiteral) return read(typed);
    if (!isRequired && isPlaceholder(typed)) return { value: null };
    if (!isSpreadsheetError(typed)) return read(typed);
    return { problem: { code: 'INVALID', message: `The cell holds the error ${typed}.` } };
  }

  function strictly<T>(field: string, checked: Checked<T>): T {
    if (checked.problem) throw refusal(field, checked.problem.message);
    return checked.value;
  }

  return {
    line: row.line,
    warnings,
    text,
    warn,
    refusal,
    optional: (field, read) => strictly(field, check(field, read)),
    required: (field, read) => {
      const value = strictly(field, check(field, read, true));
      if (value === null) throw refusal(field, 'This is empty, and the row needs it.');
      return value;
    },
    lenient: (field, read) => {
      const checked = check(field, read);
      if (!checked.problem) return checked.value;
      // The value is not repeated: people put their home address where a website belongs.
      warn(field, `This value was left out. ${checked.problem.message}`);
      return null;
    },
  };
}
