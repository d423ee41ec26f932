import { entityOfNodeId } from '../../graph/schema/node.js';
import { unguardFormula } from '../../rules/formula-guard.js';
import { LONGEST, optionalText } from '../../rules/text.js';
import { fieldsOf, type CellReader, type Fields, type Layout } from '../cells/fields.js';
import { readName, readProse } from '../cells/words.js';
import type { Row } from '../readers/table.js';
import { RowRefusal } from '../refusal.js';
import { addTo, skipRow, type Report } from '../report.js';

export interface SheetRow<F extends string = string> extends Fields<F> {
  /** It comes from this product's export, so its text is taken exactly as it stands. */
  isExported: boolean;
  has: (field: F) => boolean;
  name: CellReader<string>;
  prose: (label: string) => CellReader<string>;
}

export interface Outcome {
  isNew: boolean;
  /** The record, as a person would name it. */
  subject: string;
  changed: string[];
}

/** Some rows of a sheet. A step that throws a `RowRefusal` skips its row, so it throws first. */
export interface Batch {
  read: <F extends string, T>(step: (row: SheetRow<F>) => T) => [T, SheetRow<F>][];
  apply: <F extends string, T>(
    rows: [T, SheetRow<F>][],
    step: (read: T, row: SheetRow<F>) => Outcome,
  ) => void;
}

const TOTAL = /^\s*(?:grand |sub-?)?totals?:?\s*$/i;

export function batchOf(rows: Row[], layout: Layout, report: Report): Batch {
  return {
    read: (step) =>
      rows.flatMap((each) => {
        report.read++;
        try {
          const row = toSheetRow(each, layout);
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

function enter(report: Report, { line, warnings }: Fields<never>, outcome: Outcome): void {
  const { isNew, subject, changed } = outcome;
  for (const warning of warnings) addTo(report.warnings, warning);
  if (!isNew && changed.length === 0) return;
  report[isNew ? 'created' : 'updated']++;
  const message = isNew ? `Create ${subject}` : `Update ${subject}: ${changed.join(', ')}`;
  addTo(report.changes, { line, message });
}

function toSheetRow({ line, cells, fault }: Row, layout: Layout): SheetRow {
  if (fault !== undefined) throw new RowRefusal(fault);
  const headings = layout.headings.cells;
  const last = cells.findLastIndex((cell) => cell.trim() !== '');
  if (cells.length > headings.length && !headings[last]?.trim()) {
    throw new RowRefusal(
      `The row has ${cells.length} fields, and the headings ${headings.length}. Put quotes round a value that holds the separator.`,
    );
  }
  const recordId = cells[layout.columns.get('recordId') ?? -1] ?? '';
  const isExported = recordId.includes('_') && entityOfNodeId(recordId) !== undefined;
  if (!isExported && TOTAL.test(cells.find((cell) => cell.trim() !== '') ?? '')) {
    throw new RowRefusal('This is a row of totals.');
  }
  return {
    ...fieldsOf({ line, cells: cells.map(unguardFormula) }, layout, isExported),
    isExported,
    has: (field) => layout.columns.has(field),
    name: isExported ? (typed) => optionalText(typed, 'This', LONGEST.name) : readName,
    prose: (label) => (typed) =>
      isExported ? optionalText(typed, label, LONGEST.prose) : readProse(typed, label),
  };
}
