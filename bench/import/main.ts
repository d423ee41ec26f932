import { randomUUID } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { openDatabase, type Database } from '../../src/db/database.js';
import { useEmbeddedServer } from '../../src/db/connecting/embedded/server.js';
import { builtInFeatures } from '../../src/features/index.js';
import { createLogger } from '../../src/logger.js';
import { readSettings } from '../../src/settings.js';
import { measureDonations } from './donations.js';
import { measureRegisters } from './registers.js';

// Usage: npm run bench:import -- [--only registers|donations] [--scale N] [--json FILE]
// With DATABASE_URL it makes scratch databases on that server, and leaves the named one alone.

const PARTS = { registers: measureRegisters, donations: measureDonations };

const { values: options } = parseArgs({
  options: {
    scale: { type: 'string', default: '1' },
    json: { type: 'string' },
    only: { type: 'string' },
  },
});
const scale = Number(options.scale);
if (!(scale >= 0.001)) throw new Error('--scale takes a number from 0.001, where 1 is full size.');
const parts = Object.entries(PARTS).filter(([name]) => name === (options.only ?? name));
if (parts.length === 0) throw new Error(`--only takes ${Object.keys(PARTS).join(' or ')}.`);

const log = createLogger('warn');
const folder = await mkdtemp(join(tmpdir(), 'charity-graph-bench-'));
const embedded = process.env.DATABASE_URL ? undefined : await useEmbeddedServer(folder, log);
const serverUrl = embedded?.url ?? process.env.DATABASE_URL ?? '';
const server = new pg.Client(serverUrl);

async function withEmptyDatabase<T>(work: (database: Database) => Promise<T>): Promise<T> {
  const name = `bench_import_${randomUUID().slice(0, 8)}`;
  await server.query(`create database ${name}`);
  const url = new URL(serverUrl);
  url.pathname = `/${name}`;
  const database = await openDatabase(readSettings({ DATABASE_URL: url.href }), log, {
    features: builtInFeatures,
  });
  try {
    // No run pays for the dirty pages of the one before.
    await server.query('checkpoint');
    return await work(database);
  } finally {
    await database.close();
    await server.query(`drop database ${name} with (force)`);
  }
}

try {
  await server.connect();
  const { rows } = await server.query('show server_version');
  const machine = `${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}, PostgreSQL ${rows[0].server_version}`;
  console.log(machine);
  const results = { scale, machine };
  for (const [, measure] of parts) {
    Object.assign(results, await measure({ scale, folder, withEmptyDatabase }));
  }
  if (options.json) await writeFile(options.json, `${JSON.stringify(results, null, 2)}\n`);
} finally {
  await server.end();
  await embedded?.release();
  await rm(folder, { recursive: true, force: true });
}
