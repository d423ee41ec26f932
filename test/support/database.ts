import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { openDatabase } from '../../src/db/database.js';
import { createLogger } from '../../src/logger.js';
import { readSettings } from '../../src/settings.js';

/** Makes an empty database on the test server. */
export async function createDatabase() {
  const server = process.env.TEST_DATABASE_URL!;
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(server, `create database ${name}`);
  const url = new URL(server);
  url.pathname = `/${name}`;
  const drop = async () => void (await query(server, `drop database ${name} with (force)`));
  return { url: url.href, drop };
}

/** Opens the database as the product does under these settings. */
export function open(env: Record<string, string | undefined>) {
  return openDatabase(readSettings(env), createLogger('silent'));
}

/** Runs SQL on a connection of its own, and gives the rows of its last statement. */
export async function query(url: string, sql: string, values?: unknown[]): Promise<any[]> {
  const client = new pg.Client(url).on('error', () => undefined);
  try {
    await client.connect();
    return [await client.query(sql, values)].flat().at(-1)!.rows;
  } finally {
    await client.end();
  }
}
