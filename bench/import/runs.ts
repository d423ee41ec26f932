import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Database } from '../../src/db/database.js';

export interface Run {
  seconds: number;
  peakMegabytes: number;
}

/** What each part is given. */
export interface Bench {
  /** 1 is full size. */
  scale: number;
  folder: string;
  withEmptyDatabase: <T>(work: (database: Database) => Promise<T>) => Promise<T>;
}

export interface Runs {
  copy: { seconds: number };
  import: Run;
  reimport: Run;
  tenth: Run;
}

/** Times the real command, from its start to its exit. */
export async function timeCommand(
  args: string[],
  settings: Record<string, string>,
): Promise<Run & { stdout: string }> {
  const preloads = ['tsx', './bench/import/report-memory.js'].flatMap((name) => ['--import', name]);
  const start = performance.now();
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [...preloads, 'src/cli/main.ts', ...args],
    { env: { ...process.env, ...settings } },
  );
  const seconds = (performance.now() - start) / 1000;
  return { seconds, peakMegabytes: Number(/peak-rss (\d+)/.exec(stderr)?.[1]) / 1024, stdout };
}

/** Times an import, and checks that the rows went as expected. */
export async function timeImport(
  database: Database,
  args: string[],
  expected: 'created' | 'unchanged',
  leastShare: (format: string) => number = () => 1,
): Promise<Run> {
  const { stdout, ...run } = await timeCommand(['import', '--json', ...args], {
    DATABASE_URL: database.url,
  });
  for (const file of JSON.parse(stdout).files) {
    if (file[expected] < file.read * leastShare(file.format))
      throw new Error(`Expected every row ${expected}: ${stdout}`);
  }
  return run;
}

export function printRuns(title: string, runs: Runs): void {
  const line = ({ seconds, peakMegabytes }: Partial<Run> & { seconds: number }): object => ({
    seconds: Number(seconds.toFixed(1)),
    'times COPY': Number((seconds / runs.copy.seconds).toFixed(2)),
    ...(peakMegabytes && { 'peak MB': Math.round(peakMegabytes) }),
  });
  console.log(title);
  console.table({
    'plain COPY': line(runs.copy),
    import: line(runs.import),
    'unchanged re-import': line(runs.reimport),
    'a tenth of the size': line(runs.tenth),
  });
}
