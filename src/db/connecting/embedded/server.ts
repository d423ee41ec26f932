import { mkdir, mkdtemp, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import type { Logger } from 'pino';
import { OperatorError } from '../../../operator-error.js';
import { connect } from '../connection.js';
import { describeFailure, isDatabaseUnavailable } from '../../errors.js';
import { ensureCluster } from './cluster.js';
import { isLeased, takeLease } from './lease.js';
import { launch, leasePipe, readLock, signalIfAlive, type Launch } from './postmaster.js';
import { findPackage, type PostgresPackage } from './programs.js';

export interface EmbeddedServer {
  url: string;
  /** PostgreSQL's data folder. */
  folder: string;
  /** Lets go of the server. If no other process uses it, waits until it has stopped. */
  release: () => Promise<void>;
}

const POLL_MS = 25;
const RETRY_MS = 1000;
// Recovery after a crash in the middle of a large import takes minutes.
const LONGEST_START_MS = 10 * 60_000;
const LONGEST_STOP_MS = 60_000;
// A launch fails while the processes of a crashed server are still ending.
const MOST_LAUNCHES = 8;
// A socket's path holds 103 bytes on macOS, the socket's own name included.
const LONGEST_SOCKET_FOLDER = 88;

/** Joins the PostgreSQL server of a DATA_DIR, starting it if need be, and again if it dies. */
export async function useEmbeddedServer(
  dataDir: string,
  log: Logger,
  { isDurable = true } = {},
): Promise<EmbeddedServer> {
  const folder = join(dataDir, 'postgres');
  const installed = await findPackage();
  const undo: (() => void | Promise<void>)[] = [];
  const release = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step();
  };

  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    await ensureCluster(folder, installed, isDurable);
    const endLease = await takeLease(leasePipe(folder));
    undo.push(() => awaitStop(folder, log), endLease);

    let socketFolder = folder;
    if (Buffer.byteLength(folder) > LONGEST_SOCKET_FOLDER) {
      const shortcut = await mkdtemp('/tmp/charity-graph-');
      undo.push(() => rm(shortcut, { recursive: true, force: true }));
      await symlink(folder, (socketFolder = join(shortcut, 'postgres')));
    }
    const url = `postgres://postgres@localhost:5432/postgres?host=${encodeURIComponent(socketFolder)}`;

    const reach = (signal?: AbortSignal): Promise<pg.Client> =>
      connectOrLaunch(url, folder, installed, signal);
    undo.push(keepRunning(await reach(), reach, log));
    return { url, folder, release };
  } catch (error) {
    await release();
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(
      `Cannot keep a database in ${dataDir}: ${describeFailure(error)}. ` +
        'Set DATA_DIR to a folder of your own, or set DATABASE_URL.',
      { cause: error },
    );
  }
}

async function connectOrLaunch(
  url: string,
  folder: string,
  installed: PostgresPackage,
  signal?: AbortSignal,
): Promise<pg.Client> {
  const deadline = performance.now() + LONGEST_START_MS;
  let latest: Launch | undefined;
  let launches = 0;
  while (performance.now() < deadline) {
    try {
      return await connect(url);
    } catch (error) {
      if (!isDatabaseUnavailable(error)) throw error;
    }
    const isLaunching = latest && latest.lastWords === undefined;
    if (!isLaunching && !(await readLock(folder)).isRunning) {
      if (launches === MOST_LAUNCHES) break;
      await sleep(launches++ * 100, undefined, { signal });
      latest = await launch(folder, installed);
    }
    await sleep(POLL_MS, undefined, { signal });
  }
  throw new OperatorError(
    `The embedded PostgreSQL did not start. See ${folder}.log.\n${latest?.lastWords ?? ''}`.trim(),
  );
}

/** Learns of the server's death from an idle connection. Gives the function that ends the watch. */
function keepRunning(
  first: pg.Client,
  reach: (signal: AbortSignal) => Promise<pg.Client>,
  log: Logger,
): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  let client = first;
  let reviving: Promise<void> | undefined;

  function watch(): void {
    client.once('end', () => {
      if (!signal.aborted) reviving = revive();
    });
  }

  async function revive(): Promise<void> {
    log.warn('The embedded PostgreSQL has gone away, and is being started again');
    while (!signal.aborted) {
      try {
        client = await reach(signal);
        log.info('The embedded PostgreSQL is back');
        return watch();
      } catch (error) {
        if (signal.aborted) return;
        log.error({ err: error }, 'The embedded PostgreSQL is still down');
        await sleep(RETRY_MS);
      }
    }
  }

  watch();
  return async () => {
    stopping.abort();
    await reviving;
    await client.end();
  };
}

async function awaitStop(folder: string, log: Logger): Promise<void> {
  const began = performance.now();
  let hasAsked = false;
  for (;;) {
    const { pid, isRunning } = await readLock(folder);
    if (!isRunning || isLeased(leasePipe(folder))) return;
    const waited = performance.now() - began;
    if (waited > LONGEST_STOP_MS) return log.warn('The embedded PostgreSQL is still stopping');
    // The lease's end stops it, unless somebody has killed the shell that waits for that.
    if (waited > RETRY_MS && !hasAsked) {
      signalIfAlive(pid, 'SIGINT');
      hasAsked = true;
    }
    await sleep(POLL_MS);
  }
}
