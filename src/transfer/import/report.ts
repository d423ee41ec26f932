import type { ReadColumn } from './columns.js';
import { addProblem, MOST_LISTED, noProblems, type Problems } from './problems.js';
import { FileRefusal, RowRefusal, SizeRefusal } from './refusal.js';

/** The first hundred of something, and how many there were. */
export interface Sample<T> {
  first: T[];
  count: number;
}

export interface Change {
  /** Null for a change that a row's absence caused. */
  line: number | null;
  message: string;
}

/** What became of one file. Rows that are not created, updated or skipped are unchanged. */
export interface Report {
  file: string;
  format: string | null;
  isRefused: boolean;
  /** It was refused for its size. */
  isTooLarge?: boolean;
  isPassedOver: boolean;
  /** Its columns, and the fields that `--map` can give them. Both outlast a refusal. */
  columns?: ReadColumn[];
  fields?: readonly string[];
  read: number;
  created: number;
  updated: number;
  skipped: number;
  /** Records removed or closed because a row is missing. */
  removed: number;
  /** A format's own counts, for `--json`. */
  counts?: Record<string, number>;
  /** Its sums of money, for `--json`. */
  sums?: Record<string, string>;
  /** Why rows were skipped, or the file refused. */
  errors: Problems;
  /** What was left out of rows that were taken. */
  warnings: Problems;
  changes: Sample<Change>;
  notes: string[];
}

export function newReport(file: string): Report {
  return {
    file,
    format: null,
    isRefused: false,
    isPassedOver: false,
    read: 0,
    created: 0,
    updated: 0,
    skipped: 0,
    removed: 0,
    errors: noProblems(),
    warnings: noProblems(),
    changes: { first: [], count: 0 },
    notes: [],
  };
}

export function addTo<T>(sample: Sample<T>, item: T): void {
  if (sample.first.length < MOST_LISTED) sample.first.push(item);
  sample.count++;
}

/** Records a `RowRefusal`, and throws anything else again. */
export function skipRow(report: Report, line: number, error: unknown): void {
  if (!(error instanceof RowRefusal)) throw error;
  report.skipped++;
  const { column, message, value, detail } = error;
  addProblem(report.errors, { line, column, message, value, detail });
}

/** Records a `FileRefusal` in place of all that was counted, and throws anything else again. */
export function refuseFile(report: Report, error: unknown): void {
  if (!(error instanceof FileRefusal)) throw error;
  Object.assign(report, newReport(report.file), {
    format: report.format,
    isRefused: true,
    isTooLarge: error instanceof SizeRefusal,
    counts: undefined,
    sums: undefined,
  });
  addProblem(report.errors, { line: error.line, column: error.column, message: error.message });
}

export function passOver(report: Report, note: string): void {
  report.isPassedOver = true;
  report.notes.push(note);
}

export function unchangedIn({ read, created, updated, skipped }: Report): number {
  return read - created - updated - skipped;
}
