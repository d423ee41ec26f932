import { readdir } from 'node:fs/promises';
import type { MigrationObject } from '@mikro-orm/core';

/** The migrations in a folder, in order, named without an extension: source and build agree. */
export async function findMigrations(folder: URL): Promise<MigrationObject[]> {
  const files = (await readdir(folder)).filter((file) => /^Migration\w+\.[jt]s$/.test(file));
  const migrations: MigrationObject[] = [];
  for (const file of files.sort()) {
    const name = file.replace(/\.[jt]s$/, '');
    const exports = (await import(new URL(file, folder).href)) as Record<
      string,
      MigrationObject['class'] | undefined
    >;
    const migration = exports[name];
    if (!migration) throw new Error(`Expected ${file} to export a class named ${name}.`);
    migrations.push({ name, class: migration });
  }
  return migrations;
}
