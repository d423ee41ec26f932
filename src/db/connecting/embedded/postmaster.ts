import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { open, readFile, realpath, stat, truncate } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { PLAIN_ENVIRONMENT, run, seenFromWithin, serverAccount } from './account.js';
import { findPrograms, type PostgresPackage } from './programs.js';

const LONGEST_LOG_BYTES = 10 * 1024 * 1024;

// The subshell waits for the end of the lease, then asks its own process group for a fast
// shutdown. While it waits the group's id cannot be reused, so no stranger gets the signal.
// It is forked twice because PostgreSQL takes the death of any child for a crash.
const RUN_WHILE_LEASED = '( (read _ <&3; kill -INT 0) & ); exec "$@" 3<&-';

export interface Launch {
  /** Once the server has ended, the last lines of its log. */
  lastWords?: string;
}

export function leasePipe(folder: string): string {
  return `${folder}.lease`;
}

/** Starts PostgreSQL's main process, to run until nobody holds the lease. The caller holds it. */
export async function launch(folder: string, installed: PostgresPackage): Promise<Launch> {
  const account = await serverAccount(folder);
  const programs = await findPrograms(installed, account, dirname(folder));
  const command = [
    join(programs, 'postgres'),
    ...['-D', seenFromWithin(folder)],
    `--cluster_name=${await clusterName(folder)}`,
    '--listen_addresses=',
    '--unix_socket_directories=.',
    '--unix_socket_permissions=0700',
  ];
  const { pid, isRunning } = await readLock(folder);
  // After a crash, the id in the lock file may be a stranger's or a zombie's, and PostgreSQL would
  // take it for a running server. It disregards the id that this variable names.
  const env = { ...PLAIN_ENVIRONMENT, PG_GRANDPARENT_PID: String(isRunning ? 0 : pid) };

  const logFile = `${folder}.log`;
  const log = await open(logFile, 'a', 0o600);
  const lease = await open(leasePipe(folder), 'r');
  try {
    if ((await stat(logFile)).size > LONGEST_LOG_BYTES) await truncate(logFile);
    const child = spawn('/bin/sh', ['-c', RUN_WHILE_LEASED, 'sh', ...command], {
      ...account,
      cwd: folder,
      env,
      // Out of reach of Ctrl-C, which must first let requests finish.
      detached: true,
      stdio: ['ignore', log.fd, log.fd, lease.fd],
    });
    const launched: Launch = {};
    child.once('exit', () => {
      // Its subshell has nothing left to stop.
      if (child.pid) signalIfAlive(-child.pid, 'SIGTERM');
      void readLastLines(logFile).then((lines) => (launched.lastWords = lines));
    });
    child.unref();
    await once(child, 'spawn');
    return launched;
  } finally {
    await Promise.all([log.close(), lease.close()]);
  }
}

/** The process that PostgreSQL's lock file names, and whether that is still this folder's server. */
export async function readLock(folder: string): Promise<{ pid: number; isRunning: boolean }> {
  const pid = parseInt(await readFile(join(folder, 'postmaster.pid'), 'utf8').catch(() => '')) || 0;
  const isRunning = pid > 0 && (await commandLineOf(pid)).includes(await clusterName(folder));
  return { pid, isRunning };
}

async function clusterName(folder: string): Promise<string> {
  const digest = createHash('sha256').update(await realpath(folder));
  return `charity-graph-${digest.digest('hex').slice(0, 12)}`;
}

async function commandLineOf(pid: number): Promise<string> {
  try {
    if (process.platform === 'linux') return await readFile(`/proc/${pid}/cmdline`, 'utf8');
    return (await run('ps', ['-ww', '-o', 'command=', '-p', String(pid)])).stdout;
  } catch {
    return '';
  }
}

export function signalIfAlive(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}

async function readLastLines(file: string): Promise<string> {
  const text = await readFile(file, 'utf8').catch(() => '');
  return text.trimEnd().split('\n').slice(-5).join('\n');
}
