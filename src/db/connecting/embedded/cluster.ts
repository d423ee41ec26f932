import { existsSync } from 'node:fs';
import { chown, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { OperatorError } from '../../../operator-error.js';
import { describeFailure } from '../../errors.js';
import {
  giveToSpareAccount,
  isRoot,
  namedAccount,
  PLAIN_ENVIRONMENT,
  run,
  seenFromWithin,
} from './account.js';
import { findPrograms, type PostgresPackage } from './programs.js';

/** Makes PostgreSQL's data folder if there is none, and refuses one of another major version. */
export async function ensureCluster(
  folder: string,
  installed: PostgresPackage,
  isDurable: boolean,
): Promise<void> {
  const versionFile = join(folder, 'PG_VERSION');
  if (!existsSync(versionFile)) await createCluster(folder, installed, isDurable);
  const major = (await readFile(versionFile, 'utf8')).trim();
  if (major !== installed.major) {
    throw new OperatorError(
      `${folder} holds data of PostgreSQL ${major}, and this release embeds PostgreSQL ` +
        `${installed.major}. Run "charity-graph backup FILE" with the release that made it, then ` +
        '"charity-graph restore FILE" with this one and a new DATA_DIR.',
    );
  }
}

// Made beside its place and then renamed, so that a half-made folder is never taken for data.
async function createCluster(
  folder: string,
  installed: PostgresPackage,
  isDurable: boolean,
): Promise<void> {
  const account = await namedAccount();
  const programs = await findPrograms(installed, account, dirname(folder));
  const draft = await mkdtemp(`${folder}-new-`);
  try {
    if (isRoot()) await chown(draft, account.uid ?? -1, account.gid ?? -1);
    await run(
      join(programs, 'initdb'),
      [
        `--pgdata=${seenFromWithin(draft)}`,
        '--username=postgres',
        // The only way in is a socket inside this folder, which is closed to other users.
        '--auth-local=trust',
        '--auth-host=reject',
        '--encoding=UTF8',
        '--locale=C',
        '--locale-provider=builtin',
        '--builtin-locale=C.UTF-8',
        ...(isDurable ? [] : ['--no-sync', '--set=fsync=off']),
        ...Object.entries(tuning()).map(([name, value]) => `--set=${name}=${value}`),
      ],
      { ...account, cwd: draft, env: PLAIN_ENVIRONMENT },
    );
    if (isRoot()) await giveToSpareAccount(draft);
    await rename(draft, folder);
  } catch (error) {
    // Another process has made it meanwhile.
    if (existsSync(join(folder, 'PG_VERSION'))) return;
    const { stderr } = error as { stderr?: string };
    throw new OperatorError(
      `Cannot make a database in ${folder}: ${stderr?.trim() || describeFailure(error)}`,
    );
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** For the full registers, about 1.5 GB. Kept in postgresql.conf, where an operator can change it. */
function tuning(): Record<string, string | number> {
  const megabytes = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
  const share = (part: number, most: number): string =>
    `${Math.min(most, Math.ceil(megabytes * part))}MB`;
  return {
    max_connections: 200,
    shared_buffers: share(1 / 4, 1024),
    maintenance_work_mem: share(1 / 8, 256),
    work_mem: share(1 / 128, 16),
    // Parallel queries would otherwise outgrow the 64 MB of /dev/shm that a container has.
    min_dynamic_shared_memory: share(1 / 16, 128),
    max_wal_size: '4GB',
    random_page_cost: 1.1,
    jit: 'off',
    log_checkpoints: 'off',
    // A failed statement holds its values, a logo's bytes among them.
    log_min_error_statement: 'panic',
    log_error_verbosity: 'terse',
  };
}
