import { inFigures } from './limits.js';
import { byLine, listProblems, messageWithValue, type Cause, type Problem } from './problems.js';
import { shown } from './refusal.js';
import { unchangedIn, type Report } from './report.js';

const LINES_OF_A_CAUSE = 5;

/** The object that `--json` prints. Scripts read it, so no key ever changes or goes. */
export function toJson(reports: Report[]): object {
  return {
    files: reports.map((report) => {
      const { file, format, read, created, updated, skipped } = report;
      const unchanged = unchangedIn(report);
      const problems = listProblems(report.errors, report.warnings).map((problem) => ({
        line: problem.line,
        column: problem.column,
        message: messageWithValue(problem),
      }));
      return {
        file,
        format,
        read,
        created,
        updated,
        unchanged,
        skipped,
        ...report.counts,
        ...report.sums,
        problems,
      };
    }),
  };
}

/** The summary for people. A dry run lists its changes as well. */
export function toText(reports: Report[], dryRun: boolean): string {
  const lines = reports.flatMap((report) => {
    const details = [
      ...report.notes,
      ...describeCauses(report),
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
    [...report.notes, ...countsOfUnlisted(report)].map((note) => `${report.file}: ${note}`),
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

/** Each cause once, those that skipped rows first. */
function describeCauses({ errors, warnings }: Report): string[] {
  return [errors, warnings].flatMap(({ causes, count }) => {
    const inOrder = [...causes.values()].sort((one, other) => byLine(one.first[0], other.first[0]));
    const rest = inOrder.reduce((left, cause) => left - cause.count, count);
    return [...inOrder.flatMap(describeCause), ...andMore(rest, 'problems')];
  });
}

function describeCause({ first, count }: Cause): string[] {
  const [example, ...others] = first.toSorted(byLine).slice(0, LINES_OF_A_CAUSE);
  if (!example) return [];
  const opening = describeProblem({ ...example, message: messageWithValue(example) });
  if (count === 1) return [opening];
  if (example.detail) {
    const details = first.toSorted(byLine).map(({ line, detail }) => `line ${line}: ${detail}`);
    const all = [...details, ...andMore(count - first.length, 'rows')];
    return [`${inFigures(count)} rows: ${example.message}`, ...all.map((each) => `  ${each}`)];
  }
  const lines = [example, ...others].map(
    ({ line, value }) => `${line ?? '?'}${value ? ` (${shown(value)})` : ''}`,
  );
  const rest = count > lines.length ? ` and ${inFigures(count - lines.length)} more` : '';
  return [
    opening,
    `  ${inFigures(count)} rows have this problem: lines ${lines.join(', ')}${rest}`,
  ];
}

/** The list in `--json` is cut short, and has no place for counts. */
function countsOfUnlisted(report: Report): string[] {
  const { errors, warnings } = report;
  const isWhole = listProblems(errors, warnings).length === errors.count + warnings.count;
  return isWhole ? [] : describeCauses(report);
}

function describeProblem({ line, column, message }: Problem): string {
  const place = [line ? `line ${line}` : [], column === null ? [] : `column "${column}"`].flat();
  return place.length > 0 ? `${place.join(', ')}: ${message}` : message;
}

function describeChanges({ changes }: Report): string[] {
  const lines = changes.first
    .toSorted((one, other) => (one.line ?? Infinity) - (other.line ?? Infinity) || 0)
    .map((change) => describeProblem({ ...change, column: null }));
  return [...lines, ...andMore(changes.count - lines.length, 'changes')];
}

function andMore(count: number, noun: string): string[] {
  return count > 0 ? [`... and ${inFigures(count)} more ${noun}`] : [];
}

// Names and headings come from the files, and must not steer the terminal.
function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, ' ');
}
