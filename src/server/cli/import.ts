import type { Command } from 'commander';
import type { CommandLine } from '../../feature.js';
import type { ImportFlags } from '../../transfer/import/file-format.js';
import { filesIn, recogniseFiles, type Recognised } from '../../transfer/import/recognise.js';
import { UsageError } from '../../transfer/import/refusal.js';
import { runImport } from '../../transfer/import/run-import.js';
import { toJson, toNotes, toText } from '../../transfer/import/summary.js';
import { formatsOf, sheetsOf } from '../../transfer/transferable.js';
import { importOptions, keepApart } from './import-flags.js';
import { withProgress } from './import-progress.js';

interface Flags extends ImportFlags {
  dryRun?: boolean;
  map?: string[];
  json?: boolean;
}

export function addImportCommand(program: Command, commandLine: CommandLine): void {
  const formats = formatsOf(commandLine.features);
  const kinds = sheetsOf(commandLine.features);
  const sheets = kinds.map(({ name }) => name);
  const others = formats.map(({ noun }) => `a ${noun}, `).join('');
  const command = program
    .command('import')
    .description(`import ${others}or your own sheets of ${sheets.join(', ')}`)
    .argument('<file...>', 'zip, TXT, JSON, CSV, TSV, XLSX or ODS files, in any order')
    .option('--dry-run', 'report what would change, and write nothing')
    .option(
      '--map <Heading=field>',
      "name the field of a sheet's column; repeat it for each column",
      (pair: string, earlier: string[] = []) => [...earlier, pair],
    )
    .option('--json', 'print the summary as one JSON object')
    .action((paths: string[], flags: Flags) => importFiles(commandLine, paths, flags, command));
  for (const { flags, description } of importOptions(commandLine.features))
    command.option(flags, description);
}

async function importFiles(
  { features, withDatabase }: CommandLine,
  paths: string[],
  flags: Flags,
  command: Command,
): Promise<void> {
  const { dryRun = false, json = false } = flags;
  let found: Recognised;
  try {
    const [readers, common] = keepApart(features, flags);
    found = await recogniseFiles(readers, paths, common);
  } catch (error) {
    if (error instanceof UsageError) command.error(error.message);
    throw error;
  }

  const { reports } = found;
  if (filesIn(found).length > 0) {
    await withDatabase(({ pool }) =>
      withProgress(({ onProgress }) => runImport(pool, found, { dryRun, onProgress })),
    );
  }

  const notes = json ? toNotes(reports) : '';
  if (notes !== '') console.error(notes);
  console.log(json ? JSON.stringify(toJson(reports)) : toText(reports, dryRun));
  if (reports.some(({ isRefused, skipped }) => isRefused || skipped > 0)) process.exitCode = 1;
}
