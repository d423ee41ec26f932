import { buffer } from 'node:stream/consumers';
import sax from 'sax';
import { isSpreadsheetError } from '../cells/words.js';
import { LIMITS } from '../import/limits.js';
import { FileRefusal } from '../import/refusal.js';
import type { Source } from './sources.js';
import { rowTooLong } from './table.js';
import {
  damagedWorkbook,
  dateCell,
  numberCell,
  parseXml,
  type Sheet,
  type Workbook,
} from './workbook-sheets.js';

type Attributes = Record<string, string | undefined>;

const CELLS = ['table:table-cell', 'table:covered-table-cell'];
// Comments, drawings and cached links hold paragraphs and tables that are not the sheet's.
const ASIDE = /^(?:office:annotation|draw:.*|table:(?:shapes|dde-links|tracked-changes))$/;

/** Whether the files of a zip are those of an OpenDocument spreadsheet. */
export async function isOds(parts: Source[]): Promise<boolean> {
  const type = parts.find(({ name, bytes }) => name === 'mimetype' && bytes < 100);
  return type !== undefined && (await buffer(type.read())).includes('opendocument.spreadsheet');
}

/** The sheets of an ODS workbook that hold anything. */
export async function odsSheets(parts: Source[], workbook: Workbook): Promise<Sheet[]> {
  const part = (wanted: string): Source | undefined => parts.find(({ name }) => name === wanted);
  const [manifest, content] = [part('META-INF/manifest.xml'), part('content.xml')];
  if (manifest && (await buffer(manifest.read())).includes(':encryption-data')) {
    throw new FileRefusal('The workbook has a password. Save it without one.');
  }
  if (!content) throw damagedWorkbook('content.xml is missing');

  await parseXml(content, sheetParser(workbook));
  return workbook.sheets;
}

function sheetParser(workbook: Workbook): sax.SAXParser {
  const parser = sax.parser(true);
  const open: Attributes[] = [];
  let line = 1;
  let row = { cells: [] as string[], column: 0 };
  let cell = { text: '', paragraphs: 0 };
  let [asides, inParagraph] = [0, false];

  function addText(text: string): void {
    if (!inParagraph || asides > 0) return;
    cell.text += text;
    if (cell.text.length > LIMITS.rowLength) throw rowTooLong(line);
  }

  // Empty cells and rows are repeated to the sheet's very end, and are only counted.
  function endCell(attributes: Attributes): void {
    const value = valueOf(attributes, cell.text);
    const start = row.column;
    row.column += countOf(attributes['table:number-columns-repeated']);
    cell = { text: '', paragraphs: 0 };
    if (value.trim() === '') return;
    if (row.column > LIMITS.rowLength) throw rowTooLong(line);
    while (row.cells.length < row.column) row.cells.push(row.cells.length < start ? '' : value);
  }

  function endRow(attributes: Attributes): void {
    const times = countOf(attributes['table:number-rows-repeated']);
    workbook.addRow({ line, cells: row.cells }, times);
    row = { cells: [], column: 0 };
    line += times;
  }

  function endSheet(attributes: Attributes): void {
    workbook.endSheet(attributes['table:name'] ?? '');
    line = 1;
  }

  parser.onopentag = (tag) => {
    const { name, attributes } = tag as sax.Tag;
    open.push(attributes);
    if (asides > 0 || ASIDE.test(name)) asides++;
    else if (name === 'text:p' || name === 'text:h') {
      inParagraph = true;
      if (cell.paragraphs++ > 0) addText('\n');
    } else if (name === 'text:s') {
      addText(' '.repeat(Math.min(countOf(attributes['text:c']), LIMITS.rowLength + 1)));
    } else if (name === 'text:tab') addText('\t');
    else if (name === 'text:line-break') addText('\n');
  };
  parser.onclosetag = (name) => {
    const attributes = open.pop() ?? {};
    if (asides > 0) asides--;
    else if (name === 'text:p' || name === 'text:h') inParagraph = false;
    else if (CELLS.includes(name)) endCell(attributes);
    else if (name === 'table:table-row') endRow(attributes);
    else if (name === 'table:table') endSheet(attributes);
  };
  parser.ontext = parser.oncdata = addText;
  return parser;
}

/** A cell's value, and not its text, which is written in the way of its author's country. */
function valueOf(attributes: Attributes, text: string): string {
  const isFormula = attributes['table:formula'] !== undefined;
  if (isFormula && isSpreadsheetError(text)) return text;
  if (attributes['calcext:value-type'] === 'error' || (isFormula && /^Err:\d+$/.test(text))) {
    return isSpreadsheetError(text) ? text : '#VALUE!';
  }
  const figures = attributes['office:value'];
  const number = figures ? numberCell(Number(figures)) : text;
  const currency = attributes['office:currency'] ?? 'GBP';
  switch (attributes['office:value-type']) {
    case 'float':
    case 'percentage':
      return number;
    case 'currency':
      return currency === 'GBP' ? number : `${number} ${currency}`;
    case 'date':
      return dateCell(attributes['office:date-value'] ?? '') || text;
    case 'boolean':
      return attributes['office:boolean-value'] ?? text;
    default:
      return attributes['office:string-value'] || text;
  }
}

function countOf(repeats = '1'): number {
  if (/^[1-9]\d{0,14}$/.test(repeats)) return Number(repeats);
  throw damagedWorkbook(`a repeat of ${repeats}`);
}
