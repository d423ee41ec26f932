import { open } from 'node:fs/promises';
import type pg from 'pg';
import { OperatorError } from '../../../operator-error.js';
import { inFigures } from '../../../transfer/import/limits.js';
import type { KnownFile } from '../../../transfer/import/file-format.js';
import { listProblems } from '../../../transfer/import/problems.js';
import type { Report } from '../../../transfer/import/report.js';
import { isEmpty, type Row } from '../../../transfer/readers/table.js';
import type { RegisterFormat } from '../format.js';
import type { Source } from './sources.js';

// `import` takes what it can of what it is given. Nobody has looked at a download, so one that is in
// any doubt stops its whole register.

/** For a file that was never fetched: what earlier imports show that it has at least. */
const HELD: Partial<Record<RegisterFormat['holds'], string>> = {
  charity: 'register_charity where regulator = $1 and is_active',
  seat: "register_seat where $1 = 'CCEW'",
  name: "register_names where regulator = $1 and names <> '{}'",
  class: 'register_classes where regulator = $1 and cause_bits + audience_bits > 0',
  area: "register_areas where regulator = $1 and areas <> '{}'",
};

/** So few rows may go from a file of any length. */
const FEW_ROWS = 2;

export async function rowsHeld(pool: pg.Pool, { format, isOfRemoved }: Source): Promise<number> {
  const held = HELD[format.holds];
  if (held === undefined || isOfRemoved) return 0;
  const { rows } = await pool.query<{ count: number }>(`select count(*)::int from ${held}`, [
    format.regulator,
  ]);
  return rows[0]?.count ?? 0;
}

/** Requires that the download's tables are the register's, and that none has been refused. */
export function requireFormat({ name, format }: Source, reports: Report[]): void {
  const refused = reports.find(({ isRefused }) => isRefused);
  if (refused) {
    const [problem] = listProblems(refused.errors, refused.warnings);
    throw new OperatorError(`${refused.file} was refused: ${problem?.message}`);
  }
  const used = reports.filter(({ isPassedOver }) => !isPassedOver);
  if (used.length === 0 || used.some((report) => report.format !== format.name)) {
    throw new OperatorError(`${name} is not of the format ${format.name}. Check its address.`);
  }
}

/** A site that gives no length can stop anywhere, and a plain file has no checksum to show it. */
export async function requireEnd(
  path: string,
  { table, layout, report }: KnownFile,
): Promise<void> {
  const file = await open(path);
  const [start, end] = [Buffer.alloc(2), Buffer.alloc(1)];
  try {
    await file.read(start, 0, 2, 0);
    await file.read(end, 0, 1, (await file.stat()).size - 1);
  } finally {
    await file.close();
  }
  if (start.toString() === 'PK' || end.toString() === '\n') return;
  let last: Row = layout.headings;
  for await (const rows of table.rows()) last = rows.findLast((row) => !isEmpty(row)) ?? last;
  if (last.fault !== undefined || last.cells.length < layout.headings.cells.length) {
    throw new OperatorError(`${report.file} is cut off in line ${inFigures(last.line)}.`);
  }
}

export function requireLength({ name, format }: Source, rows: number, before: number): void {
  // The history of returns sheds a whole year at a time, and nothing is removed for that.
  const mayLose = Math.max(FEW_ROWS, before * (format.holds === 'year' ? 0.5 : 0.1));
  if (before - rows <= mayLose && (rows > 0 || before === 0)) return;
  throw new OperatorError(
    `${name} is far shorter than the last: it has ${inFigures(rows)} rows, against ${inFigures(before)}. ` +
      `If that is right, run "charity-graph fetch ${format.regulator.toLowerCase()} --accept-shorter".`,
  );
}
