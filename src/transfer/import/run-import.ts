import type pg from 'pg';
import { totalBytes } from '../readers/sources.js';
import { filesIn, type Recognised } from './recognise.js';
import { importSheets } from '../sheets/import-sheets.js';
import { writeBesideWriters } from './beside-writers.js';
import { inImportTransaction, markImport, tidyTables } from './transaction.js';

export interface ImportOptions {
  dryRun?: boolean;
  /** Who the history says it was. */
  actor?: string;
  /** Until the commit, it ends the import with nothing kept. */
  signal?: AbortSignal;
  /** How many rows of a sheet are applied at a time. */
  batchRows?: number;
  /** Leaves the vacuuming to PostgreSQL. */
  skipsTidying?: boolean;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  step: 'waiting' | 'reading' | 'comparing' | 'writing' | 'tidying';
  /** How much of the files has been read, from 0 to 1. */
  fraction: number;
}

/** Imports the files in one transaction, and fills in their reports. */
export async function runImport(
  pool: pg.Pool,
  found: Recognised,
  { dryRun = false, actor, signal, batchRows, skipsTidying, onProgress }: ImportOptions = {},
): Promise<void> {
  const { kinds, reports, flags, paths, hooks } = found;
  const formats = found.formats.filter(({ files }) => files.length > 0);
  // In the order of their kinds, so that a later one can name the records of an earlier.
  const sheets = kinds.flatMap((kind) => found.sheets.filter((sheet) => sheet.kind === kind));
  const used = formats.map(({ format }) => format);
  // Rows of one kind name the records of another, and a format that goes before them writes them.
  const usesKinds = sheets.length > 0 || used.some(({ precedesSheets }) => precedesSheets);
  const tables = [
    ...new Set([...(usesKinds ? kinds : []), ...used].flatMap((each) => each.tables)),
  ];

  const total = totalBytes(filesIn(found).map(({ table }) => table));
  let bytes = 0;
  const show = (step: Progress['step']): void =>
    onProgress?.({ step, fraction: bytes / (total || 1) });
  const onBytes = (count: number): void => {
    bytes += count;
    show('reading');
  };

  const onWait = (): void => show('waiting');
  const changeCount = (): number => reports.reduce((sum, { changes }) => sum + changes.count, 0);

  await inImportTransaction(pool, { dryRun, signal, onWait }, async (client) => {
    const staging = {
      client,
      flags,
      dryRun,
      reports,
      onBytes,
      onComparing: () => show('comparing'),
    };
    const writes = [() => importSheets(client, sheets, onBytes, batchRows)];
    let sheetsAt = 0;
    for (const { format, files } of formats) {
      const write = await format.stage(files, staging);
      writes.splice(format.precedesSheets ? sheetsAt++ : writes.length, 0, write);
    }
    show('writing');
    const writing = { client, tables, paths, reports, dryRun, actor };
    const writeWithin = async ([hook, ...inner]: typeof hooks): Promise<void> => {
      if (hook) await hook(writing, () => writeWithin(inner));
      else for (const write of writes) await write();
    };
    await writeBesideWriters(writing, () => writeWithin(hooks));
    if (!dryRun && changeCount() > 0) await markImport(client);
  });

  show('tidying');
  if (!skipsTidying) await tidyTables(pool, tables, changeCount(), signal);
}
