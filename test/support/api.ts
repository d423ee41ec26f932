import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Feature } from '../../src/feature.js';
import { openApi } from '../../src/server/http/open-api.js';
import { createServer } from '../../src/server/http/server.js';
import { loadSample } from '../../src/features/sample/index.js';
import { readSettings } from '../../src/settings.js';
import { createMigratedDatabase } from './database.js';

export const ADMIN_TOKEN = 'a-token-that-only-tests-use';

export type TestApi = Awaited<ReturnType<typeof startApi>>;

/** Serves the real API on loopback, from a new database unless `env` names one. */
export async function startApi({
  sample = false,
  env = {} as Record<string, string>,
  features = [] as readonly Feature[],
} = {}) {
  const created = env.DATABASE_URL ? undefined : await createMigratedDatabase(features);
  const folder = await mkdtemp(join(tmpdir(), 'charity-graph-test-'));
  const fullEnv = {
    DATABASE_URL: created?.url,
    DATA_DIR: folder,
    ADMIN_TOKEN,
    RATE_LIMIT: '0',
    LOG_LEVEL: 'error',
    ...env,
  };
  const api = await openApi(readSettings(fullEnv), { features });
  if (sample) await loadSample(api.database.orm, api.features);
  const server = await createServer(api);
  const origin = await server.listen({ host: '127.0.0.1', port: 0 });

  /** The whole response body. */
  async function send(query: string, variables?: object, headers = {}): Promise<any> {
    const response = await fetch(`${origin}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
    return response.json();
  }

  /** The data of an operation that must have no errors. */
  async function query(text: string, variables?: object, headers = {}): Promise<any> {
    const { data, errors } = await send(text, variables, headers);
    if (errors) throw new Error(`The operation failed: ${JSON.stringify(errors)}`);
    return data;
  }

  return {
    origin,
    /** Settings that point a command at the same data. */
    env: fullEnv,
    database: api.database,
    schema: api.schema,
    send,
    query,
    mutate: (text: string, variables?: object) =>
      query(text, variables, { authorization: `Bearer ${ADMIN_TOKEN}` }),
    explain: async (text: string, variables?: object) => {
      const { data, errors, extensions } = await send(text, variables, { 'x-explain': 'true' });
      return { data, errors, plan: extensions?.loadPlan };
    },
    stop: async () => {
      server.server.closeAllConnections();
      await server.close();
      await api.close();
      await created?.drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
