import type { ImportFlags } from '../import/file-format.js';
import type { Client } from '../import/transaction.js';
import type { Batch } from './batch.js';
import type { Conventions } from './conventions.js';
import type { Given } from './given.js';

export interface SheetContext {
  client: Client;
  conventions: Conventions;
  given: Given;
  flags: ImportFlags;
}

/** Loads the records that a batch names, applies its rows to them in memory, and saves the changed. */
export type BatchImporter = (batch: Batch) => Promise<void>;
