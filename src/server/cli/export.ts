import { Argument, type Command } from 'commander';
import type { CommandLine } from '../../feature.js';
import { exportCsv } from '../../transfer/export/export-csv.js';
import { choicesOf, narrowed, type CsvListing } from '../../transfer/export/listing.js';
import { writeOut } from '../../transfer/export/write-out.js';
import { UsageError } from '../../transfer/import/refusal.js';
import { listingsOf } from '../../transfer/transferable.js';

export function addExportCommand(program: Command, { features, withDatabase }: CommandLine): void {
  const listings = listingsOf(features);
  const command: Command = program
    .command('export')
    .description('write CSV that opens in Excel and imports back to the same values')
    .addArgument(new Argument('<records>', 'what to list').choices(Object.keys(listings)))
    .option('--out <file>', 'write to this file, and not to standard output')
    .action(async (records: string, { out, ...asked }: Record<string, string | undefined>) => {
      const whole = listings[records] as CsvListing;
      const known = choicesOf(whole);
      const stray = command.options.find(
        (option) => option.attributeName() in asked && !known.includes(option.attributeName()),
      );
      if (stray) command.error(`${stray.long} is no choice of "export ${records}".`);
      try {
        await withDatabase(async ({ pool }) => {
          const csv = exportCsv(pool, await narrowed(whole, asked, pool));
          await writeOut(out, csv);
        });
      } catch (error) {
        if (error instanceof UsageError) command.error(error.message);
        throw error;
      }
    });
  for (const { flags, description } of Object.values(listings).flatMap(
    ({ choices }) => choices?.options ?? [],
  )) {
    // Two listings may share a flag.
    if (!command.options.some((option) => option.flags === flags))
      command.option(flags, description);
  }
}
