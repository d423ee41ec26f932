import { basename } from 'node:path';
import type pg from 'pg';
import { quoteTable } from '../../db/entity-tables.js';
import { unchangedIn, type Report } from '../../transfer/import/report.js';
import type { ImportWriting } from '../../transfer/transferable.js';
import type { Note } from './field-change.js';
import { ENTRY_SOURCE, startRecording } from './recording.js';

const COUNTS = ['read', 'created', 'updated', 'unchanged', 'skipped', 'removed'] as const;

const TABLES_WITH_KEYS = `
  select name, quote_ident(attname) as key from unnest($1::text[], $2::text[]) given (name, quoted)
  join pg_constraint on conrelid = to_regclass(quoted) and contype = 'p'
  join pg_attribute on attrelid = conrelid and conkey = array[attnum]
  where atttypid in ('int'::regtype, 'bigint'::regtype)`;

/** Records an entry for each existing record that the import changes, and then its summary. */
export async function recordImport(
  { client, tables, paths, reports, dryRun, actor = 'import' }: ImportWriting,
  write: () => Promise<void>,
): Promise<void> {
  if (dryRun) return write();
  const action = paths.map((path) => basename(path)).join(', ');
  await startRecording(client, {
    actor,
    action,
    lastKeys: await lastKeysIn(client, tables),
  });
  await write();
  await client.query(
    `insert into history_entry (batch, actor, action, notes) select ${ENTRY_SOURCE}, $1`,
    [JSON.stringify(summaryOf(reports))],
  );
}

async function lastKeysIn(
  client: pg.ClientBase,
  tables: readonly string[],
): Promise<Record<string, string>> {
  const keyed = await client.query<{ name: string; key: string }>(TABLES_WITH_KEYS, [
    tables,
    tables.map(quoteTable),
  ]);
  const lastKeys: Record<string, string> = {};
  for (const { name, key } of keyed.rows) {
    const { rows } = await client.query<{ last: string | null }>(
      `select max(${key})::text as last from ${quoteTable(name)}`,
    );
    lastKeys[name] = rows[0]?.last ?? '0';
  }
  return lastKeys;
}

function summaryOf(reports: readonly Report[]): Note[] {
  const counted = reports.map((report) => ({ ...report, unchanged: unchangedIn(report) }));
  return COUNTS.map((name) => [name, null, counted.reduce((sum, each) => sum + each[name], 0)]);
}
