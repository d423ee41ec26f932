import { addProblem } from '../import/problems.js';
import type { Row } from '../readers/table.js';
import { addTo, skipRow, type Report } from '../import/report.js';
import type { Reading } from './assign-columns.js';
import { toSheetRow, type SheetRow } from './sheet-row.js';

export interface Outcome {
  isNew: boolean;
  /** The record, as a person would name it. */
  subject: string;
  changed: string[];
}

/** Some rows of a sheet. A step that throws a `RowRefusal` skips its row, so it throws first. */
export interface Batch {
  /** No more of its file follows. It may apply rows that an earlier batch read. */
  isLast?: boolean;
  read: <F extends string, T>(step: (row: SheetRow<F>) => T) => [T, SheetRow<F>][];
  apply: <F extends string, T>(
    rows: [T, SheetRow<F>][],
    step: (read: T, row: SheetRow<F>) => Outcome,
  ) => void;
}

export function batchOf(rows: Row[], reading: Reading, report: Report): Batch {
  return {
    read: (step) =>
      rows.flatMap((each) => {
        report.read++;
        try {
          const row = toSheetRow(each, reading);
          return [[step(row), row]];
        } catch (error) {
          skipRow(report, each.line, error);
          return [];
        }
      }),
    apply: (readRows, step) => {
      for (const [read, row] of readRows) {
        try {
          enter(report, row, step(read, row));
        } catch (error) {
          skipRow(report, row.line, error);
        }
      }
    },
  };
}

function enter(report: Report, { line, warnings }: SheetRow, outcome: Outcome): void {
  const { isNew, subject, changed } = outcome;
  for (const warning of warnings) addProblem(report.warnings, warning);
  if (!isNew && changed.length === 0) return;
  report[isNew ? 'created' : 'updated']++;
  const message = isNew ? `Create ${subject}` : `Update ${subject}: ${changed.join(', ')}`;
  addTo(report.changes, { line, message });
}
