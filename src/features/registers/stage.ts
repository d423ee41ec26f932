import { copyRows } from '../../transfer/import/copy-rows.js';
import { toCopyText } from '../../transfer/import/copy-text.js';
import { Fields, type Layout } from '../../transfer/cells/fields.js';
import { addProblem } from '../../transfer/import/problems.js';
import type { Row, Table } from '../../transfer/readers/table.js';
import { RowRefusal } from '../../transfer/import/refusal.js';
import { skipRow, type Report } from '../../transfer/import/report.js';
import type { Client } from '../../transfer/import/transaction.js';
import type { NoteUnknown, RegisterFormat, Value } from './format.js';
import { englishOrgIdOf, oscr } from './oscr.js';

export interface RegisterFile {
  table: Table;
  format: RegisterFormat;
  layout: Layout;
  report: Report;
}

/** A file whose rows are in a staging table, under its index in the list of such files. */
export interface StagedFile extends RegisterFile {
  /** Charities that have a skipped row. What is missing for them may be in that row. */
  doubtfulKeys: Set<string>;
  /** A row was so broken that anything at all may be missing. */
  isIncomplete: boolean;
  /** The labels that have been reported as not known, each after its field. */
  unknownLabels: Set<string>;
}

// "place" tells rows apart where "line" cannot: JSON may be written on one line.
const ORIGIN = 'file int, place int, line int, regulator text, key text';

export async function createStagingTables(client: Client): Promise<void> {
  // The merge joins on unique keys, for which the planner needs no large sample.
  await client.query(`
    set local default_statistics_target = 10;
    create temp table staged_charity (
      ${ORIGIN}, registration text, org_id text, name text, is_active boolean, registered_on date,
      removed_on date, website text, postcode text, latest_income numeric(14,2),
      latest_spending numeric(14,2), mission_statement text, other_name text, year_ends_on date,
      cause_bits int, audience_bits int, council text, listed_mission text, english_org_id text
    );
    create temp table staged_seat (
      ${ORIGIN}, trustee_key text, name text, kind text, is_chair boolean, appointed_on date
    );
    create temp table staged_name (${ORIGIN}, name text);
    create temp table staged_class (${ORIGIN}, cause_bits int, audience_bits int);
    create temp table staged_area (${ORIGIN}, name text, kind text);
    create temp table staged_year (
      ${ORIGIN}, ends_on date, income numeric(14,2), spending numeric(14,2), is_withheld boolean,
      cycle text
    )`);
}

/** Copies the files' rows into the staging tables. A file that is refused leaves none there. */
export async function stageFiles(
  client: Client,
  files: RegisterFile[],
  onBytes: (count: number) => void,
): Promise<StagedFile[]> {
  const staged: StagedFile[] = [];
  let place = 0;
  for (const each of files) {
    const file: StagedFile = {
      ...each,
      doubtfulKeys: new Set(),
      isIncomplete: false,
      unknownLabels: new Set(),
    };
    const target = `staged_${file.format.holds}`;
    const isStaged = await copyRows(client, target, file, onBytes, (row) => {
      const values = readRow(file, row)?.map(toCopyText).join('\t');
      return values && `${staged.length}\t${place++}\t${row.line}\t${values}`;
    });
    if (isStaged) {
      staged.push(file);
    } else {
      await client.query(`delete from ${target} where file = $1`, [staged.length]);
    }
  }
  await client.query(`
    analyze staged_charity (file, place, regulator, key, org_id, is_active, year_ends_on, cause_bits, audience_bits, council),
      staged_seat (file, place, regulator, key, trustee_key), staged_name (file, regulator, key),
      staged_class, staged_area, staged_year`);
  return staged;
}

function readRow(file: StagedFile, row: Row): Value[] | undefined {
  const { format, layout, report } = file;
  const fields = new Fields(row, layout);
  const fault = row.fault ?? widthFault(row, layout.headings);
  report.read++;
  try {
    if (fault !== undefined) throw new RowRefusal(fault);
    const noteUnknown: NoteUnknown = (field, label, message) => {
      if (file.unknownLabels.has(`${field} ${label}`)) return;
      file.unknownLabels.add(`${field} ${label}`);
      const column = fields.heading(field);
      addProblem(report.warnings, { line: row.line, column, message, value: label });
    };
    const values = [
      format.regulator,
      format.keyOf(fields),
      ...format.valuesOf(fields, noteUnknown),
    ];
    if (format.holds === 'charity') values.push(format === oscr ? englishOrgIdOf(fields) : null);
    for (const { line, column, message } of fields.warnings) {
      // The value is not repeated: people put their home address where a website belongs.
      addProblem(report.warnings, { line, column, message });
    }
    return values;
  } catch (error) {
    skipRow(report, row.line, error);
    const key = keyIfReadable(format, fields);
    if (key !== undefined) file.doubtfulKeys.add(key);
    if (key === undefined || fault !== undefined) file.isIncomplete = true;
    return undefined;
  }
}

/** A trailing delimiter may come and go, but any other difference shifts or loses fields. */
function widthFault({ cells }: Row, headings: Row): string | undefined {
  if (cells.length === headings.cells.length) return undefined;
  const named = headings.cells.findLastIndex((heading) => heading.trim() !== '') + 1;
  if (cells.length === named) return undefined;
  return `The row has ${cells.length} fields, and the headings ${headings.cells.length}.`;
}

function keyIfReadable(format: RegisterFormat, fields: Fields): string | undefined {
  try {
    return format.keyOf(fields);
  } catch {
    return undefined;
  }
}
