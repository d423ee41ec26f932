import type pg from 'pg';
import type { Storage } from '../db/migrating/storage.js';
import type { Settings } from '../settings.js';
import type { KeptFiles } from './backup/kept-files.js';
import type { CsvListing } from './export/listing.js';
import type { FileFormat } from './import/file-format.js';
import type { Report } from './import/report.js';
import type { SheetKind } from './sheets/sheet-kind.js';

/** An import that has its transaction, and has made other writers wait. */
export interface ImportWriting {
  client: pg.ClientBase;
  /** Those that it may write to. */
  tables: readonly string[];
  /** Of its files, as they were given. */
  paths: readonly string[];
  /** They are complete once it has written. */
  reports: readonly Report[];
  dryRun: boolean;
  /** Who uploaded the files. The command has no name for its user. */
  actor?: string;
}

export type ImportHook = (writing: ImportWriting, write: () => Promise<void>) => Promise<void>;

/** What a feature brings to `import`, `export`, `backup` and `restore`. Its entities' tables are backed up unasked. */
export interface Transferable extends Storage {
  /** People's own spreadsheets, imported in this order. `tableSheet` makes one in a few lines. */
  sheets?: readonly SheetKind[];
  /** Files that another system writes, which the feature recognises and reads by itself. */
  formats?: readonly FileFormat[];
  /** Surrounds the writing of every import, be it any feature's. It must call `write`. */
  aroundImport?: ImportHook;
  /** Kinds of `export` that belong to no sheet, by name. */
  listings?: Record<string, CsvListing>;
  backup?: {
    /** Tables whose rows the summary counts, and what it calls them. */
    counts?: Record<string, string>;
    files?: (settings: Settings) => KeptFiles;
  };
}

export function sheetsOf(features: readonly Transferable[]): SheetKind[] {
  return features.flatMap(({ sheets = [] }) => sheets);
}

export function formatsOf(features: readonly Transferable[]): FileFormat[] {
  return features.flatMap(({ formats = [] }) => formats);
}

/** The kinds of `export`, by name. */
export function listingsOf(features: readonly Transferable[]): Record<string, CsvListing> {
  return Object.fromEntries(
    features.flatMap(({ sheets = [], listings = {} }) => [
      ...sheets.flatMap(({ name, listing }) => (listing ? [[name, listing] as const] : [])),
      ...Object.entries(listings),
    ]),
  );
}
