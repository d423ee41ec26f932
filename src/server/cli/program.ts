import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addMatchCommand } from '../../features/matching/index.js';
import { OperatorError } from '../../operator-error.js';
import { addBackupCommand } from './backup.js';
import { addCheckCommand } from './check.js';
import { commandLineOf } from './command-line.js';
import { readConfig, USUAL_CONFIG } from './config.js';
import { addExportCommand } from './export.js';
import { addImportCommand } from './import.js';
import { addMigrateCommand } from './migrate.js';
import { addMigrationCommand } from './migration.js';
import { addRestoreCommand } from './restore.js';
import { addServeCommand } from './serve.js';

/** Runs the command that the arguments name. A failure is printed, and sets `process.exitCode`. */
export async function runProgram(args: string[]): Promise<void> {
  const program = new Command('charity-graph')
    .description('A GraphQL API for charities, their trustees and their fundraising events')
    .option('--config <file>', `read features and options from this file, and not ${USUAL_CONFIG}`)
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();

  try {
    // The config says which commands and flags there are, so it is read before they are parsed.
    const { operands } = program.parseOptions(args);
    // Not after a command's name, since a feature's command may have a `--version` of its own.
    if (operands.length === 0) program.version(ownVersion()).parseOptions(args);
    const config = await readConfig(program.opts<{ config?: string }>().config);
    const commandLine = commandLineOf(config);
    addServeCommand(program, config);
    addImportCommand(program, commandLine);
    addExportCommand(program, commandLine);
    addBackupCommand(program, commandLine);
    addRestoreCommand(program, commandLine);
    addMigrateCommand(program, commandLine);
    for (const { commands } of commandLine.features) commands?.(program, commandLine);
    addMigrationCommand(program, config);
    // A feature may have a command of one of these names, which it keeps.
    const isFree = (name: string): boolean =>
      !program.commands.some((each) => [each.name(), ...each.aliases()].includes(name));
    if (isFree('check')) addCheckCommand(program, config);
    if (isFree('match')) addMatchCommand(program, commandLine);
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      console.error(error instanceof OperatorError ? error.message : error);
      process.exitCode = 1;
    }
  }
}

function ownVersion(): string {
  const manifest: unknown = createRequire(import.meta.url)('charity-graph/package.json');
  return (manifest as { version: string }).version;
}
