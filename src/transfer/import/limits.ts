const MEGABYTE = 1024 * 1024;

/** Each is well above the registers' real files. docs/registers.md states them. */
export const LIMITS = {
  unpackedBytes: 2048 * MEGABYTE,
  filesInZip: 1000,
  rowLength: 1_000_000,
  fieldLength: 100_000,
  // A workbook is the one format that is read whole.
  workbookBytes: 100 * MEGABYTE,
  workbookCells: 10_000_000,
  // Of an upload. Its headings are weighed in one step, which other requests wait for.
  uploadColumns: 500,
} as const;

export function inMegabytes(bytes: number): string {
  return `${inFigures(Math.ceil(bytes / MEGABYTE))} MB`;
}

export function inFigures(count: number): string {
  return count.toLocaleString('en-GB');
}
