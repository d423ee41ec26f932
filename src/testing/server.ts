import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { lstat, mkdir, open } from 'node:fs/promises';
import { join } from 'node:path';
import { isLeased, takeLease } from '../db/connecting/embedded/lease.js';
import { leasePipe } from '../db/connecting/embedded/postmaster.js';
import { useEmbeddedServer } from '../db/connecting/embedded/server.js';
import { createLogger } from '../logger.js';
import { OperatorError } from '../operator-error.js';

// Holds the server's lease until the run has ended, however it ends, and then clears up.
const KEEP_FOR_RUN = `
  while kill -0 "$1"; do sleep 1; done
  exec 3>&-
  for _ in 1 2 3 4 5 6 7 8 9 10; do [ -e "$2/postgres/postmaster.pid" ] && sleep 1; done
  rm -rf "$2"`;

/** The process that lasts as long as the run. Test files share no memory, and workers are its children. */
export function runPid(): number {
  return process.env.JEST_WORKER_ID && process.connected ? process.ppid : process.pid;
}

/** TEST_DATABASE_URL, or else an embedded server that the whole run shares. */
export async function testServerUrl(): Promise<string> {
  const given = process.env.TEST_DATABASE_URL?.trim();
  if (given) return given;

  // Not in the system's own temporary folder, whose path on macOS is too long for a socket.
  const dataDir = `/tmp/charity-graph-testing-${process.geteuid?.()}-${runPid()}`;
  await claimFolder(dataDir);
  const pipe = leasePipe(join(dataDir, 'postgres'));
  // First, so that a run that is killed while the server is made is cleared up too.
  if (!isLeased(pipe)) await keepForRun(dataDir, pipe);
  const server = await useEmbeddedServer(dataDir, createLogger('silent'), { isDurable: false });
  await server.release();
  return server.url;
}

async function claimFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const found = await lstat(folder);
  if (!found.isDirectory() || found.uid !== process.geteuid?.()) {
    throw new OperatorError(`${folder} is not yours. Remove it, or set TEST_DATABASE_URL.`);
  }
}

/** Workers that start together may each leave a keeper, which does no harm. */
async function keepForRun(dataDir: string, pipe: string): Promise<void> {
  const endLease = await takeLease(pipe);
  const lease = await open(pipe, 'r+').finally(endLease);
  try {
    const keeper = spawn('/bin/sh', ['-c', KEEP_FOR_RUN, 'sh', String(runPid()), dataDir], {
      cwd: '/',
      detached: true,
      stdio: ['ignore', 'ignore', 'ignore', lease.fd],
    });
    keeper.unref();
    await once(keeper, 'spawn');
  } finally {
    await lease.close();
  }
}
