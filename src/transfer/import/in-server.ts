import type pg from 'pg';
import type { InputFile, ReadLimits } from '../readers/sources.js';
import type { Transferable } from '../transferable.js';
import type { FileFormat, ImportFlags } from './file-format.js';
import { filesIn, keepOnly, recogniseFiles } from './recognise.js';
import type { Report } from './report.js';
import { runImport, type ImportOptions } from './run-import.js';

/** Nothing was read or written. */
export class ImportBusy extends Error {
  override name = 'ImportBusy';
  constructor() {
    super('Another import is running, and only one runs at a time. Try again when it has ended.');
  }
}

export interface ServedImport
  extends Omit<ImportOptions, 'batchRows' | 'skipsTidying'>, ReadLimits {
  flags?: ImportFlags & { map?: string[] };
  /** Refuses the files of every other format, and every sheet, in these words. */
  only?: { format: FileFormat; refusal: string };
}

/** A sheet's batch is read and applied in one step, which other requests wait for. */
const BATCH_ROWS = 100;

/** The lock in the database comes after a workbook has been read into memory. */
const importing = new WeakSet<pg.Pool>();

/**
 * The command's own import, for a server, which never waits in line: it throws `ImportBusy` while
 * any other runs. It throws a `UsageError` for wrong flags, and gives a report for each table.
 */
export async function importInServer(
  { pool, features }: { pool: pg.Pool; features: readonly Transferable[] },
  files: InputFile[],
  { flags, only, ...options }: ServedImport = {},
): Promise<Report[]> {
  if (importing.has(pool)) throw new ImportBusy();
  importing.add(pool);
  try {
    const found = await recogniseFiles(features, files, flags, options);
    if (only) keepOnly(found, only.format, only.refusal);
    if (filesIn(found).length === 0) return found.reports;
    await runImport(pool, found, {
      ...options,
      batchRows: BATCH_ROWS,
      skipsTidying: options.dryRun,
      onProgress(progress) {
        if (progress.step === 'waiting') throw new ImportBusy();
        options.onProgress?.(progress);
      },
    });
    return found.reports;
  } finally {
    importing.delete(pool);
  }
}
