import { Fields } from '../../../transfer/cells/fields.js';
import { isPlaceholder, isSpreadsheetError } from '../../../transfer/cells/words.js';
import { unguardFormula } from '../../../transfer/formula-guard.js';
import { FileRefusal, shown, UsageError } from '../../../transfer/import/refusal.js';
import { isEmpty, type Row, type Table } from '../../../transfer/readers/table.js';
import { isOn, type Reading } from '../../../transfer/sheets/assign-columns.js';
import { readByName } from '../../../transfer/sheets/by-name.js';
import { isAnothers } from '../../../transfer/sheets/claims.js';
import { describeColumns, headingAt, listed } from '../../../transfer/sheets/describe-columns.js';
import { hasAny } from '../../../transfer/sheets/heading-words.js';
import { mapOption, mappedColumns, type Mapping } from '../../../transfer/sheets/mapping.js';
import { readColumns, type FullReading } from '../../../transfer/sheets/recognise-sheet.js';
import type { ColumnRules, SheetKind } from '../../../transfer/sheets/sheet-kind.js';
import { readRegulator } from '../../charity/sheets/read-regulator.js';
import type { Clue } from '../clues.js';

export const CLUE_FIELDS = ['name', 'postcode', 'website', 'regulator'];

/** A table, as a list of clues. */
export interface ClueSheet {
  /** Unset for a plain list of names. */
  headings?: Row;
  /** The place of each field. */
  columns: Map<string, number>;
  /** How many cells its widest row has. */
  width: number;
  /** How many of its rows have a clue. */
  size: number;
  /** What a person should know about how it is read. */
  notes: string[];
  /** Every row, the headings and what is above them too. */
  rows: () => AsyncIterable<Row>;
  clueOf: (row: Row) => Clue | undefined;
}

/** The headings are among the first of these rows, and the rest help to tell what a column holds. */
const OPENING_ROWS = 30;
const SAMPLED_ROWS = 230;
/** In a single column a title looks like a name, so few may stand above the heading. */
const TITLE_ROWS = 3;
const TOTAL = /^(?:grand |sub-?)?totals?:?$/i;

/**
 * Finds the columns as `import` does for this `kind` of sheet. It reads the whole table once, so
 * that a fault is met before any row is matched.
 */
export async function readClueSheet(
  table: Table,
  kind: SheetKind,
  mapping: Mapping,
): Promise<ClueSheet> {
  const sample: Row[] = [];
  for await (const row of rowsOf(table)) {
    if (!isEmpty(row) && sample.push(row) === SAMPLED_ROWS) break;
  }
  if (sample.length === 0) throw new FileRefusal('The file is empty.');
  const isOneColumn = sample.filter((row) => widthOf(row) === 1).length * 2 >= sample.length;
  const reading = findHeadings(sample, kind, mapping, isOneColumn);
  if (!reading && !isOneColumn) throw noNames(sample, kind, mapping);

  const headings = reading?.layout.headings;
  const stray = [...mapping].find(
    (pair) => !mappedColumns(headings?.cells ?? [], new Map([pair])).size,
  );
  if (stray)
    throw new UsageError(`--map names a heading that the sheet lacks: ${shown(stray[0])}.`);

  // In a list that someone typed, a comma is part of a name.
  const isTyped = isOneColumn && (headings?.cells.length ?? 1) === 1;
  const rows = (): AsyncIterable<Row> => rowsOf(table, isTyped ? table.delimiter : undefined);
  const layout = reading?.layout ?? {
    headings: { line: 0, cells: [] },
    columns: new Map([['name', Math.min(...sample.map(firstFilled))]]),
  };
  const clueOf = (row: Row): Clue | undefined =>
    row.line > layout.headings.line ? clueIn(new Fields(row, layout)) : undefined;

  let [width, size] = [0, 0];
  for await (const row of rows()) {
    width = Math.max(width, row.cells.length);
    if (clueOf(row)) size++;
  }
  const notes = reading ? describeClues(reading) : ['It has no heading, so each row is a name.'];
  const { columns } = layout;
  return { headings, columns, width, size, notes: [...table.notes, ...notes], rows, clueOf };
}

