import { SingleBar } from 'cli-progress';
import type { Command } from 'commander';
import type { CommandLine } from '../../../feature.js';
import { OperatorError } from '../../../operator-error.js';
import { writeOut } from '../../../transfer/export/write-out.js';
import { inFigures } from '../../../transfer/import/limits.js';
import { FileRefusal, shown, UsageError } from '../../../transfer/import/refusal.js';
import { findTables } from '../../../transfer/readers/open-tables.js';
import { readMapping } from '../../../transfer/sheets/mapping.js';
import type { SheetKind } from '../../../transfer/sheets/sheet-kind.js';
import { sheetsOf } from '../../../transfer/transferable.js';
import { CLUE_FIELDS, readClueSheet, type ClueSheet } from './clue-sheet.js';
import { matchSheet } from './match-sheet.js';

interface Flags {
  out?: string;
  map?: string[];
  sheet?: string;
}

export function addMatchCommand(program: Command, commandLine: CommandLine): void {
  const command: Command = program
    .command('match')
    .description("write a list of charities' names back as CSV, with the number of each")
    .argument('<file>', 'a CSV, TSV, XLSX, ODS or JSON file, or a name on each line')
    .option('--out <file>', 'write to this file, and not to standard output')
    .option(
      '--map <Heading=field>',
      `say that a column is one of ${CLUE_FIELDS.join(', ')}; repeat it for each column`,
      (pair: string, earlier: string[] = []) => [...earlier, pair],
    )
    .option('--sheet <name>', 'read this sheet of a workbook, and not the first that has names')
    .action(async (file: string, flags: Flags) => {
      try {
        await matchFile(commandLine, file, flags);
      } catch (error) {
        if (error instanceof UsageError) command.error(error.message);
        if (!(error instanceof FileRefusal)) throw error;
        throw new OperatorError(
          `${file}${error.line ? `, line ${error.line}` : ''}: ${error.message}`,
        );
      }
    });
}

async function matchFile(
  { features, withDatabase }: CommandLine,
  file: string,
  flags: Flags,
): Promise<void> {
  const { out } = flags;
  // Written over a workbook, CSV would lose its other sheets, and would not open.
  if (out !== undefined && /\.(?:xlsx?|ods)$/i.test(out))
    throw new UsageError('The result is CSV, so give --out a name that ends in .csv.');
  const kind = sheetsOf(features).find(({ name }) => name === 'charities') as SheetKind;
  const sheet = await findSheet(file, kind, flags);
  for (const note of sheet.notes) console.error(note);

  const counts = { matched: 0, 'in doubt': 0, 'not found': 0 };
  // The bar draws itself only on a terminal, where the rows would run into it.
  const bar = new SingleBar({ format: '{bar} {value} of {total} names', clearOnComplete: true });
  await withDatabase(async ({ readPrimary }) => {
    if (out !== undefined || !process.stdout.isTTY) bar.start(sheet.size, 0);
    const csv = matchSheet(sheet, readPrimary, (outcome) => {
      counts[outcome]++;
      bar.increment();
    });
    await writeOut(out, csv).finally(() => bar.stop());
  });
  const parts = Object.entries(counts).map(([outcome, count]) => `${inFigures(count)} ${outcome}`);
  console.error(`${parts.join(', ')}.`);
}

/** Beside a list, a workbook often has a sheet of notes, which would pass for a plain list. */
async function findSheet(file: string, kind: SheetKind, flags: Flags): Promise<ClueSheet> {
  const mapping = readMapping(flags.map ?? [], [kind], []);
  const tables = await findTables(file);
  const nameOf = ({ name }: { name: string }): string => name.slice(file.length + 1);
  const asked = tables.filter(
    (table) => flags.sheet === undefined || tables.length === 1 || nameOf(table) === flags.sheet,
  );
  const names = tables.map((table) => shown(nameOf(table))).join(', ');
  if (asked.length === 0) throw new UsageError(`There is no such sheet. These are: ${names}.`);

  const read: [ClueSheet, string][] = [];
  const refusals: Error[] = [];
  for (const table of asked) {
    try {
      read.push([await readClueSheet(await table.open(), kind, mapping), nameOf(table)]);
    } catch (error) {
      if (!(error instanceof FileRefusal || error instanceof UsageError)) throw error;
      refusals.push(error);
    }
  }
  const [sheet, name = ''] = read.find(([{ headings }]) => headings) ?? read[0] ?? [];
  if (!sheet) throw refusals[0] as Error;
  if (asked.length > 1)
    sheet.notes.unshift(
      `Only ${shown(name)} is written, of ${names}. Choose another with --sheet.`,
    );
  return sheet;
}
