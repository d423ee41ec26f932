import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from '@jest/globals';
import { useEmbeddedServer } from '../../src/db/connecting/embedded/server.js';
import { createLogger } from '../../src/logger.js';
import { query } from './database.js';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder of mode 0700, removed when the test file ends. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'charity-graph-test-')));
  return folders.at(-1)!;
}

/** A server of the test's own, which it may reconfigure, stop or crash. */
export function startServer(dataDir = scratchFolder()) {
  return useEmbeddedServer(dataDir, createLogger('silent'), { isDurable: false });
}

export function lockFile(dataDir: string) {
  return join(dataDir, 'postgres/postmaster.pid');
}

/** The id of the server's main process; none after a clean stop. */
export function serverPid(dataDir: string) {
  if (!existsSync(lockFile(dataDir))) return undefined;
  return parseInt(readFileSync(lockFile(dataDir), 'utf8'));
}

/** Kills the server's main process and all its children, so that none writes another byte. */
export async function crashServer(dataDir: string, url: string) {
  const children = await query(url, 'select pid from pg_stat_activity');
  process.kill(serverPid(dataDir)!, 'SIGKILL');
  for (const { pid } of children) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has ended with its parent.
    }
  }
}
