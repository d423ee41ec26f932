import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Migration } from '@mikro-orm/migrations';
import { Command } from 'commander';
import type { Feature } from '../../src/feature.js';
import { addMigrationCommand } from '../../src/server/cli/migration.js';

/** Runs `migration create`, and gives what it said and the migration that it wrote, if any. */
export async function draft(name: string, features: Feature[]) {
  const out = await mkdtemp(join(tmpdir(), 'charity-graph-draft-'));
  const program = new Command();
  addMigrationCommand(program, { features });
  const [said, { log }] = [[] as string[], console];
  console.log = (line) => said.push(line);
  try {
    await program.parseAsync(['migration', 'create', name, '--out', out], { from: 'user' });
    const [file] = await readdir(out);
    const source = file ? await readFile(join(out, file), 'utf8') : '';
    const script = source.replace(/^.*export/s, 'return').replace('override up(): void', 'up()');
    const statements = [...source.matchAll(/addSql\(`(.*?)`\);/gs)].map(([, sql]) => sql);
    return { said, statements, migration: new Function('Migration', script)(Migration) };
  } finally {
    console.log = log;
    await rm(out, { recursive: true });
  }
}
