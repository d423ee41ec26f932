import { addProblem, MOST_LISTED } from '../../transfer/import/problems.js';
import type { Report } from '../../transfer/import/report.js';
import { IMPORT_TIME, MANY_ROWS, type Client } from '../../transfer/import/transaction.js';
import { CHARITY_CHANGED } from '../charity/sheets/charity-changed.js';
import type { RegisterFormat } from './format.js';
import type { StagedFile } from './stage.js';

/** What the steps of a merge share. */
export interface Merge {
  client: Client;
  /** The `file` column of a staging table is an index into this. */
  files: StagedFile[];
  prune: boolean;
  knownOnly: boolean;
}

type Outcome = 'created' | 'updated' | 'removed' | 'skipped' | 'warning';

export function filesHolding({ files }: Merge, holds: RegisterFormat['holds']): StagedFile[] {
  return files.filter(({ format }) => format.holds === holds);
}

export function doubtfulKeysIn(files: StagedFile[]): string[] {
  return files.flatMap(({ doubtfulKeys }) => [...doubtfulKeys]);
}

/** Makes a temporary table that the planner knows. */
export async function derive(
  { client }: Merge,
  table: string,
  query: string,
  values: unknown[] = [],
): Promise<void> {
  await client.query(`create temp table ${table} as ${query}`, values);
  await client.query(`analyze ${table}`);
}

/** Writes to a lasting table, and tells the planner if that has changed its shape. */
export async function write({ client }: Merge, statement: string, analysed: string): Promise<void> {
  const { rowCount } = await client.query(statement);
  if ((rowCount ?? 0) >= MANY_ROWS) await client.query(`analyze ${analysed}`);
}

/**
 * Replaces rows of a register's last word with a query's, which has the table's columns in order.
 * An upsert would take twice as long over a first import.
 */
export async function remember(
  merge: Merge,
  table: string,
  key: string,
  query: string,
): Promise<void> {
  await merge.client.query(
    `delete from ${table} where (${key}) in (select ${key} from (${query}) said (${key}))`,
  );
  await write(merge, `insert into ${table} ${query}`, `${table} (${key})`);
}

/** Raises the version of the charities with these ids, unless this import already has. */
export async function markChanged({ client }: Merge, ids: string): Promise<void> {
  await client.query(`
    update charity set ${CHARITY_CHANGED} where updated_at <> ${IMPORT_TIME} and id in (${ids})`);
}

/** Enters rows of (file, line, message) in their files' reports. */
export async function tally(merge: Merge, outcome: Outcome, query: string): Promise<void> {
  const { rows: counts } = await merge.client.query<{
    file: number;
    count: number;
    hasLines: boolean;
  }>(
    `select file, count(*)::int, min(line) < max(line) and count(line) = count(*) "hasLines"
     from (${query}) found group by file`,
  );
  for (const { file, count, hasLines } of counts) {
    // Rows with lines are told apart by those, so only the listed ones need their messages made.
    const { rows } = await merge.client.query<{ line: number | null; message: string }>(
      `select line, message from (${query}) found where file = $1
       order by line${hasLines ? '' : ', message'} limit ${MOST_LISTED}`,
      [file],
    );
    const report = merge.files[file]?.report;
    if (report) enter(report, outcome, count, rows);
  }
}

function enter(
  report: Report,
  outcome: Outcome,
  count: number,
  rows: { line: number | null; message: string }[],
): void {
  if (outcome !== 'warning') report[outcome] += count;
  if (outcome === 'skipped' || outcome === 'warning') {
    const problems = outcome === 'skipped' ? report.errors : report.warnings;
    rows.forEach(({ line, message }, at) => {
      const unlisted = at === 0 ? count - rows.length : 0;
      addProblem(problems, { line, column: null, message }, 1 + unlisted);
    });
  } else {
    report.changes.first.push(...rows);
    report.changes.count += count;
  }
}

/** `alias.a, alias.b` */
export function columnsOf(alias: string, columns: readonly string[]): string {
  return columns.map((column) => `${alias}.${column}`).join(', ');
}

export function differ(one: string, other: string, columns: readonly string[]): string {
  return `(${columnsOf(one, columns)}) is distinct from (${columnsOf(other, columns)})`;
}

/** The rule of re-imports: the register's value where it has changed, and otherwise ours. */
export function merged(column: string, ours: string): string {
  return `case when new.${column} is distinct from old.${column} then new.${column} else ${ours}.${column} end`;
}
