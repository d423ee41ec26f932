import { bodyOf } from '../import/body.js';
import type { ImportFlags } from '../import/file-format.js';
import type { Row, Table } from '../readers/table.js';
import type { Report } from '../import/report.js';
import type { Client } from '../import/transaction.js';
import type { Reading } from './assign-columns.js';
import { batchOf } from './batch.js';
import type { SheetContext } from './context.js';
import type { Conventions } from './conventions.js';
import type { Given } from './given.js';

export interface SheetFile extends Reading {
  table: Table;
  conventions: Conventions;
  report: Report;
  flags?: ImportFlags;
}

const BATCH_ROWS = 2000;

/** Imports the sheets in the order given. */
export async function importSheets(
  client: Client,
  sheets: SheetFile[],
  onBytes: (count: number) => void,
  batchRows = BATCH_ROWS,
): Promise<void> {
  // Every statement from here on looks rows up by key, in tables whose statistics fall behind.
  await client.query('set local enable_seqscan = off');
  const given: Given = new Map();
  for (const sheet of sheets) {
    const { kind, table, layout, conventions, report, flags = {} } = sheet;
    const context: SheetContext = { client, conventions, given, flags };
    const importBatch = await kind.importer(context);
    let waiting: Row[] = [];
    for await (const rows of bodyOf(table, layout, onBytes)) {
      waiting = waiting.concat(rows);
      while (waiting.length >= batchRows) {
        await importBatch(batchOf(waiting.splice(0, batchRows), sheet, report));
      }
    }
    await importBatch({ ...batchOf(waiting, sheet, report), isLast: true });
  }
  await client.query('set local enable_seqscan to default');
}