async function* rowsOf(table: Table, joiner?: string): AsyncGenerator<Row> {
  for await (const rows of table.rows()) {
    for (const row of rows) {
      if (row.fault) throw new FileRefusal(row.fault, row.line);
      if (joiner === undefined) yield row;
      // The reader has dropped the space that follows a comma in words, and not in a number.
      else yield { ...row, cells: [row.cells.reduce((text, cell) => rejoin(text, joiner, cell))] };
    }
  }
}

function rejoin(text: string, joiner: string, cell: string): string {
  if (cell === '') return text;
  return text + joiner + (/\d$/.test(text) && /^\d/.test(cell) ? '' : ' ') + cell;
}

function widthOf({ cells }: Row): number {
  return cells.filter((cell) => cell.trim() !== '').length;
}

function firstFilled({ cells }: Row): number {
  return cells.findIndex((cell) => cell.trim() !== '');
}

/** Of the rows that give a column of names, the one that explains the most columns. */
function findHeadings(
  sample: Row[],
  kind: SheetKind,
  mapping: Mapping,
  isOneColumn: boolean,
): Reading<ColumnRules> | undefined {
  const opening = isOneColumn
    ? sample.slice(0, TITLE_ROWS + 1)
    : sample.slice(0, OPENING_ROWS).filter((row) => widthOf(row) > 1);
  const readings = opening.flatMap((row, place) => {
    const plain = readColumns(kind, row, sample, mapping);
    const names = plain.taken.find(({ field }) => field === 'name');
    if (names)
      return place === 0 || isOn(names, 'mapped', 'usual') || plain.taken.length > 1 ? plain : [];
    if (place > 0) return [];
    // Nothing is saved here, so a heading such as "Typed name" is enough, if it is the only one.
    const [sole, ...others] = plain.found.filter(
      ({ words, target }) =>
        !target && words.length <= 2 && hasAny(words, 'name names') && !isAnothers(words),
    );
    if (sole && others.length === 0)
      return readColumns(
        kind,
        row,
        sample,
        new Map([...mapping, [headingAt(plain, sole.at), 'name']]),
      );
    const body = sample.filter(({ line }) => line > row.line);
    return readByName(kind, row, plain.found, body) ?? [];
  });
  const weight = ({ taken }: Reading<ColumnRules>): number =>
    taken.length + 100 * taken.filter((claim) => isOn(claim, 'mapped', 'usual')).length;
  return readings.sort((one, other) => weight(other) - weight(one))[0];
}

function noNames(sample: Row[], kind: SheetKind, mapping: Mapping): FileRefusal {
  const row = sample.find((each) => widthOf(each) > 1) as Row;
  const reading: FullReading = readColumns(kind, row, sample, mapping);
  const guess = reading.doubts.find(({ field }) => field === 'name');
  const option = mapOption(guess ? headingAt(reading, guess.found.at) : 'Heading', 'name');
  return new FileRefusal(
    `No column surely gives the names. The headings are ${listed(row.cells)}. Name the column with ${option}, or add a row of headings.`,
    row.line,
  );
}

/** What `import` would say, of the clues' columns alone. The others are kept, and not ignored. */
function describeClues(reading: Reading<ColumnRules>): string[] {
  const { headings, columns } = reading.layout;
  const isClue = (field: string): boolean => CLUE_FIELDS.includes(field);
  return describeColumns({
    ...reading,
    layout: { headings, columns: new Map([...columns].filter(([field]) => isClue(field))) },
    doubts: reading.doubts.filter(({ field }) => isClue(field)),
  }).filter((note) => !note.startsWith('Columns ignored'));
}

function clueIn(fields: Fields): Clue | undefined {
  const name = unguardFormula(fields.text('name'));
  if (isPlaceholder(name) || isSpreadsheetError(name) || TOTAL.test(name)) return undefined;
  return {
    name,
    postcode: fields.text('postcode'),
    website: fields.text('website'),
    regulator: fields.lenient('regulator', readRegulator),
  };
}
