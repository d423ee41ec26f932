import pg from 'pg';
import type { Logger } from 'pino';
import { SessionClient, type SessionClientConfig } from './session-client.js';
import { startupOptions, transactionSession, type Session } from './session.js';
import { adaptTls } from './tls.js';

/** How long anything waits for a connection, be it a new one or a free one from a pool. */
export const CONNECTION_WAIT_MS = 10_000;

/** A server that has not even reported a statement's timeout by then is taken to be gone. */
export function longestSilence(statementTimeoutMs: number): number {
  return Math.min(statementTimeoutMs + 5000, 2 ** 31 - 1);
}

// Not `new URL`, which refuses a URL that has a user and no host, as one for a socket may.
function splitUrl(url: string): [string, URLSearchParams] {
  const [base = '', ...query] = url.split('?');
  return [base, new URLSearchParams(query.join('?'))];
}

/** Behind a transaction pooler, nothing can be kept on a connection between transactions. */
export function isBehindPooler(url: string): boolean {
  return splitUrl(url)[1].get('pgbouncer') === 'true';
}

/** The same URL, seeing no other schema than this one. */
export function inSchema(url: string, schema: string): string {
  const [base, parameters] = splitUrl(url);
  parameters.set('search_path', pg.escapeIdentifier(schema));
  return `${base}?${parameters.toString()}`;
}

const SEARCH_PATH_OPTION = /(?:^|\s)(?:-c\s*|--)search[_-]path=((?:\\.|[^\s\\])*)/gi;

/** Takes out a URL's `options`, and its search path, which may be one of them or a parameter. */
function takeOptions(parameters: URLSearchParams): { searchPath?: string; options: string[] } {
  let searchPath: string | undefined;
  const options = parameters.getAll('options').map((given) =>
    given.replace(SEARCH_PATH_OPTION, (_option, path: string) => {
      searchPath = path.replace(/\\(.)/g, '$1');
      return '';
    }),
  );
  searchPath = parameters.get('search_path') ?? searchPath;
  parameters.delete('options');
  parameters.delete('search_path');
  return { searchPath, options: options.filter((option) => option.trim()) };
}

/** What a `SessionClient` needs. MikroORM is given the same, so that both read a URL alike. */
export function connectionConfig(url: string, session: Session): SessionClientConfig {
  const [base, parameters] = splitUrl(url);
  const tls = adaptTls(parameters);
  const { searchPath, options } = takeOptions(parameters);
  return {
    connectionString: `${base}?${parameters.toString()}`,
    ...tls,
    ...(isBehindPooler(url)
      ? { options: options.join(' '), eachTransaction: transactionSession(session, searchPath) }
      : { options: startupOptions(session, searchPath, options) }),
    fallback_application_name: 'charity-graph',
    connectionTimeoutMillis: CONNECTION_WAIT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
  };
}

/** A pool that outlives its connections. */
export function createPool(config: pg.PoolConfig, log: Logger): pg.Pool {
  return new pg.Pool({ ...config, Client: SessionClient })
    .on('connect', surviveLoss)
    .on('error', (error) => log.warn({ err: error }, 'An idle database connection was lost'));
}

const BRIEF_SESSION: Session = { timeoutMs: CONNECTION_WAIT_MS, onlyReads: true };

/** One connection outside any pool, for brief statements, which the caller ends. */
export async function connect(url: string): Promise<pg.Client> {
  const client = new SessionClient(connectionConfig(url, BRIEF_SESSION));
  surviveLoss(client);
  try {
    await client.connect();
  } catch (error) {
    await client.end();
    throw error;
  }
  return client;
}

// An unheard "error" event would end the process. The holder learns of the loss from its query.
function surviveLoss(client: pg.ClientBase): void {
  client.on('error', () => undefined);
}

/** Where a URL leads, without its password. */
export function describeUrl(url: string): string {
  const { host, port, database = '' } = new pg.Client(connectionConfig(url, BRIEF_SESSION));
  return `${host}:${port}/${database}`;
}
