import { FileRefusal } from '../../transfer/import/refusal.js';
import { findTables } from '../../transfer/readers/open-tables.js';
import { pace, pacedRows } from '../../transfer/readers/pace.js';
import { isEmpty, type Row, type Table } from '../../transfer/readers/table.js';
import { isOn } from '../../transfer/sheets/assign-columns.js';
import { readColumns } from '../../transfer/sheets/recognise-sheet.js';
import type { SheetKind } from '../../transfer/sheets/sheet-kind.js';
import {
  MOST_LIST_BYTES,
  MOST_LIST_ROWS,
  TOO_LARGE,
  type ClueColumns,
  type ListSheet,
} from './list-sheet.js';
import { CLUE_FIELDS, readClueSheet } from './sheets/clue-sheet.js';

const FILE = 'list';
/** A workbook's XML is several times its text. */
const MOST_UNPACKED_BYTES = 5 * MOST_LIST_BYTES;
const MOST_COLUMNS = 100;
const MOST_SHEETS = 30;
/** A title and headings are not held against a list. */
const SPARE_ROWS = 30;
const SAMPLED_ROWS = 200;
const PIECE_CHARACTERS = 64 * 1024;

/** What a whole file may still hold. */
interface Room {
  rows: number;
  characters: number;
}

/** The file's `ListSheet`s as JSON, in pieces that are each quick to make. */
export async function listAsJson(
  content: Buffer,
  kind: SheetKind,
  signal: AbortSignal,
): Promise<string[]> {
  const limits = { mostUnpackedBytes: MOST_UNPACKED_BYTES, signal };
  const tables = await findTables({ name: FILE, content }, limits);
  if (tables.length > MOST_SHEETS) {
    throw new FileRefusal(`This has over ${MOST_SHEETS} sheets. Save the list by itself.`);
  }
  const room = { rows: MOST_LIST_ROWS + SPARE_ROWS, characters: 2 * MOST_LIST_BYTES };
  const pieces: string[] = [];
  let piece = '';
  for (const [place, { name, open }] of tables.entries()) {
    const table = await open();
    const all = await rowsWithin(table, room);
    const { rows, ...layout } = await understand(
      { ...table, rows: () => pacedRows([all], signal) },
      all,
      kind,
    );
    const head = JSON.stringify({ name: name.slice(FILE.length + 1), ...layout });
    piece += `${place === 0 ? '[' : ','}${head.slice(0, -1)},"rows":[`;
    for (const [at, cells] of rows.entries()) {
      piece += (at === 0 ? '' : ',') + JSON.stringify(cells);
      if (piece.length < PIECE_CHARACTERS) continue;
      pieces.push(piece);
      piece = '';
      await pace(signal);
    }
    piece += ']}';
  }
  return [...pieces, `${piece}]`];
}

/** Without the empty rows at its end, of which a spreadsheet may save thousands. */
async function rowsWithin(table: Table, room: Room): Promise<Row[]> {
  const rows: Row[] = [];
  let empties = 0;
  for await (const batch of table.rows()) {
    for (const row of batch) {
      if (row.fault) throw new FileRefusal(row.fault, row.line);
      if (isEmpty(row)) {
        empties++;
        continue;
      }
      const cells = row.cells.slice(0, row.cells.findLastIndex((cell) => cell !== '') + 1);
      if (cells.length > MOST_COLUMNS) {
        const message = `A list may have ${MOST_COLUMNS} columns. Take out those that are not needed.`;
        throw new FileRefusal(message, row.line);
      }
      room.rows -= empties + 1;
      room.characters -= cells.reduce((sum, { length }) => sum + length + 1, 0);
      if (room.rows < 0 || room.characters < 0) throw new FileRefusal(TOO_LARGE);
      for (; empties > 0; empties--) rows.push({ line: row.line - empties, cells: [] });
      rows.push({ line: row.line, cells });
    }
  }
  if (rows.length === 0) throw new FileRefusal('There is nothing in this.');
  return rows;
}

/** As the command reads it, unless that would refuse it. */
async function understand(
  table: Table,
  all: Row[],
  kind: SheetKind,
): Promise<Omit<ListSheet, 'name'>> {
  try {
    const sheet = await readClueSheet(table, kind, new Map());
    const rows: string[][] = [];
    for await (const { cells } of sheet.rows()) rows.push(cells);
    const headingsAt = all.findIndex(({ line }) => line === sheet.headings?.line);
    return { rows, headingsAt, columns: clueColumns([...sheet.columns]) };
  } catch (error) {
    if (!(error instanceof FileRefusal)) throw error;
    return { rows: all.map(({ cells }) => cells), ...guess(all.slice(0, SAMPLED_ROWS), kind) };
  }
}

/** A person confirms this, so columns in doubt are good enough. A wrong "no headings" loses no row. */
function guess(sample: Row[], kind: SheetKind): Pick<ListSheet, 'headingsAt' | 'columns'> {
  const length = Math.max(...sample.map(({ cells }) => cells.length));
  const blank = { line: 0, cells: Array.from({ length }, (_, at) => `Column ${at}`) };
  const headed = readColumns(kind, sample[0] ?? blank, sample, new Map());
  const hasHeadings = headed.taken.some((claim) => isOn(claim, 'usual'));
  const { taken, doubts } = hasHeadings ? headed : readColumns(kind, blank, sample, new Map());
  // The best claim comes last, and wins.
  const claims = [...taken, ...doubts].reverse();
  const columns = clueColumns(claims.map(({ field, found }) => [field, found.at]));
  return { headingsAt: hasHeadings ? 0 : -1, columns: { name: 0, ...columns } };
}

function clueColumns(columns: [field: string, at: number][]): ClueColumns {
  return Object.fromEntries(columns.filter(([field]) => CLUE_FIELDS.includes(field)));
}
