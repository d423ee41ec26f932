import { randomUUID } from 'node:crypto';
import { loadSample } from '../features/sample/index.js';
import type { CharityGraph, CharityGraphOptions } from '../index.js';
import {
  executeOn,
  type ExecuteOptions,
  type OperationResult,
  type TypedDocument,
} from '../server/execute.js';
import { openApi, type OpenApi } from '../server/http/open-api.js';
import { readSettings, type Settings } from '../settings.js';
import { createTestDatabase } from './database.js';
import { watchStatements } from './statements.js';
import { identityOf, type TestViewer } from './viewer.js';

export interface TestGraphOptions<Additions extends object = object> extends Omit<
  CharityGraphOptions<Additions>,
  'settings'
> {
  /** Settings by their environment names. The environment itself is never read. */
  settings?: Omit<CharityGraphOptions['settings'] & object, 'DATABASE_URL'>;
}

export interface TestExecuteOptions<
  Variables = Record<string, unknown>,
> extends ExecuteOptions<Variables> {
  /** Takes the place of a token. With neither, the operation is anonymous. */
  viewer?: TestViewer;
}

export interface TestGraph extends Omit<CharityGraph, 'execute' | 'close'> {
  /** Runs an operation with no HTTP, and gives what a client would receive. */
  execute: <Data = Record<string, unknown>, Variables = Record<string, unknown>>(
    query: string | TypedDocument<Data, Variables>,
    options?: TestExecuteOptions<NoInfer<Variables>>,
  ) => Promise<OperationResult<Data>>;
  /** The SQL that the graph sends while `work` runs, without `begin`, `commit` and their like. */
  statementsOf: (work: () => unknown) => Promise<string[]>;
  /** The database, for DATABASE_URL. */
  url: string;
  /** Closes the graph and drops its database. */
  close: () => Promise<void>;
}

/** A graph on a new database of its own. */
export async function createTestGraph<Additions extends object = object>(
  options: TestGraphOptions<Additions> = {},
): Promise<TestGraph> {
  const database = await createTestDatabase(options);
  const statements = watchStatements(database.name);
  let opened: OpenApi | undefined;
  async function close(): Promise<void> {
    statements.stop();
    try {
      await opened?.close();
    } finally {
      await database.drop();
    }
  }

  try {
    opened = await openApi(settingsOf(options.settings, database.url), options);
    if (options.sample) await loadSample(opened.database.orm, opened.features);
  } catch (error) {
    await close();
    throw error;
  }
  const api = opened;
  return {
    plugin: api.plugin,
    schema: api.schema,
    orm: api.database.orm,
    url: database.url,
    execute: async (query, { viewer, ...rest } = {}) =>
      executeOn(viewer === undefined ? api : seenBy(viewer, api))(query, rest),
    statementsOf: statements.during,
    close,
  };
}

function settingsOf(given: TestGraphOptions['settings'] = {}, url: string): Settings {
  const own = Object.entries(given).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)] as const],
  );
  return readSettings({
    // Or one would be made, and left in the user's data folder.
    ADMIN_TOKEN: randomUUID(),
    LOG_LEVEL: 'error',
    // A count of statements must not depend on the tests before it.
    RESULT_CACHE_MB: '0',
    ...Object.fromEntries(own),
    DATABASE_URL: url,
  });
}

function seenBy(viewer: TestViewer, api: OpenApi): OpenApi {
  const identity = Promise.resolve(identityOf(viewer));
  return {
    ...api,
    contextFor: (caller) => ({ ...api.contextFor(caller), identify: () => identity }),
  };
}
