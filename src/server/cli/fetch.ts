import type { Command } from 'commander';
import { Regulator } from '../../editing/rules/registration.js';
import type { CommandLine } from '../../feature.js';
import {
  fetchRegister,
  REGISTER_OPTIONS,
  type FetchFlags,
  type Fetching,
} from '../../features/registers/index.js';
import { OperatorError } from '../../operator-error.js';
import { inMegabytes } from '../../transfer/import/limits.js';
import type { Report } from '../../transfer/import/report.js';
import { toJson, toNotes, toText } from '../../transfer/import/summary.js';
import { withProgress } from './import-progress.js';
import { abortOnSignals } from './signals.js';

interface Flags extends FetchFlags {
  json?: boolean;
}

interface Result {
  regulator: Regulator;
  outcome: 'imported' | 'unchanged' | 'failed';
  message?: string;
  reports?: Report[];
}

const NAMES = Object.values(Regulator).map((regulator) => regulator.toLowerCase());

export function addFetchCommand(program: Command, commandLine: CommandLine): void {
  const command = program
    .command('fetch')
    .description("download the UK's registers, and import those that have changed")
    .argument('[register...]', `some of ${NAMES.join(', ')}; by default, all`)
    .option('--dry-run', 'report what would change, and write nothing')
    .option('--json', 'print the summary as one JSON object');
  for (const { flags, description } of REGISTER_OPTIONS) command.option(flags, description);
  command
    .option('--without-trustees', "leave out CCEW's file of trustees")
    .option('--accept-shorter', 'take a file that is far shorter than the last')
    .action((given: string[], flags: Flags) => {
      const names = given.map((name) => name.toLowerCase());
      const unknown = names.find((name) => !NAMES.includes(name));
      if (unknown !== undefined)
        command.error(`There is no register "${unknown}". Name some of ${NAMES.join(', ')}.`);
      const regulators = Object.values(Regulator).filter(
        (regulator) => names.length === 0 || names.includes(regulator.toLowerCase()),
      );
      return fetchRegisters(commandLine, regulators, flags);
    });
}

async function fetchRegisters(
  { withDatabase }: CommandLine,
  regulators: Regulator[],
  flags: Flags,
): Promise<void> {
  const results: Result[] = [];
  await withDatabase(async (database, settings) => {
    const stopping = new AbortController();
    const { signal } = stopping;
    // So that the downloads are deleted.
    const restoreSignals = abortOnSignals(stopping);
    try {
      for (const regulator of regulators) {
        const result = await fetchOne(regulator, { database, settings, flags, signal });
        results.push(result);
        print(result, flags);
      }
    } finally {
      restoreSignals();
    }
  });

  const all = results.flatMap(({ reports = [] }) => reports);
  if (flags.json) {
    const registers = results.map(({ regulator, outcome, message = null }) => ({
      regulator,
      outcome,
      message,
    }));
    console.log(JSON.stringify({ ...toJson(all), registers }));
  }
  if (results.some(({ outcome }) => outcome === 'failed') || all.some(({ skipped }) => skipped > 0))
    process.exitCode = 1;
}

async function fetchOne(regulator: Regulator, fetching: Fetching): Promise<Result> {
  let current: string | undefined;
  try {
    const reports = await withProgress(({ show, say, onProgress }) =>
      fetchRegister(regulator, {
        ...fetching,
        onProgress,
        onRetry: say,
        onBytes(name, bytes, total) {
          if (name !== current && !process.stderr.isTTY) say(`Downloading ${name}`);
          current = name;
          show(total && bytes / total, `${inMegabytes(bytes)} of ${name}`);
        },
      }),
    );
    return { regulator, outcome: reports ? 'imported' : 'unchanged', reports };
  } catch (error) {
    if (fetching.signal.aborted) return { regulator, outcome: 'failed', message: 'Stopped.' };
    if (!(error instanceof OperatorError)) throw error;
    return { regulator, outcome: 'failed', message: error.message };
  }
}

function print({ regulator, message, reports }: Result, { json, dryRun = false }: Flags): void {
  if (message !== undefined) {
    console.error(`Nothing of ${regulator} was changed. ${message.replace(/\p{Cc}/gu, ' ')}`);
  } else if (!json) {
    console.log(reports ? toText(reports, dryRun) : `${regulator}: unchanged since the last fetch`);
  } else {
    const notes = toNotes(reports ?? []);
    if (notes !== '') console.error(notes);
  }
}
