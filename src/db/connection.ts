import pg from 'pg';
import type { Logger } from 'pino';

/** How long anything waits for a connection, be it a new one or a free one from a pool. */
export const CONNECTION_WAIT_MS = 10_000;

/** A server that has not even reported a statement's timeout by then is taken to be gone. */
export function longestSilence(statementTimeoutMs: number): number {
  return Math.min(statementTimeoutMs + 5000, 2 ** 31 - 1);
}

/** Settings of PostgreSQL that hold for a whole connection. */
type SessionSettings = Record<string, string | number>;

// Not `new URL`, which refuses a URL that has a user and no host, as one for a socket may.
function splitUrl(url: string): [string, URLSearchParams] {
  const [base = '', ...query] = url.split('?');
  return [base, new URLSearchParams(query.join('?'))];
}

/** Behind a transaction pooler, nothing can be kept on a connection between transactions. */
export function isBehindPooler(url: string): boolean {
  return splitUrl(url)[1].get('pgbouncer') === 'true';
}

/** What pg needs for a connection. MikroORM is given the same, so that both read a URL alike. */
export function connectionConfig(url: string, session: SessionSettings = {}): pg.ClientConfig {
  const [base, parameters] = splitUrl(url);
  // These modes then mean what they mean to psql; otherwise pg takes each for verify-full.
  if (['prefer', 'require', 'verify-ca'].includes(parameters.get('sslmode') ?? '')) {
    parameters.set('uselibpqcompat', parameters.get('uselibpqcompat') ?? 'true');
  }
  const options = Object.entries(session).map(([name, value]) => `-c ${name}=${value}`);
  if (options.length > 0 && !isBehindPooler(url)) {
    parameters.set('options', [...options, ...parameters.getAll('options')].join(' '));
  }
  return {
    connectionString: `${base}?${parameters.toString()}`,
    fallback_application_name: 'charity-graph',
    connectionTimeoutMillis: CONNECTION_WAIT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
  };
}

/** A pool that outlives its connections. */
export function createPool(config: pg.PoolConfig, log: Logger): pg.Pool {
  return new pg.Pool(config)
    .on('connect', surviveLoss)
    .on('error', (error) => log.warn({ err: error }, 'An idle database connection was lost'));
}

/** One connection outside any pool, which the caller ends. */
export async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client(connectionConfig(url));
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
  const { host, port, database = '' } = new pg.Client(connectionConfig(url));
  return `${host}:${port}/${database}`;
}
