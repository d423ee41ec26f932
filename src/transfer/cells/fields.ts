import { stripVTControlCharacters } from 'node:util';
import { refused, type Checked } from '../../editing/rules/checked.js';
import type { Problem } from '../import/problems.js';
import type { Row } from '../readers/table.js';
import { RowRefusal } from '../import/refusal.js';
import { isPlaceholder, isSpreadsheetError } from './words.js';

export type CellReader<T> = (typed: string) => Checked<T | null>;

/** Where a file has each field. */
export interface Layout {
  headings: Row;
  columns: Map<string, number>;
}

const NOTHING = { value: null };

/**
 * One row, read by field. A value that cannot be taken throws a `RowRefusal`, unless `lenient`.
 * It is a class because an import makes over a million, and closures for each cost more than parsing.
 */
export class Fields<F extends string = string> {
  /** What was left out or assumed. It is reported only if the row is taken. */
  readonly warnings: Problem[] = [];

  constructor(
    private readonly row: Row,
    private readonly layout: Layout,
    /** Takes "None" as a value like any other, and not as a placeholder. */
    private readonly isLiteral = false,
  ) {}

  get line(): number {
    return this.row.line;
  }

  has(field: F): boolean {
    return this.layout.columns.has(field);
  }

  /** The trimmed cell; empty when the file has no such column. */
  text(field: F): string {
    const at = this.layout.columns.get(field);
    const cell = at === undefined ? '' : (this.row.cells[at] ?? '');
    // Fixed-width exports pad with NUL, and text copied from a terminal brings its colours.
    const isClean = !cell.includes('\0') && (this.isLiteral || !cell.includes('\x1b'));
    return (isClean ? cell : stripVTControlCharacters(cell.replaceAll('\0', ''))).trim();
  }

  optional<T>(field: F, read: CellReader<T>): T | null {
    const checked = this.check(field, read);
    if (checked.problem) throw this.refusal(field, checked.problem.message);
    return checked.value;
  }

  required<T>(field: F, read: CellReader<T>): T {
    const checked = this.check(field, read, true);
    if (checked.problem) throw this.refusal(field, checked.problem.message);
    if (checked.value === null) throw this.refusal(field, 'This is empty, and the row needs it.');
    return checked.value;
  }

  /** For a value that is not worth the row: a bad one is left out, with a warning. */
  lenient<T>(field: F, read: CellReader<T>): T | null {
    const checked = this.check(field, read);
    if (!checked.problem) return checked.value;
    this.warn(field, `This value was left out. ${checked.problem.message}`);
    return null;
  }

  warn(field: F, message: string, isRepeat = false): void {
    this.warnings.push({
      line: this.line,
      column: this.heading(field),
      message,
      value: this.text(field),
      ...(isRepeat && { isRepeat }),
    });
  }

  refusal(field: F, message: string): RowRefusal {
    return new RowRefusal(message, this.heading(field), this.text(field));
  }

  heading(field: F): string | null {
    return this.layout.headings.cells[this.layout.columns.get(field) ?? -1]?.trim() ?? null;
  }

  private check<T>(field: F, read: CellReader<T>, isRequired = false): Checked<T | null> {
    const typed = this.text(field);
    if (typed === '') return NOTHING;
    if (this.isLiteral) return read(typed);
    if (!isRequired && isPlaceholder(typed)) return NOTHING;
    if (isSpreadsheetError(typed)) return refused('INVALID', `The cell holds the error ${typed}.`);
    return read(typed);
  }
}
