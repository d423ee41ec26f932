import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { quoteTable } from '../../db/entity-tables.js';
import { readArchive, type Section } from './archive.js';
import {
  fillInBulk,
  isAmong,
  quoteColumns,
  readSequences,
  restartSequences,
  storedColumns,
  type RowCounts,
} from './tables.js';

/** The tables' rows and then their sequences, which end an archive. */
export async function* tableSections(
  client: pg.ClientBase,
  tables: string[],
  counts: RowCounts = {},
): AsyncGenerator<Section> {
  for (const name of tables) {
    const columns = await storedColumns(client, name);
    const content = copyRows(client, name, columns, counts);
    yield { heading: { type: 'table', name, columns }, content };
  }
  yield { heading: { type: 'end', sequences: await readSequences(client, tables) } };
}

async function* copyRows(
  client: pg.ClientBase,
  table: string,
  columns: string[],
  counts: RowCounts,
): AsyncGenerator<Buffer> {
  const rows = client.query(copyTo(`copy ${quoteColumns(table, columns)} to stdout`));
  try {
    yield* rows;
    counts[table] = rows.rowCount;
  } finally {
    // A COPY that was given up half way would hold the rollback up for ever.
    if (!rows.readableEnded) await (client as pg.Client).end();
  }
}

export interface Source {
  file: string;
  /** It holds the data of a feature that is ignored, which is passed over and not refused. */
  hasStrangers: boolean;
}

/** Fills tables from an archive's sections, in place of any rows that migrations gave them. */
export async function loadTables(
  client: pg.ClientBase,
  { file, hasStrangers }: Source,
  tables: string[],
): Promise<RowCounts> {
  const counts: RowCounts = {};
  await fillInBulk(client, tables, async () => {
    for await (const { heading, content } of readArchive(file)) {
      if (heading.type === 'end') await restartSequences(client, tables, heading.sequences);
      if (heading.type !== 'table') continue;
      const { name, columns } = heading;
      if (!(await isAmong(client, name, tables))) {
        if (hasStrangers) continue;
        throw new Error(`it holds the unknown table ${name}`);
      }
      await client.query(`delete from ${quoteTable(name)}`);
      const copy = client.query(copyFrom(`copy ${quoteColumns(name, columns)} from stdin`));
      await pipeline(content, copy);
      counts[name] = copy.rowCount;
    }
  });
  return counts;
}
