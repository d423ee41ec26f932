import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCli } from './cli.js';
import { createDatabase } from './database.js';

export type Served = Awaited<ReturnType<typeof serveSample>>;

/** Runs `serve --sample` in its own process, on a new database. */
export async function serveSample(env: Record<string, string> = {}) {
  const database = await createDatabase();
  const folder = await mkdtemp(join(tmpdir(), 'charity-graph-test-'));
  const fullEnv = { DATABASE_URL: database.url, DATA_DIR: folder, PORT: '0', ...env };
  const cli = startCli(['serve', '--sample'], fullEnv);
  const endpoint = await new Promise<string>((resolve, reject) => {
    cli.child.stdout.on('data', () => {
      const found = /GraphQL +(\S+)/.exec(cli.output.stdout)?.[1];
      if (found) resolve(found);
    });
    void cli.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return {
    ...cli,
    endpoint,
    env: fullEnv,
    post: async (query: string, variables?: object, headers = {}) => {
      const response = await fetch(endpoint, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify({ query, variables }),
      });
      return {
        status: response.status,
        headers: response.headers,
        ...((await response.json()) as any),
      };
    },
    stop: async () => {
      cli.child.kill();
      await cli.ended;
      await database.drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
