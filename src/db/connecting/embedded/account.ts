import { execFile } from 'node:child_process';
import { lchown, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Whom a program runs as. Empty means this process's own user. */
export interface Account {
  uid?: number;
  gid?: number;
}

// PostgreSQL refuses root. Debian and systemd give this id to no account, so unlike "nobody" it is
// shared with no other service, and it lies within the 65,536 ids that a container is given.
const SPARE_ID = 65529;

export const run = promisify(execFile);

export function isRoot(): boolean {
  return process.geteuid?.() === 0;
}

/** For initdb, which alone insists on a user with a name. */
export async function namedAccount(): Promise<Account> {
  if (!isRoot()) return {};
  const [uid, gid] = await Promise.all(['-u', '-g'].map((flag) => run('id', [flag, 'nobody'])));
  return { uid: Number(uid?.stdout) | 0, gid: Number(gid?.stdout) | 0 };
}

/** The server runs as the owner of its folder. A folder of root's is first given away. */
export async function serverAccount(folder: string): Promise<Account> {
  if (!isRoot()) return {};
  const { uid, gid } = await stat(folder);
  return uid === 0 ? giveToSpareAccount(folder) : { uid, gid };
}

export async function giveToSpareAccount(folder: string): Promise<Account> {
  const entries = await readdir(folder, { recursive: true });
  await Promise.all(entries.map((entry) => lchown(join(folder, entry), SPARE_ID, SPARE_ID)));
  // Last, so that an interrupted change is taken up again.
  await lchown(folder, SPARE_ID, SPARE_ID);
  return { uid: SPARE_ID, gid: SPARE_ID };
}

/**
 * The name by which a program started in `folder` reaches it. Root's folders are often closed to
 * others, as /root is. The program is put there before it gives up root, and this name passes
 * through none of the folders above, so that their permissions can stay as they are.
 */
export function seenFromWithin(folder: string): string {
  return isRoot() && process.platform === 'linux' ? '/proc/self/cwd' : folder;
}

/** No secret of ours, and no PG* or locale variable, reaches PostgreSQL's programs. */
export const PLAIN_ENVIRONMENT = { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' };
