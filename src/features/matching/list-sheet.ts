// What `POST /match/sheets` and the page that calls it agree on. The page imports this file.

export const MOST_LIST_BYTES = 5 * 1024 * 1024;
export const MOST_LIST_ROWS = 20_000;
export const LIST_LIMITS = '5 MB and 20,000 rows';
export const TOO_LARGE = `This passes the limit of ${LIST_LIMITS}. Split it, or take out some columns.`;

export type ClueColumns = Partial<Record<'name' | 'postcode' | 'website' | 'regulator', number>>;

/** A table of a visitor's file, and a guess at its layout. */
export interface ListSheet {
  name: string;
  rows: string[][];
  /** The place of the headings among the rows; -1 if it has none. */
  headingsAt: number;
  columns: ClueColumns;
}
