import { afterAll } from '@jest/globals';
import pg from 'pg';
import { createDatabase, loadRelease, query } from './database.js';

const drops: (() => Promise<void>)[] = [];
afterAll(async () => {
  for (const drop of drops) await drop();
});

/** A database as a release left it, dropped when the test file ends. */
export async function databaseOf(version: string) {
  const { url, drop } = await createDatabase({ isUnusual: false });
  drops.push(drop);
  await loadRelease(url, version);
  const sql = (text: string) => query(url, text);
  return {
    url,
    sql,
    /** Every table and column, to show that nothing has changed. */
    shape: () =>
      sql(`select table_name, column_name from information_schema.columns
        where table_schema = 'public' order by 1, 2`),

    /** A transaction that stays open, under the name that pg_dump gives itself. */
    async hold(statement: string) {
      const client = new pg.Client({ connectionString: url, application_name: 'pg_dump' });
      await client.on('error', () => undefined).connect();
      await client.query(`begin; ${statement}`);
      return { run: (text: string) => client.query(text), release: () => client.end() };
    },
  };
}
