import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { builtInFeatures } from '../../features/index.js';
import { addMatchCommand } from '../../features/matching/index.js';
import { OperatorError } from '../../operator-error.js';
import { addBackupCommand } from './backup.js';
import { addCheckCommand } from './check.js';
import { commandLineOf } from './command-line.js';
import { readConfig, USUAL_CONFIG, type Config } from './config.js';
import { addExportCommand } from './export.js';
import { addFetchCommand } from './fetch.js';
import { addImportCommand } from './import.js';
import { addMigrateCommand } from './migrate.js';
import { addMigrationCommand } from './migration.js';
import { addRestoreCommand } from './restore.js';
import { addServeCommand } from './serve.js';

/** Features have always found these on the program, and may add to them. */
const FIRST_COMMANDS = ['serve', 'import', 'export', 'backup', 'restore', 'migrate', 'token'];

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
    addCommands(program, config);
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

/** A release may bring a command whose name a configured feature has. The feature keeps it. */
function addCommands(program: Command, config: Config): void {
  const commandLine = commandLineOf(config);
  const ours = new Command().copyInheritedSettings(program);
  addServeCommand(ours, config);
  addImportCommand(ours, commandLine);
  addExportCommand(ours, commandLine);
  addBackupCommand(ours, commandLine);
  addRestoreCommand(ours, commandLine);
  addMigrateCommand(ours, commandLine);
  addFetchCommand(ours, commandLine);
  for (const { commands } of builtInFeatures) commands?.(ours, commandLine);
  addMatchCommand(ours, commandLine);
  addMigrationCommand(ours, config);
  addCheckCommand(ours, config);

  for (const command of ours.commands) {
    if (FIRST_COMMANDS.includes(command.name())) program.addCommand(command);
  }
  for (const feature of commandLine.features) {
    if (!builtInFeatures.includes(feature)) feature.commands?.(program, commandLine);
  }
  const taken = program.commands.flatMap((command) => [command.name(), ...command.aliases()]);
  for (const command of ours.commands) {
    if (!taken.includes(command.name())) program.addCommand(command);
  }
}

function ownVersion(): string {
  const manifest: unknown = createRequire(import.meta.url)('charity-graph/package.json');
  return (manifest as { version: string }).version;
}
