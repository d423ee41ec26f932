import type { MikroORM } from '@mikro-orm/postgresql';
import type pg from 'pg';
import type { Logger } from 'pino';
import type { Settings } from '../settings.js';
import { checkServer, locate } from './connecting/check-server.js';
import {
  connectionConfig,
  createPool,
  describeUrl,
  inSchema,
  longestSilence,
} from './connecting/connection.js';
import { requireTables } from './migrating/declared-tables.js';
import { useEmbeddedServer } from './connecting/embedded/server.js';
import { migrate } from './migrating/migrate.js';
import type { Reporter } from './migrating/migration-progress.js';
import { requireFeatures } from './migrating/missing-features.js';
import { noteChanges } from './migrating/note-changes.js';
import { createOrm, dropSilentConnections } from './connecting/orm.js';
import { openReadPool, type Reader } from './reading/reader.js';
import { preferReplica } from './reading/replica.js';
import { BULK_SESSION } from './connecting/session.js';
import { migrationListsOf, type Storage } from './migrating/storage.js';

export interface Database {
  /** The unit of work, on the primary. */
  orm: MikroORM;
  /** Plain connections to the primary, for a command's bulk work. They have no timeout, so no request uses them. */
  pool: pg.Pool;
  /** Reads that may lag a moment behind writes. */
  read: Reader;
  /** Reads that see every committed write. */
  readPrimary: Reader;
  /** Connects another program to the primary, until `close`. It may hold a password. */
  url: string;
  /** Where the data is, for people to read: never a password. */
  location: string;
  /** Those that it was opened with, for work that spans them all, as an import does. */
  features: readonly Storage[];
  /** The migrations that opening it applied. */
  appliedMigrations: string[];
  close: () => Promise<void>;
}

export interface DatabaseOptions {
  features: readonly Storage[];
  /** May throw, to stop before anything is changed. */
  beforeMigrating?: (orm: MikroORM) => unknown;
  /** For a command and not a server: STATEMENT_TIMEOUT_MS then leaves the ORM alone. */
  isBatch?: boolean;
  /** Is told how migrating goes, in place of the log. */
  reporter?: Reporter;
  /** Stops the migrating, with nothing changed. */
  signal?: AbortSignal;
}

/** Connects, to the embedded server if the settings name no other, and migrates. */
export async function openDatabase(
  settings: Settings,
  log: Logger,
  { features, beforeMigrating, isBatch = false, reporter = log, signal }: DatabaseOptions,
): Promise<Database> {
  const opened: (() => Promise<void>)[] = [];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= closeInReverse(opened));

  try {
    let url = settings.DATABASE_URL;
    let location: string | undefined;
    if (!url) {
      const embedded = await useEmbeddedServer(settings.DATA_DIR, log);
      opened.push(embedded.release);
      ({ url, folder: location } = embedded);
    }
    const { name, schema } = await checkServer(url);

    const max = settings.DATABASE_POOL_SIZE;
    const timeout = isBatch ? 0 : settings.STATEMENT_TIMEOUT_MS;
    const ormConnection = connectionConfig(inSchema(url, schema), { timeoutMs: timeout });
    const orm = await createOrm(features, ormConnection, name, max, log);
    opened.push(() => orm.close());
    beforeMigrating?.(orm);
    const appliedMigrations = await migrate(orm, migrationListsOf(features), {
      check: (history) => requireFeatures(features, history, settings.IGNORED_FEATURES, 'database'),
      afterwards: [
        ...features.flatMap(({ afterMigrating }) => afterMigrating ?? []),
        noteChanges,
        (em) => requireTables(em, log),
      ],
      reporter,
      signal,
    });
    if (!isBatch) dropSilentConnections(orm, longestSilence(timeout));

    const pool = createPool({ ...connectionConfig(inSchema(url, schema), BULK_SESSION), max }, log);
    opened.push(() => pool.end());

    const openReader = (readUrl: string): Reader => {
      const readPool = openReadPool(inSchema(readUrl, schema), settings, log);
      opened.push(readPool.close);
      return readPool.read;
    };
    const readPrimary = openReader(url);
    let read = readPrimary;
    if (settings.DATABASE_READ_URL) {
      const replica = locate(settings.DATABASE_READ_URL, 'DATABASE_READ_URL');
      read = preferReplica(
        openReader(settings.DATABASE_READ_URL),
        readPrimary,
        log.child({ replica }),
      );
    }

    location ??= describeUrl(url);
    return { orm, pool, read, readPrimary, url, location, features, appliedMigrations, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function closeInReverse([first, ...later]: (() => Promise<void>)[]): Promise<void> {
  if (!first) return;
  try {
    await closeInReverse(later);
  } finally {
    await first();
  }
}
