import type { Command } from 'commander';
import type { CommandLine } from '../../feature.js';
import { createToken, listTokens, revokeToken, type ListedToken } from './named-tokens.js';
import { withIdsForNumbers } from './scopes.js';

interface ScopeOptions {
  charity?: string[];
  organiser?: string[];
}

export function addTokenCommand(program: Command, { withDatabase }: CommandLine): void {
  const token = program.command('token').description('manage the named tokens that allow editing');

  token
    .command('create')
    .description('make a token and print it; it cannot be shown again')
    .argument('<name>', 'who or what it is for')
    .option(
      '--charity <key>',
      'make it an editor of the charity with this acronym, number, org id or id; repeatable',
      collect,
    )
    .option('--organiser <id>', 'make it an editor of this organiser; repeatable', collect)
    .addHelpText('after', "\nWith neither option the token is an admin's, and may do everything.")
    .action(async (name: string, { charity = [], organiser = [] }: ScopeOptions) => {
      const created = await withDatabase(async (database) => {
        const charities = await withIdsForNumbers(database, charity);
        return createToken(database, name, { charities, organisers: organiser });
      });
      console.log(created);
      console.error('Keep this token now: only its hash is stored.');
    });

  token
    .command('list')
    .description('show when each token was made, its name, and what it is an editor of')
    .option('--json', 'print a JSON array')
    .action(async ({ json }: { json?: boolean }) => {
      const tokens = await withDatabase(listTokens);
      if (json) return console.log(JSON.stringify(tokens));
      if (tokens.length === 0) console.error('There are no named tokens.');
      for (const line of tokens.flatMap(linesOf)) console.log(line);
    });

  token
    .command('revoke')
    .description('stop a token from working, at once')
    .argument('<name>', 'its name, or the token itself')
    .action(async (given: string) => {
      const name = await withDatabase((database) => revokeToken(database, given));
      console.log(`Revoked the token "${name}".`);
    });
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function linesOf({ createdAt, name, isAdmin, charities, organisers }: ListedToken): string[] {
  const scopes = [
    ...charities.map((each) => `charity ${each.id}  ${each.name}`),
    ...organisers.map((each) => `organiser ${each.id}  ${each.name}`),
  ];
  if (!isAdmin && scopes.length === 0) scopes.push('nothing: its records have been deleted');
  return [`${createdAt.toISOString()}  ${name}`, ...scopes.map((scope) => `  edits ${scope}`)];
}
