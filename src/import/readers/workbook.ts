import { buffer } from 'node:stream/consumers';
import readWorkbook from 'read-excel-file/node';
import { inFigures, LIMITS } from '../limits.js';
import { FileRefusal, shown } from '../refusal.js';
import { requireSize, totalBytes, type Source } from './sources.js';
import { isEmpty, withinLimits, type Table } from './table.js';

const FILLED_CELL = /<(?:\w+:)?c\s([^<>]*[^/<>])>/g;
const ROW_NUMBER = /<(?:\w+:)?row\s[^<>]*?\br=["'](\d+)/g;
const LAST_ROW_OF_EXCEL = 1_048_576;

/** The sheets of an XLSX workbook that hold anything. `parts` are the files in its zip. */
export async function workbookTables(path: string, parts: Source[]): Promise<Table[]> {
  const xmlParts = parts.filter(({ name }) => /\.(xml|rels)$/.test(name));
  requireSize(totalBytes(xmlParts), LIMITS.workbookBytes);
  const notes = await inspect(xmlParts);
  const sheets = await readWorkbook(path).catch((error: unknown) => {
    throw new FileRefusal(`The workbook is damaged: ${shown(String(error))}. Save it again.`);
  });
  const filled = sheets
    .map(({ sheet, data }) => ({
      sheet,
      rows: data
        .map((cells, at) => withinLimits({ line: at + 1, cells: cells.map(toCell) }))
        .filter((row) => !isEmpty(row)),
    }))
    .filter(({ rows }) => rows.length > 0);
  return filled.map(({ sheet, rows }, at) => ({
    name: filled.length > 1 ? `${path}:${sheet}` : path,
    bytes: 0,
    notes: at === 0 ? notes : [],
    rows: () => [rows],
  }));
}

// The library fills in every cell up to the last one, and reads an error cell as an empty one.
async function inspect(parts: Source[]): Promise<string[]> {
  const errorCells: string[] = [];
  let cells = 0;
  for (const part of parts) {
    const xml = (await buffer(part.read())).toString('latin1');
    let [rows, columns] = [0, 0];
    for (const [, attributes = ''] of xml.matchAll(FILLED_CELL)) {
      const [, letters = '', row = 0] = /\br=["']([A-Z]+)(\d+)/.exec(attributes) ?? [];
      const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
      [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
      if (/\bt=["']e["']/.test(attributes)) errorCells.push(`${letters}${row}`);
    }
    for (const [, row] of xml.matchAll(ROW_NUMBER)) {
      if (Number(row) > LAST_ROW_OF_EXCEL) cells = Infinity;
    }
    cells += rows * columns;
  }
  if (cells > LIMITS.workbookCells) {
    throw new FileRefusal(
      `The workbook passes the limit of ${inFigures(LIMITS.workbookCells)} cells. Save it as CSV.`,
    );
  }
  if (errorCells.length === 0) return [];
  const listed = errorCells.slice(0, 20).join(', ') + (errorCells.length > 20 ? ' and more' : '');
  return [`Cells of the workbook that hold an error such as #N/A were read as empty: ${listed}.`];
}

function toCell(value: unknown): string {
  if (value instanceof Date) {
    // Binary fractions can leave midnight a moment short.
    const day = new Date(value.getTime() + 500);
    return Number.isNaN(day.getTime()) ? '#####' : day.toISOString().slice(0, 10);
  }
  if (typeof value === 'number') {
    // Excel shows 15 digits. A fourth decimal keeps 1.234 from looking like a thousand.
    return String(Number(value.toPrecision(15))).replace(/\.\d{3}$/, '$&0');
  }
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : '';
}
