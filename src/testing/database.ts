import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type pg from 'pg';
import { connectionConfig } from '../db/connecting/connection.js';
import { openDatabase } from '../db/database.js';
import { describeFailure } from '../db/errors.js';
import { SessionClient } from '../db/connecting/session-client.js';
import type { Feature } from '../feature.js';
import { createLogger } from '../logger.js';
import { OperatorError } from '../operator-error.js';
import { withBuiltIns } from '../server/assemble.js';
import { readSettings } from '../settings.js';
import { runPid, testServerUrl } from './server.js';

export interface TestDatabaseOptions {
  /** Besides the built-in ones. */
  features?: readonly Feature[];
}

export interface TestDatabase {
  /** For DATABASE_URL. */
  url: string;
  name: string;
  /** Ends its connections too. */
  drop: () => Promise<void>;
}

const TEMPLATE = 'charity_graph_template_';
const TEMPLATE_LIFE_MS = 60 * 60_000;

/** A new database with every migration applied, and no data but theirs. */
export async function createTestDatabase(options: TestDatabaseOptions = {}): Promise<TestDatabase> {
  const features = withBuiltIns(options.features);
  const server = await testServerUrl();
  const name = `charity_graph_test_${randomUUID().replaceAll('-', '')}`;
  await onServer(server, async (client) => {
    // Held until the connection ends, so that no template is copied while it is made or dropped.
    await client.query("select pg_advisory_lock(hashtext('charity-graph test templates'))");
    const template = await ensureTemplate(client, server, features);
    await client.query(`create database ${name} template ${template}`);
  });
  return {
    name,
    url: urlOf(server, name),
    drop: () =>
      onServer(server, async (client) => {
        await client.query(`drop database if exists ${name} with (force)`);
      }),
  };
}

/** A finished template has the time of its making as its comment. */
async function ensureTemplate(
  client: pg.Client,
  server: string,
  features: readonly Feature[],
): Promise<string> {
  const { rows } = await client.query<{ name: string; madeAt: string | null }>(
    `select datname as name, shobj_description(oid, 'pg_database') as "madeAt" from pg_database
     where datname ~ $1 and pg_get_userbyid(datdba) = current_user`,
    [`^${TEMPLATE}[0-9a-f]+$`],
  );
  const stale = rows.filter(({ madeAt }) => Date.now() - Number(madeAt) > TEMPLATE_LIFE_MS);
  for (const { name } of stale) await client.query(`drop database ${name} with (force)`);

  const template = TEMPLATE + keyOf(features);
  if (rows.some((row) => row.name === template && !stale.includes(row))) return template;
  await client.query(`create database ${template}`);
  const settings = readSettings({ DATABASE_URL: urlOf(server, template) });
  const migrated = await openDatabase(settings, createLogger('silent'), {
    features,
    isBatch: true,
  });
  await migrated.close();
  await client.query(`comment on database ${template} is '${Date.now()}'`);
  return template;
}

/** The run is part of it, since a migration's text does not show what it imports. */
function keyOf(features: readonly Feature[]): string {
  const migrations = features.flatMap(({ name, migrations = [] }) =>
    migrations.map((migration) => [name, migration.name, String(migration)]),
  );
  const key = JSON.stringify([hostname(), runPid(), migrations]);
  return createHash('sha256').update(key).digest('hex').slice(0, 32);
}

function urlOf(server: string, database: string): string {
  return server.replace(/^([^/]*\/\/[^/?]*)[^?]*/, `$1/${database}`);
}

async function onServer(url: string, work: (client: pg.Client) => Promise<void>): Promise<void> {
  let client: pg.Client | undefined;
  try {
    client = new SessionClient(connectionConfig(url, { timeoutMs: 0 }));
    await client.on('error', () => undefined).connect();
    await work(client);
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(
      `Cannot make or drop a test database: ${describeFailure(error)}. ` +
        'TEST_DATABASE_URL must name a server, with no pooler, and a user who may create databases.',
      { cause: error },
    );
  } finally {
    await client?.end();
  }
}
