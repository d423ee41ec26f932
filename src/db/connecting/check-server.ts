import { OperatorError } from '../../operator-error.js';
import { connect, describeUrl } from './connection.js';
import { describeFailure, errorCode, isDatabaseUnavailable } from '../errors.js';
import { HOME_SCHEMA } from '../migrating/history.js';

const OLDEST_VERSION = 15;

interface ServerFacts {
  name: string;
  version: number;
  encoding: string;
  isStandby: boolean;
  schema: string | null;
  searchPath: string;
}

/** Makes sure that the primary is there and fit for use, and names the database and the schema. */
export async function checkServer(url: string): Promise<{ name: string; schema: string }> {
  const place = locate(url, 'DATABASE_URL');
  const facts = await readFacts(url).catch((error: unknown) => {
    throw new OperatorError(
      `Cannot connect to PostgreSQL at ${place}: ${describeFailure(error)}. ${adviseOn(error)}`,
    );
  });
  const { name, version, encoding, isStandby, schema, searchPath } = facts;
  if (version < OLDEST_VERSION) {
    throw new OperatorError(
      `The server at ${place} is PostgreSQL ${version}. Version ${OLDEST_VERSION} or later is needed.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new OperatorError(
      `The database at ${place} is encoded in ${encoding}, and UTF8 is needed. ` +
        "Make one with: create database NAME encoding 'UTF8' template template0",
    );
  }
  if (isStandby) {
    throw new OperatorError(
      `The server at ${place} is a replica. DATABASE_URL names the primary, and DATABASE_READ_URL a replica.`,
    );
  }
  if (schema === null) {
    throw new OperatorError(
      `The database at ${place} has no schema that this user may use in the search path ${searchPath}. ` +
        'Make one with: create schema NAME authorization USER. Then add search_path=NAME to DATABASE_URL.',
    );
  }
  return { name, schema };
}

/** Where a setting's URL leads. A URL that cannot be read is refused without being shown. */
export function locate(url: string, setting: string): string {
  try {
    return describeUrl(url);
  } catch (error) {
    const isMalformed =
      errorCode(error) === 'ERR_INVALID_URL' || (error as Error).name === 'URIError';
    const advice = ' If its password holds any of / ? # %, write them as %2F %3F %23 %25.';
    throw new OperatorError(
      `${setting} cannot be used: ${describeFailure(error)}.${isMalformed ? advice : ''}`,
    );
  }
}

async function readFacts(url: string): Promise<ServerFacts> {
  const client = await connect(url);
  try {
    const { rows } = await client.query<ServerFacts>(`
      select current_database() as name,
        current_setting('server_version_num')::int / 10000 as version,
        current_setting('server_encoding') as encoding,
        pg_is_in_recovery() as "isStandby",
        (${HOME_SCHEMA}) as schema,
        current_setting('search_path') as "searchPath"`);
    return rows[0] as ServerFacts;
  } finally {
    await client.end();
  }
}

function adviseOn(error: unknown): string {
  const code = errorCode(error);
  const cause = describeFailure(error);
  if (code === '3D000') return 'Create that database, or name another in DATABASE_URL.';
  if (cause.includes('channel binding')) {
    return 'channel_binding=require in DATABASE_URL needs TLS and a SCRAM password.';
  }
  if (/SSL|certificate|no encryption/.test(cause))
    return 'Check sslmode and sslrootcert in DATABASE_URL.';
  if (code?.startsWith('28') || cause.includes('password')) {
    return 'Check the user and the password in DATABASE_URL.';
  }
  if (cause.includes('startup parameter')) {
    return 'Behind a transaction pooler, add pgbouncer=true to the query of DATABASE_URL.';
  }
  if (isDatabaseUnavailable(error)) return 'Check that it runs, and that DATABASE_URL names it.';
  return 'Check DATABASE_URL.';
}
