import readWorkbook from 'read-excel-file/node';
import { LIMITS } from '../limits.js';
import { FileRefusal, shown } from '../refusal.js';
import { inspectWorkbook } from './inspect-workbook.js';
import { requireSize, totalBytes, type Source } from './sources.js';
import { isEmpty, withinLimits, type Table } from './table.js';

/** The sheets of an XLSX workbook that hold anything. `parts` are the files in its zip. */
export async function workbookTables(path: string, parts: Source[]): Promise<Table[]> {
  const xmlParts = parts.filter(({ name }) => /\.(xml|rels)$/.test(name));
  requireSize(totalBytes(xmlParts), LIMITS.workbookBytes);
  const errorCells = await inspectWorkbook(xmlParts);
  const sheets = await readWorkbook(path).catch((error: unknown) => {
    throw new FileRefusal(`The workbook is damaged: ${shown(String(error))}. Save it again.`);
  });
  const filled = sheets.flatMap(({ sheet, data }, place) => {
    const grid = data.map((cells) => cells.map(toCell));
    for (const { row, column, error } of errorCells[place] ?? []) {
      const cells = grid[row - 1] ?? [];
      if (column <= cells.length) cells[column - 1] = error;
    }
    const rows = grid.map((cells, at) => withinLimits({ line: at + 1, cells }));
    return rows.every(isEmpty) ? [] : { sheet, rows };
  });
  return filled.map(({ sheet, rows }) => ({
    name: filled.length > 1 ? `${path}:${sheet}` : path,
    bytes: 0,
    notes: [],
    rows: () => [rows],
  }));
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
