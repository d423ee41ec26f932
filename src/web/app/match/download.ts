import {
  resultHeadings,
  resultRow,
  type Result,
} from '../../../features/matching/sheets/result-row.js';
import { widthOf } from './list.js';
import { charityAt, markSaved, outcomeAt, type Run } from './match-run.js';

const KEPT_MS = 60_000;

/** The person's own sheet, as `charity-graph match` writes it. A row that was not reached gains nothing. */
export function download(run: Run): void {
  const { fileName, sheet, entries } = run.list;
  const width = widthOf(sheet);
  const results = new Map(run.answers.map((_, row) => [entries[row]?.line, resultAt(run, row)]));
  const rows = sheet.rows.map((cells, at) =>
    at === sheet.headingsAt
      ? resultHeadings(cells, width)
      : resultRow(cells, width, results.get(at + 1)),
  );
  if (sheet.headingsAt < 0) {
    const own = Array.from({ length: width }, (_, at) => (at === sheet.columns.name ? 'Name' : ''));
    rows.unshift(resultHeadings(own, width));
  }

  // As an export is written, for Excel.
  const text = rows.map((cells) => `${cells.map(quoted).join(',')}\r\n`).join('');
  const href = URL.createObjectURL(new Blob(['\ufeff', text], { type: 'text/csv' }));
  const name = `${fileName.replace(/\.\w+$/, '')}-matched.csv`;
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
  markSaved();
}

function resultAt(run: Run, row: number): Result {
  const charity = charityAt(run, row);
  if (charity) return { charityId: charity.id, candidates: [charity] };
  const open = outcomeAt(run, row) === 'doubtful' ? (run.answers[row]?.candidates ?? []) : [];
  return { charityId: null, candidates: open.map((each) => each.charity) };
}

function quoted(cell: string): string {
  return /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
