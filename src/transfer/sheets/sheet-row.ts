import { entityOfNodeId } from '../../graph/schema/node.js';
import { unguardFormula } from '../formula-guard.js';
import { LONGEST, optionalText } from '../../editing/rules/text.js';
import { Fields, type CellReader, type Layout } from '../cells/fields.js';
import { readName, readProse } from '../cells/words.js';
import type { Row } from '../readers/table.js';
import { RowRefusal } from '../import/refusal.js';
import type { Reading } from './assign-columns.js';

export const TOTAL = /^\s*(?:grand |sub-?)?totals?:?\s*$/i;

export class SheetRow<F extends string = string> extends Fields<F> {
  /** Reads a name, a title or a role. */
  readonly name: CellReader<string>;

  constructor(
    row: Row,
    layout: Layout,
    /** It comes from this product's export, so its text is taken exactly as it stands. */
    readonly isExported: boolean,
  ) {
    super(row, layout, isExported);
    this.name = isExported ? (typed) => optionalText(typed, 'This', LONGEST.name) : readName;
  }

  prose(field: F, label: string): string | null {
    return this.optional(field, (typed) =>
      this.isExported ? optionalText(typed, label, LONGEST.prose) : readProse(typed, label),
    );
  }
}

/** Refuses a row that is no record, or whose cells cannot be trusted to be under their headings. */
export function toSheetRow({ line, cells, fault }: Row, { kind, layout }: Reading): SheetRow {
  if (fault !== undefined) throw new RowRefusal(fault);
  const headings = layout.headings.cells;
  const last = cells.findLastIndex((cell) => cell.trim() !== '');
  if (cells.length > headings.length && !headings[last]?.trim()) {
    throw new RowRefusal(
      `The row has ${cells.length} fields, and the headings ${headings.length}. Put quotes round a value that holds the separator.`,
    );
  }
  const isExported =
    kind.isLiteral === true ||
    entityOfNodeId(cells[layout.columns.get('recordId') ?? -1] ?? '') !== undefined;
  if (!isExported && TOTAL.test(cells.find((cell) => cell.trim() !== '') ?? '')) {
    throw new RowRefusal('This is a row of totals.');
  }
  const row = { line, cells: cells.map(unguardFormula) };
  return new SheetRow(kind.prepareRow?.(row, layout) ?? row, layout, isExported);
}
