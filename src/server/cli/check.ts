import { InvalidArgumentError, type Command } from 'commander';
import type { Variables } from '../../graph/execution/executor.js';
import { OperatorError } from '../../operator-error.js';
import { schemaOf, withBuiltIns } from '../assemble.js';
import { checkOperation, type Checked } from '../check/check-operation.js';
import { readOperations } from '../check/read-operations.js';
import { settingsOf, type Config } from './config.js';

export function addCheckCommand(program: Command, config: Config): void {
  program
    .command('check')
    .description("validate and price a client's operations, with no database")
    .argument('<file...>', '.graphql files, folders of them, or .json manifests')
    .option('--variables <json>', 'values by name, for every operation that takes them', objectIn)
    .option('--json', 'print the report as JSON')
    .action((paths: string[], flags: { variables?: Variables; json?: boolean }) => {
      const found = readOperations(paths);
      if (found.length === 0)
        throw new OperatorError(`There is no operation in ${paths.join(', ')}.`);
      const settings = settingsOf(config);
      const schema = schemaOf(withBuiltIns(config.features), undefined, settings);
      const operations = found.map((each) =>
        checkOperation(schema, settings, each, flags.variables ?? {}),
      );
      const failed = operations.filter(({ errors }) => errors.length > 0).length;
      const total = `${counted(operations.length, 'operation')} checked, ${failed} failed.`;
      console.log(
        flags.json
          ? JSON.stringify({ failed, operations }, null, 2)
          : [...operations.flatMap(linesOf), '', total].join('\n'),
      );
      if (failed > 0) process.exitCode = 1;
    });
}

function objectIn(text: string): Variables {
  try {
    if (text.trimStart().startsWith('{')) return JSON.parse(text) as Variables;
  } catch {
    // Refused below.
  }
  throw new InvalidArgumentError('It must be a JSON object, such as {"first": 10}.');
}

function linesOf(checked: Checked): string[] {
  const { name, source, statements, resolvers, cost, assumed, deprecated, errors } = checked;
  const taken = (words: string): string[] =>
    Object.keys(assumed).flatMap((each) => (assumed[each] === words ? `$${each}` : []));
  const assumptions = [...new Set(Object.values(assumed))].map(
    (words) => `${taken(words).join(' ')}: ${words}`,
  );
  const details = [
    cost &&
      `${counted(statements ?? 0, 'statement')}, ${counted(cost.possibleNodes, 'record')}, work ${cost.work}`,
    resolvers.length > 0 && `may run more in: ${resolvers.join(', ')}`,
    assumptions.length > 0 && `assumed ${assumptions.join('; ')}`,
    ...deprecated.map(({ at, message }) => `deprecated: ${at}: ${message}`),
    ...errors.map(({ at, message, limit }) => `${limit ?? 'error'}: ${at}: ${message}`),
  ];
  return [
    `${errors.length > 0 ? 'FAIL' : 'ok  '} ${name ?? '(no name)'}  ${source}`,
    ...details.flatMap((line) => (line ? `       ${line}` : [])),
  ];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
