import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { timeCommand, type Run } from '../import/runs.js';

const COPY = 'bench_restored';
const COUNTS = `select (select count(*) from charity) || ' ' || (select count(*) from trusteeship) counts`;

/** Backs the data up, and restores it into a scratch database on the same server. */
export async function measureBackup(
  url: string,
  pool: pg.Pool,
): Promise<Record<string, Run & { archiveMegabytes: number }>> {
  const folder = await mkdtemp(join(tmpdir(), 'charity-graph-bench-'));
  const archive = join(folder, 'all.backup');
  const copyUrl = url.replace(/^([^/]*\/\/[^/?]*)[^?]*/, `$1/${COPY}`);
  const copy = new pg.Pool({ connectionString: copyUrl });
  await pool.query(`create database ${COPY}`);
  try {
    const time = async (command: string, DATABASE_URL: string) => {
      const { seconds, peakMegabytes } = await timeCommand([command, archive], { DATABASE_URL });
      return { seconds, peakMegabytes, archiveMegabytes: (await stat(archive)).size / 1e6 };
    };
    const runs = { backup: await time('backup', url), restore: await time('restore', copyUrl) };
    const [ours, theirs] = await Promise.all(
      [pool, copy].map(
        async (each) => (await each.query<{ counts: string }>(COUNTS)).rows[0]?.counts,
      ),
    );
    if (ours !== theirs)
      throw new Error(`Expected ${ours} rows to be restored, but got ${theirs}.`);
    return runs;
  } finally {
    await copy.end();
    await pool.query(`drop database ${COPY} with (force)`);
    await rm(folder, { recursive: true, force: true });
  }
}
