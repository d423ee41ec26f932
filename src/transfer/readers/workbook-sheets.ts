import { inFigures, LIMITS } from '../import/limits.js';
import { FileRefusal, shown } from '../import/refusal.js';
import { requireSize, totalBytes, type ReadLimits, type Source } from './sources.js';
import { withinLimits, type Row, type Table } from './table.js';

/** A sheet of a workbook, XLSX or ODS, that holds anything. */
export type Sheet = Pick<Table, 'name' | 'rows'>;

/** Gathers a workbook's rows as they are parsed, and refuses it as soon as it passes a limit. */
export interface Workbook {
  /** `cells` end at the last value. ODS writes a row once, however many `times` it is repeated. */
  addRow: (row: Row, times?: number) => void;
  endSheet: (name: string) => void;
  sheets: Sheet[];
}

interface Run extends Row {
  times: number;
}

const BYTES_OF_A_CELL = 10;
const BATCH_CELLS = 2000;

/** `parts` are the files in its zip. */
export function newWorkbook(
  parts: Source[],
  { mostUnpackedBytes = Infinity }: ReadLimits,
): Workbook {
  const mostBytes = Math.min(LIMITS.workbookBytes, mostUnpackedBytes);
  const mostCells = Math.min(LIMITS.workbookCells, Math.floor(mostBytes / BYTES_OF_A_CELL));
  requireSize(totalBytes(parts.filter(({ name }) => /\.(?:xml|rels)$/.test(name))), mostBytes);
  const sheets: Sheet[] = [];
  let [earlierCells, characters] = [0, 0];
  let sheet = { runs: [] as Run[], width: 0, cells: 0 };
  return {
    sheets,
    addRow({ line, cells }, times = 1) {
      if (cells.length === 0) return;
      sheet.width = Math.max(sheet.width, cells.length);
      sheet.cells = sheet.width * (line + times - 1);
      requireCells(earlierCells + sheet.cells, mostCells);
      sheet.runs.push({ ...withinLimits({ line, cells }), times });
      characters += times * cells.reduce((sum, { length }) => sum + length, 0);
      requireSize(characters, mostBytes);
    },
    endSheet(name) {
      const { runs, width, cells } = sheet;
      if (runs.length > 0) sheets.push({ name, rows: () => spellOut(runs, width) });
      if (sheets.length > LIMITS.filesInZip) {
        throw new FileRefusal(
          `The workbook passes the limit of ${inFigures(LIMITS.filesInZip)} sheets.`,
        );
      }
      earlierCells += cells;
      sheet = { runs: [], width: 0, cells: 0 };
    },
  };
}

function* spellOut(runs: Run[], width: number): Generator<Row[]> {
  const rows: Row[] = [];
  for (const { line, cells, times } of runs) {
    // A row that is longer than the headings would be refused.
    while (cells.length < width) cells.push('');
    for (let repeat = 0; repeat < times; repeat++) {
      if (rows.push({ line: line + repeat, cells }) * width >= BATCH_CELLS) yield rows.splice(0);
    }
  }
  yield rows;
}

export function toTables(path: string, sheets: Sheet[]): Table[] {
  if (sheets.length === 0) throw new FileRefusal('The workbook is empty.');
  return sheets.map(({ name, rows }) => ({
    name: sheets.length > 1 ? `${path}:${name}` : path,
    bytes: 0,
    notes: [],
    rows,
  }));
}

/** Spreadsheets show 15 digits. A fourth decimal keeps 1.234 from looking like a thousand. */
export function numberCell(value: number): string {
  if (!Number.isFinite(value)) return '#NUM!';
  return String(Number(value.toPrecision(15))).replace(/^-?\d{1,3}\.\d{3}$/, '$&0');
}

/** A cell's ISO date as its day, with the time of day unless that is midnight. */
export function dateCell(iso: string): string {
  const [day, time] = [iso.slice(0, 10), iso.slice(11, 19)];
  return time === '' || time === '00:00:00' ? day : `${day} ${time}`;
}

function requireCells(count: number, limit: number): void {
  if (count <= limit) return;
  throw new FileRefusal(
    `The workbook passes the limit of ${inFigures(limit)} cells. Save it as CSV.`,
  );
}

export function damagedWorkbook(cause: unknown): FileRefusal {
  return new FileRefusal(`The workbook is damaged: ${shown(String(cause))}. Save it again.`);
}
