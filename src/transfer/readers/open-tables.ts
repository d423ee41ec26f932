import { FileRefusal } from '../import/refusal.js';
import { delimitedRows, detectDelimiter } from './delimited.js';
import { decode, detectEncoding } from './encoding.js';
import { jsonRows } from './json-array.js';
import { isOds, odsSheets } from './ods.js';
import { pacedRows } from './pace.js';
import {
  fileSource,
  firstBytes,
  zipSources,
  type InputFile,
  type ReadLimits,
  type Source,
} from './sources.js';
import type { Row, Table } from './table.js';
import { unquotedRows } from './unquoted.js';
import { newWorkbook, toTables } from './workbook-sheets.js';
import { xlsxSheets } from './xlsx.js';

/** A table that is opened later, so that one bad file in a zip does not cost the others. */
export interface FoundTable {
  name: string;
  open: () => Promise<Table>;
}

const ZIP = /^504b0(304|506)/;
const NOT_TABLES: [RegExp, string][] = [
  [ZIP, 'This is a zip or a workbook inside a zip. Unpack it first.'],
  [/^d0cf11e0/, 'This is an old .xls workbook, or one with a password. Save it as XLSX or CSV.'],
  [/^1f8b/, 'This file is packed with gzip. Unpack it first.'],
  [/^25504446/, 'This is a PDF. Import the spreadsheet that it was made from.'],
];

/** The tables in a file, told apart by content alone. Reading them never holds up other work. */
export async function findTables(input: InputFile, limits: ReadLimits = {}): Promise<FoundTable[]> {
  return (await tablesIn(input, limits)).map(({ name, open }) => ({
    name,
    async open() {
      const table = await open();
      return { ...table, rows: (onBytes) => pacedRows(table.rows(onBytes), limits.signal) };
    },
  }));
}

async function tablesIn(input: InputFile, limits: ReadLimits): Promise<FoundTable[]> {
  const file = await fileSource(input, limits);
  const path = file.name;
  if (!ZIP.test((await firstBytes(file)).toString('hex'))) {
    return [{ name: path, open: () => textTable(path, file) }];
  }
  const parts = await zipSources(input, limits);
  const has = (name: string): boolean => parts.some((part) => part.name === name);
  const isXlsx = has('xl/workbook.xml');
  if (isXlsx || (await isOds(parts))) {
    const readSheets = isXlsx ? xlsxSheets : odsSheets;
    const sheets = toTables(path, await readSheets(parts, newWorkbook(parts, limits)));
    return sheets.map((sheet) => ({ name: sheet.name, open: () => Promise.resolve(sheet) }));
  }
  if (has('mimetype') || has('[Content_Types].xml')) {
    throw new FileRefusal(
      'This document is not an XLSX or ODS workbook. Save it as one, or as CSV.',
    );
  }
  if (parts.length === 0) throw new FileRefusal('The zip is empty.');
  return parts.map((part) => {
    const name = parts.length > 1 ? `${path}:${part.name}` : path;
    return { name, open: () => textTable(name, part) };
  });
}

async function textTable(name: string, source: Source): Promise<Table> {
  const start = await firstBytes(source);
  const [, notTable] = NOT_TABLES.find(([mark]) => mark.test(start.toString('hex'))) ?? [];
  if (notTable) throw new FileRefusal(notTable);

  const encoding = await detectEncoding(source, start);
  let opening = '';
  for await (const text of decode(source.read(), encoding)) {
    opening += text;
    if (opening.length > 50_000) break;
  }
  const delimiter = detectDelimiter(opening);
  const split = splitterFor(opening, delimiter);
  return {
    name,
    bytes: source.bytes,
    ...(split !== jsonRows && { delimiter }),
    notes: encoding === 'Windows-1252' ? ['Read as Windows-1252, since it is not UTF-8.'] : [],
    rows: (onBytes) => split(decode(counted(source.read(), onBytes), encoding)),
  };
}

function splitterFor(
  opening: string,
  delimiter: string,
): (text: AsyncIterable<string>) => AsyncIterable<Row[]> {
  if (/^\s*<(!doctype|html|\?xml)/i.test(opening)) {
    throw new FileRefusal('This is a web page or XML, not a table. Did the download fail?');
  }
  if (/^\s*(?:(?:\/\/|```).*\s+)?(?:\[\s*[{\]]|\{\s*")/.test(opening)) return jsonRows;
  if (delimiter === '\t' && /(^|\t) *date_of_extract *(\t|$)/im.test(opening.slice(0, 5000))) {
    return unquotedRows;
  }
  return (text) => delimitedRows(text, delimiter);
}

async function* counted(
  chunks: AsyncIterable<Buffer>,
  onBytes?: (count: number) => void,
): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}
