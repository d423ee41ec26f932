import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { query } from './database.js';
import { scratchFolder } from './embedded.js';
import { eventually } from './eventually.js';
import { startRelay } from './relay.js';

const env = { PATH: `${process.env.PATH}:/usr/sbin` };

/** CI installs PgBouncer. Nobody else needs it to run the tests. */
export const hasPgBouncer = !spawnSync('pgbouncer', ['--version'], { env }).error;

export type Pooler = Awaited<ReturnType<typeof startPgBouncer>>;

/** PgBouncer in transaction mode, on a socket, for every database of a server. */
export async function startPgBouncer(serverUrl: string, poolSize: number) {
  // PgBouncer runs as a user who cannot reach the server's socket.
  const relay = await startRelay(serverUrl);
  const { user, password } = new pg.Client(serverUrl);
  const folder = scratchFolder();
  chmodSync(folder, 0o777);
  const files = {
    'users.txt': `"${user}" "${password ?? ''}"\n`,
    'pgbouncer.ini': `[databases]
* = host=127.0.0.1 port=${new URL(relay.url).port}
[pgbouncer]
unix_socket_dir = ${folder}
auth_type = trust
auth_file = ${folder}/users.txt
pool_mode = transaction
default_pool_size = ${poolSize}
`,
  };
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text);
    chmodSync(join(folder, name), 0o644);
  }
  const account = process.getuid!() === 0 ? ['--user=nobody'] : [];
  const child = spawn('pgbouncer', [...account, join(folder, 'pgbouncer.ini')], {
    env,
    stdio: 'ignore',
  });
  /** The way through the pooler to the database of this URL. */
  const urlOf = (direct: string) =>
    `postgres://${user}@localhost:6432${new URL(direct).pathname}?host=${encodeURIComponent(folder)}&pgbouncer=true`;
  await eventually(() => query(urlOf(serverUrl), 'select'));
  return {
    urlOf,
    async stop() {
      child.kill();
      await once(child, 'exit');
      await relay.close();
    },
  };
}
