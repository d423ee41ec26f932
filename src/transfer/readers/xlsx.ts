import { LIMITS } from '../import/limits.js';
import type { Source } from './sources.js';
import { rowTooLong } from './table.js';
import {
  damagedWorkbook,
  dateCell,
  numberCell,
  type Sheet,
  type Workbook,
} from './workbook-sheets.js';
import { dateStyles } from './xlsx-styles.js';
import { readXml, unescapeText, type Attributes } from './xlsx-xml.js';

// The workbook libraries unpack a zip by themselves, past any bound, and parse it in one long step.

/** What the cells of every sheet refer to. */
interface Shared {
  strings: string[];
  isDate: boolean[];
  /** The time of the day that is numbered 0. */
  epoch: number;
}

const DAY_MS = 86_400_000;
const ERROR_IF_UNNAMED = '#N/A';

/** The sheets of an XLSX workbook that hold anything. `parts` are the files in its zip. */
export async function xlsxSheets(parts: Source[], workbook: Workbook): Promise<Sheet[]> {
  const partAt = (path: string): Source | undefined => parts.find(({ name }) => name === path);
  const paths = { styles: 'xl/styles.xml', sharedStrings: 'xl/sharedStrings.xml' };
  const worksheets = new Map<string | undefined, string>();
  await readXml(partAt('xl/_rels/workbook.xml.rels'), {
    open(_name, { Id, Type = '', Target = '' }) {
      const path = Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`;
      const kind = Type.slice(Type.lastIndexOf('/') + 1);
      if (kind === 'worksheet') worksheets.set(Id, path);
      else if (kind === 'styles' || kind === 'sharedStrings') paths[kind] = path;
    },
  });

  // By path, so that no part is read twice.
  const names = new Map<string, string>();
  let epoch = Date.UTC(1899, 11, 30);
  await readXml(partAt('xl/workbook.xml'), {
    open(name, attributes) {
      if (/^(?:1|true)$/.test(attributes.date1904 ?? '')) epoch = Date.UTC(1904, 0, 1);
      if (name !== 'sheet') return;
      const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      const path = worksheets.get(id);
      if (path) names.set(path, unescapeText(attributes.name ?? ''));
    },
  });
  if (names.size === 0) throw damagedWorkbook('it lists no sheet');

  const strings: string[] = [];
  await readXml(partAt(paths.sharedStrings), {
    open: () => undefined,
    close(name, text) {
      if (name === 'si') strings.push(unescapeText(text).trim());
    },
  });
  const shared = { strings, isDate: await dateStyles(partAt(paths.styles)), epoch };
  for (const [path, name] of names) {
    const part = partAt(path);
    if (!part) throw damagedWorkbook(`${path} is missing`);
    await readSheet(part, shared, workbook);
    workbook.endSheet(name);
  }
  return workbook.sheets;
}

function readSheet(part: Source, shared: Shared, workbook: Workbook): Promise<void> {
  let [line, column] = [0, 0];
  let cells: string[] = [];
  let cell: Attributes = {};
  // A row or a cell that does not say where it is follows the one before.
  const after = (last: number, stated = last + 1): number => {
    if (stated > last) return stated;
    throw damagedWorkbook(`a row or a cell is out of place after line ${line}`);
  };
  return readXml(part, {
    open(name, attributes) {
      const { r: place } = attributes;
      if (name === 'row') [line, column] = [after(line, place ? Number(place) : undefined), 0];
      else if (name === 'c') [cell, column] = [attributes, after(column, columnOf(place))];
    },
    close(name, text) {
      if (name === 'row') {
        workbook.addRow({ line, cells });
        cells = [];
      }
      const value = name === 'c' ? valueOf(cell, text, shared) : '';
      if (value === '') return;
      if (column > LIMITS.rowLength) throw rowTooLong(line);
      while (cells.length < column - 1) cells.push('');
      cells.push(value);
    },
  });
}

/** 28 for "AB7". */
function columnOf(place = ''): number | undefined {
  let column = 0;
  for (let at = 0; place.charCodeAt(at) > 64; at++)
    column = column * 26 + place.charCodeAt(at) - 64;
  return column || undefined;
}

function valueOf({ t: type = 'n', s: style }: Attributes, text: string, shared: Shared): string {
  if (type === 'e') return text || ERROR_IF_UNNAMED;
  if (text === '') return '';
  if (type === 'b') return String(text === '1' || text === 'true');
  if (type === 'd') return dateCell(text);
  if (type === 's') {
    const string = shared.strings[Number(text)];
    if (string === undefined) throw damagedWorkbook(`shared text ${text} is missing`);
    return string;
  }
  if (type !== 'n') return unescapeText(text).trim();
  if (!shared.isDate[Number(style)]) return numberCell(Number(text));
  // Binary fractions can leave midnight a moment short.
  const time = new Date(shared.epoch + Number(text) * DAY_MS + 500);
  return Number.isNaN(time.getTime()) ? '#####' : dateCell(time.toISOString());
}
