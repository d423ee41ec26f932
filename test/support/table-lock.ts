import { setTimeout } from 'node:timers/promises';
import pg from 'pg';

/** Makes every read of a table wait, as a slow statement would, until it is released. */
export async function lockTable(url: string, table: string) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`begin; lock table ${table}`);
  const waiting = `select count(*)::int from pg_locks where not granted and relation = '${table}'::regclass
    and database = (select oid from pg_database where datname = current_database())`;
  return {
    async untilWaiting(count: number) {
      while ((await client.query(waiting)).rows[0].count < count) await setTimeout(10);
    },
    release: () => client.end(),
    /** Releases it by committing these changes. */
    commit: (changes: string) => client.query(`${changes}; commit`).finally(() => client.end()),
  };
}
