import { stringify } from 'csv-stringify/sync';

// Excel needs the byte-order mark to read UTF-8. Where it splits at semicolons or tabs instead of
// commas, quotes keep the rest of a text from starting a cell.
export const BYTE_ORDER_MARK = '\ufeff';
const DIALECT = { record_delimiter: '\r\n', quoted_match: /[;\t\r\n]/ };

/** Rows as CSV that Excel opens. */
export function csvText(rows: string[][]): string {
  return stringify(rows, DIALECT);
}
