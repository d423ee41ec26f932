import { createWriteStream, rmSync } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { IsolationLevel } from '@mikro-orm/postgresql';
import type pg from 'pg';
import { inBulkTransaction } from '../../db/bulk-transaction.js';
import { describeFailure } from '../../db/errors.js';
import { storedEntities, tableOf } from '../../db/entity-tables.js';
import { PRODUCT, readHistory } from '../../db/migrating/history.js';
import { absentFrom } from '../../db/migrating/missing-features.js';
import { OperatorError } from '../../operator-error.js';
import { COMPRESSION, encodeArchive, type Section } from './archive.js';
import { FileWasReplaced } from './kept-files.js';
import { keptFilesOf, type Contents, type Installation } from './contents.js';
import { tableSections } from './table-sections.js';
import { quoteTables } from './tables.js';

const MOST_ATTEMPTS = 10;

/** Saves one moment of the database, while others go on writing to it. */
export async function backUp(installation: Installation, file: string): Promise<Contents> {
  const snapshot = { isolationLevel: IsolationLevel.REPEATABLE_READ, readOnly: true };
  for (let attempt = 1; ; attempt++) {
    try {
      return await inBulkTransaction(installation.database.orm, snapshot, async (_em, client) => {
        const contents: Contents = { counts: {}, leftOut: [] };
        await writeWhole(file, encodeArchive(sections(installation, client, contents)));
        return contents;
      });
    } catch (error) {
      if (error instanceof FileWasReplaced && attempt < MOST_ATTEMPTS) continue;
      throw new OperatorError(`Cannot back up to ${file}: ${describeFailure(error)}`, {
        cause: error,
      });
    }
  }
}

async function* sections(
  installation: Installation,
  client: pg.ClientBase,
  contents: Contents,
): AsyncGenerator<Section> {
  const { orm, pool } = installation.database;
  const tables = storedEntities(orm.em).map(tableOf);
  // Before the snapshot is taken: a table truncated after that would look empty in it.
  await client.query(`lock table ${quoteTables(tables)} in access share mode`);
  const history = await readHistory(client);
  const migrations = history.get(PRODUCT) ?? [];
  const leftOut = (contents.leftOut = absentFrom(installation.features, history));
  const features = Object.fromEntries(
    [...history].filter(([owner]) => owner !== PRODUCT && !leftOut.includes(owner)),
  );
  const createdAt = new Date().toISOString();
  yield { heading: { type: 'start', createdAt, migrations, features, leftOut } };

  // Files come first, to give them the least time to go.
  const files = keptFilesOf(installation);
  for (const { kind, read } of files) {
    for await (const { key, content } of read(client, pool)) {
      yield { heading: { type: 'file', kind, key }, content };
    }
  }

  const replaced = files.flatMap(({ inPlaceOf = [] }) => inPlaceOf);
  const saved = tables.filter((table) => !replaced.includes(table));
  yield* tableSections(client, saved, contents.counts);
}

/** The file appears, or an earlier one is replaced, only once all of it is on disk. */
async function writeWhole(file: string, bytes: AsyncIterable<Buffer>): Promise<void> {
  const earlier = await stat(file).catch(() => undefined);
  if (earlier && !earlier.isFile()) throw new Error('it is not an ordinary file.');
  const target = earlier ? await realpath(file) : file;
  const partial = `${target}.${process.pid}.partial`;
  const abandon = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', abandon).once('SIGTERM', abandon);
  try {
    const output = createWriteStream(partial, { flags: 'wx', mode: 0o600, flush: true });
    await pipeline(bytes, createGzip(COMPRESSION), output);
    await rename(partial, target);
  } finally {
    process.off('SIGINT', abandon).off('SIGTERM', abandon);
    await rm(partial, { force: true });
  }
}
