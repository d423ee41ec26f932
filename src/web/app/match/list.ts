import { readRegulator } from '../../../features/charity/sheets/read-regulator.js';
import type { ListSheet } from '../../../features/matching/list-sheet.js';
import { isPlaceholder, isSpreadsheetError } from '../../../transfer/cells/words.js';
import { unguardFormula } from '../../../transfer/formula-guard.js';
import type { CharityClue } from '../api.generated.js';

/** A row that has a name. */
export interface Entry {
  /** Its place in the sheet, from 1. */
  line: number;
  cells: string[];
  clue: CharityClue;
}

export interface List {
  fileName: string;
  sheet: ListSheet;
  entries: Entry[];
}

/** Longer text is no clue, and many such cells would pass the size of a request. */
const LONGEST_CLUE = 300;

export function toList(fileName: string, sheet: ListSheet): List {
  const { rows, headingsAt, columns } = sheet;
  const entries = rows.flatMap((cells, at): Entry | [] => {
    const text = (place = -1): string =>
      unguardFormula(cells[place]?.trim() ?? '').slice(0, LONGEST_CLUE);
    const name = text(columns.name);
    if (at <= headingsAt || isPlaceholder(name) || isSpreadsheetError(name)) return [];
    const read = text(columns.regulator) ? readRegulator(text(columns.regulator)) : undefined;
    const regulator = read?.problem ? undefined : read?.value;
    const [postcode, website] = [columns.postcode, columns.website].map(
      (place) => text(place) || undefined,
    );
    return { line: at + 1, cells, clue: { name, postcode, website, regulator } };
  });
  return { fileName, sheet, entries };
}

export function widthOf({ rows }: ListSheet): number {
  return rows.reduce((widest, cells) => Math.max(widest, cells.length), 0);
}
