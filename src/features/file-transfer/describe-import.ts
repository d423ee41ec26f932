import type { UserError } from '../../editing/user-error.js';
import { listProblems, messageWithValue } from '../../transfer/import/problems.js';
import { unchangedIn, type Report } from '../../transfer/import/report.js';
import type { FileImportPayload, FileImportTable } from './file-import.payload.js';
import { withoutFlags } from './without-flags.js';

/** The payload has fields for what these notes say. */
const SAID_OTHERWISE = /^(?:Columns used|Columns ignored|In this file):/;

/** `fields` are those that are offered for a table that was not understood. */
export function describeImport(reports: Report[], fields: readonly string[]): FileImportPayload {
  const tables = reports.map((report) => describeTable(report, fields));
  const refused = reports.filter(({ isRefused }) => isRefused);
  if (refused.length > 0 && reports.every((each) => each.isRefused || each.isPassedOver)) {
    return { tables, userErrors: refused.flatMap(refusalsOf) };
  }
  const sum = (count: (report: Report) => number): number =>
    reports.reduce((total, report) => total + count(report), 0);
  const summary = {
    created: sum(({ created }) => created),
    updated: sum(({ updated }) => updated),
    unchanged: sum(unchangedIn),
    skipped: sum(({ skipped }) => skipped),
    refusedTables: refused.length,
  };
  return { summary, tables, userErrors: [] };
}

function describeTable(report: Report, fields: readonly string[]): FileImportTable {
  const { file, format, isRefused, errors, warnings, counts, sums, columns = [] } = report;
  const gifts = counts?.gifts;
  return {
    name: file,
    format,
    isRefused,
    columns,
    fields: report.fields ?? fields,
    sums: gifts !== undefined && sums?.net ? ({ gifts, ...sums } as FileImportTable['sums']) : null,
    problems: listProblems(errors, warnings).map((problem) => ({
      line: problem.line || null,
      column: problem.column,
      message: withoutFlags(messageWithValue(problem)),
    })),
    problemCount: errors.count + warnings.count,
    notes: report.notes.filter((note) => !SAID_OTHERWISE.test(note)).map(withoutFlags),
  };
}

function refusalsOf({ errors, warnings, isTooLarge }: Report): UserError[] {
  return listProblems(errors, warnings).map(({ line, column, message }) => {
    const place = [line ? `Line ${line}` : [], column ? `"${column}"` : []].flat().join(', ');
    return {
      code: isTooLarge ? 'TOO_LARGE' : 'INVALID',
      field: ['input', 'file'],
      message: `${place && `${place}: `}${withoutFlags(message)}`,
    };
  });
}
