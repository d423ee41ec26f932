import { inFigures } from './limits.js';
import { problemsIn, unchangedIn, type Problem, type Report } from './report.js';

// Every day's register has hundreds of odd websites, which would bury the summary.
const WARNINGS_SHOWN = 10;

/** The object that `--json` prints. Scripts read it, so its shape never changes. */
export function toJson(reports: Report[]): object {
  return {
    files: reports.map((report) => {
      const { file, format, read, created, updated, skipped } = report;
      const [unchanged, problems] = [unchangedIn(report), problemsIn(report)];
      return { file, format, read, created, updated, unchanged, skipped, problems };
    }),
  };
}

/** The summary for people. A dry run lists its changes as well. */
export function toText(reports: Report[], dryRun: boolean): string {
  const lines = reports.flatMap((report) => {
    const { warnings } = report;
    const few = { ...warnings, first: warnings.first.slice(0, WARNINGS_SHOWN) };
    const problems = problemsIn({ ...report, warnings: few });
    const details = [
      ...notesOf(report),
      ...withRest(
        problems.map(describeProblem),
        report.errors.count + report.warnings.count,
        'problems',
      ),
      ...(dryRun ? describeChanges(report) : []),
    ];
    return [`${report.file}: ${headline(report)}`, ...details.map((line) => `  ${line}`)];
  });
  if (dryRun) lines.push('This was a dry run. Nothing was written.');
  return lines.map(printable).join('\n');
}

/** What `--json` has no place for. */
export function toNotes(reports: Report[]): string {
  const lines = reports.flatMap((report) =>
    notesOf(report).map((note) => `${report.file}: ${note}`),
  );
  return lines.map(printable).join('\n');
}

function headline(report: Report): string {
  const { format, isRefused, isPassedOver, read, created, updated, skipped } = report;
  if (isRefused) return 'refused';
  if (isPassedOver) return 'passed over';
  const counts = Object.entries({
    read,
    created,
    updated,
    unchanged: unchangedIn(report),
    skipped,
  });
  return `${format}, ${counts.map(([word, count]) => `${inFigures(count)} ${word}`).join(', ')}`;
}

function notesOf({ notes, removed, format }: Report): string[] {
  if (removed === 0) return notes;
  const outcome =
    { 'ccew-trustees': 'Seats removed', 'ccew-other-names': 'Other names removed' }[format ?? ''] ??
    'Charities made inactive';
  return [...notes, `${outcome}, since the register no longer lists them: ${inFigures(removed)}.`];
}

function describeProblem({ line, column, message }: Problem): string {
  const place = [line ? `line ${line}` : [], column === null ? [] : `column "${column}"`].flat();
  return place.length > 0 ? `${place.join(', ')}: ${message}` : message;
}

function describeChanges({ changes }: Report): string[] {
  const lines = changes.first
    .toSorted((one, other) => (one.line ?? Infinity) - (other.line ?? Infinity) || 0)
    .map((change) => describeProblem({ ...change, column: null }));
  return withRest(lines, changes.count, 'changes');
}

function withRest(lines: string[], count: number, noun: string): string[] {
  return count > lines.length
    ? [...lines, `... and ${inFigures(count - lines.length)} more ${noun}`]
    : lines;
}

// Names and headings come from the files, and must not steer the terminal.
function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, ' ');
}
