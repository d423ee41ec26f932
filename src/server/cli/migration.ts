import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { connectionConfig } from '../../db/connecting/connection.js';
import { draftMigration } from '../../db/migrating/draft-migration.js';
import { createOrm } from '../../db/connecting/orm.js';
import type { Feature } from '../../feature.js';
import { createLogger } from '../../logger.js';
import { OperatorError } from '../../operator-error.js';
import { createTestDatabase } from '../../testing/database.js';
import { withBuiltIns } from '../assemble.js';
import { USUAL_CONFIG, type Config } from './config.js';

interface Options {
  out: string;
  name?: string;
}

export function addMigrationCommand(program: Command, { features = [] }: Config): void {
  // A feature may have had a command of this name first.
  if (program.commands.some((command) => command.name() === 'migration')) return;
  program
    .command('migration')
    .description("write a feature's migrations")
    .command('create')
    .description(
      "draft what a feature's entities need beyond its migrations, on a scratch database",
    )
    .argument('<feature>', 'the name of a configured feature')
    .option('--out <folder>', 'where to write the file', 'src/migrations')
    .option('--name <class>', 'what to call it, in place of the time')
    .action(async (name: string, { out, name: className = nameByTime() }: Options) => {
      if (!/^[A-Z]\w*$/.test(className) || className === 'Migration') {
        throw new OperatorError('--name takes a name for a class, such as AddShifts.');
      }
      const statements = await draft(features, name);
      if (statements.length === 0) {
        return console.log(`The migrations of "${name}" match its entities. Nothing was written.`);
      }
      const file = join(out, `${className}.ts`);
      try {
        await mkdir(out, { recursive: true });
        await writeFile(file, sourceOf(className, statements), { flag: 'wx' });
      } catch (error) {
        throw new OperatorError(`Cannot write ${file}: ${(error as Error).message}`);
      }
      console.log(`Drafted ${file}. Your database was not touched.`);
      for (const sql of statements.filter((each) => /\bdrop (table|column|index)\b/.test(each))) {
        console.log(`It removes what no entity describes: ${sql}`);
      }
      console.log(
        `Read it, add ${className} to the end of the \`migrations\` of "${name}", build, and run \`charity-graph migrate\`.`,
      );
    });
}

async function draft(features: readonly Feature[], name: string): Promise<string[]> {
  const feature = features.find((each) => each.name === name);
  if (!feature) {
    const names = features.map((each) => `"${each.name}"`).join(', ') || 'none';
    throw new OperatorError(
      `No added feature is named "${name}". ${USUAL_CONFIG}, or the file that --config names, has ${names}.`,
    );
  }
  // Their migrations alone, since their entities may be waiting for a draft too.
  const earlier = features
    .slice(0, features.indexOf(feature))
    .map(({ name, migrations }) => ({ name, migrations }));
  const scratch = await createTestDatabase({ features: earlier });
  try {
    const connection = connectionConfig(scratch.url, { timeoutMs: 0 });
    const log = createLogger('silent');
    const orm = await createOrm(withBuiltIns(features), connection, scratch.name, 2, log);
    return await draftMigration(orm, feature).finally(() => orm.close());
  } finally {
    await scratch.drop();
  }
}

function nameByTime(): string {
  return `Migration${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}`;
}

function sourceOf(className: string, statements: string[]): string {
  const calls = statements.map((sql) => `this.addSql(\`${sql.replace(/[`$\\]/g, '\\$&')}\`);`);
  return `import { Migration } from '@mikro-orm/migrations';

export class ${className} extends Migration {
  override up(): void {
    ${calls.join('\n    ')}
  }
}
`;
}
