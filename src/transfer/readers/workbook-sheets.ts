import type { SAXParser } from 'sax';
import { inFigures, LIMITS } from '../import/limits.js';
import { FileRefusal, shown, SizeRefusal } from '../import/refusal.js';
import { decode } from './encoding.js';
import { requireSize, totalBytes, type ReadLimits, type Source } from './sources.js';
import { withinLimits, type Row, type Table } from './table.js';

/** A sheet of a workbook, XLSX or ODS, that holds anything. Its cells stand for its bytes. */
export type Sheet = Pick<Table, 'name' | 'bytes' | 'rows'>;

/** Gathers a workbook's rows as they are parsed, and refuses it as soon as it passes a limit. */
export interface Workbook {
  /** `cells` end at the last value. ODS writes a row once, however many `times` it is repeated. */
  addRow: (row: Row, times?: number) => void;
  endSheet: (name: string) => void;
  sheets: Sheet[];
}

type Run = [line: number, times: number, cells: string[]];

const BYTES_OF_A_CELL = 10;
const BATCH_CELLS = 2000;
const PACKED_BYTES = 32 * 1024;
const MOST_OPEN = 1000;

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
  let sheet = { packed: [] as Buffer[], width: 0, cells: 0 };
  let loose = { runs: [] as Run[], size: 0 };
  // As arrays of strings, a workbook's rows would take several times the memory of its XML.
  const pack = (): void => {
    if (loose.runs.length > 0) sheet.packed.push(Buffer.from(JSON.stringify(loose.runs)));
    loose = { runs: [], size: 0 };
  };
  return {
    sheets,
    addRow(row, times = 1) {
      const { line, cells } = withinLimits(row);
      if (cells.length === 0) return;
      sheet.width = Math.max(sheet.width, cells.length);
      sheet.cells = sheet.width * (line + times - 1);
      requireCells(earlierCells + sheet.cells, mostCells);
      const length = cells.reduce((sum, cell) => sum + cell.length, 0);
      requireSize((characters += times * length), mostBytes);
      loose.runs.push([line, times, cells]);
      if ((loose.size += length + cells.length * BYTES_OF_A_CELL) >= PACKED_BYTES) pack();
    },
    endSheet(name) {
      pack();
      const { packed, width, cells } = sheet;
      if (packed.length > 0) {
        sheets.push({ name, bytes: cells, rows: (onBytes) => spellOut(packed, width, onBytes) });
      }
      if (sheets.length > LIMITS.filesInZip) {
        throw new FileRefusal(
          `The workbook passes the limit of ${inFigures(LIMITS.filesInZip)} sheets.`,
        );
      }
      earlierCells += cells;
      sheet = { packed: [], width: 0, cells: 0 };
    },
  };
}

function* spellOut(
  packed: Buffer[],
  width: number,
  onCells?: (count: number) => void,
): Generator<Row[]> {
  const rows: Row[] = [];
  for (const runs of packed) {
    for (const [line, times, cells] of JSON.parse(runs.toString()) as Run[]) {
      // A row that is longer than the headings would be refused.
      while (cells.length < width) cells.push('');
      onCells?.(width * times);
      for (let repeat = 0; repeat < times; repeat++) {
        if (rows.push({ line: line + repeat, cells }) * width >= BATCH_CELLS) yield rows.splice(0);
      }
    }
  }
  yield rows;
}

/** Streams a part of a workbook through a parser whose listeners are set. */
export async function parseXml(part: Source, parser: SAXParser): Promise<void> {
  parser.onerror = (error) => {
    throw damagedWorkbook(error.message);
  };
  // The parser bounds the length of its text, but not these.
  const held = parser as SAXParser & { tags: unknown[]; attribList: unknown[] };
  for await (const text of decode(part.read(), 'UTF-8')) {
    parser.write(text);
    if (held.tags.length + held.attribList.length > MOST_OPEN) {
      throw damagedWorkbook('too many tags or attributes are open at once');
    }
  }
  parser.close();
}

export function toTables(path: string, sheets: Sheet[]): Table[] {
  if (sheets.length === 0) throw new FileRefusal('The workbook is empty.');
  return sheets.map(({ name, bytes, rows }) => ({
    name: sheets.length > 1 ? `${path}:${name}` : path,
    bytes,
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
  throw new SizeRefusal(
    `The workbook passes the limit of ${inFigures(limit)} cells. Save it as CSV.`,
  );
}

export function damagedWorkbook(cause: unknown): FileRefusal {
  return new FileRefusal(`The workbook is damaged: ${shown(String(cause))}. Save it again.`);
}
