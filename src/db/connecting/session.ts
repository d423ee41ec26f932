import pg from 'pg';

/** What a connection is for. */
export interface Session {
  /** The longest statement. With 0, nothing that the connection does has a time limit. */
  timeoutMs: number;
  /** Whether it never writes, and so may lead to a replica. */
  onlyReads?: boolean;
}

/** Imports, exports, backups and migrations. */
export const BULK_SESSION: Session = { timeoutMs: 0 };

type SettingValues = Record<string, string | number>;

/** What the product's SQL and its reading of results rely on. Nothing overrides these. */
const REQUIRED: SettingValues = {
  datestyle: 'ISO, MDY',
  intervalstyle: 'postgres',
  timezone: 'UTC',
  bytea_output: 'hex',
  extra_float_digits: 1,
  standard_conforming_strings: 'on',
  array_nulls: 'on',
  transform_null_equals: 'off',
  quote_all_identifiers: 'off',
  gin_fuzzy_search_limit: 0,
  exit_on_error: 'off',
};

/** Required too, but `set local` comes too late for them: a `begin` has to name them. */
const TRANSACTION_DEFAULTS: SettingValues = {
  default_transaction_isolation: 'read committed',
  default_transaction_read_only: 'off',
};

/** These replace the server's and the role's values, and yield to the `options` of a URL. */
function preferred({ timeoutMs, onlyReads }: Session): SettingValues {
  return {
    // PostgreSQL's JIT takes longer to compile a nested statement than to run it.
    jit: 'off',
    random_page_cost: 1.1,
    // Workers take longer to start than they save here, and would take other clients' cores.
    ...(onlyReads && { max_parallel_workers_per_gather: 0 }),
    statement_timeout: timeoutMs,
    lock_timeout: 0,
    ...(timeoutMs === 0 && { idle_in_transaction_session_timeout: 0 }),
  };
}

/** Lifts every time limit from the open transaction. The last came with PostgreSQL 17. */
export const LIFT_TIME_LIMITS = `
  set local statement_timeout = 0;
  set local lock_timeout = 0;
  set local idle_in_transaction_session_timeout = 0;
  do $$ begin
    set local transaction_timeout = 0;
  exception when undefined_object then null;
  end $$`;

/** Has the server drop the open transaction's locks soon after its client is gone. Not every system can. */
export const END_WITH_CLIENT = `
  do $$ begin
    set local client_connection_check_interval = '500ms';
  exception when invalid_parameter_value then null;
  end $$`;

/** The session as the `options` that a direct connection starts with, around the URL's own. */
export function startupOptions(
  session: Session,
  searchPath: string | undefined,
  ownOptions: string[],
): string {
  const asOptions = (settings: SettingValues): string[] =>
    Object.entries(settings).map(
      ([name, value]) => `-c ${name}=${String(value).replace(/[\s\\]/g, '\\$&')}`,
    );
  return [
    ...asOptions(preferred(session)),
    ...ownOptions,
    ...asOptions({ ...REQUIRED, ...TRANSACTION_DEFAULTS }),
    ...asOptions(searchPath === undefined ? {} : { search_path: searchPath }),
  ].join(' ');
}

/** The same session for one transaction, where a pooler keeps nothing for longer. */
export interface TransactionSession {
  /** They follow `begin`. A later mode overrides an earlier one. */
  modes: string;
  /** None takes a snapshot, so a table can still be locked before that. */
  statements: string;
}

export function transactionSession(
  session: Session,
  searchPath: string | undefined,
): TransactionSession {
  const statements = Object.entries({ ...preferred(session), ...REQUIRED }).map(
    ([name, value]) => `set local ${name} = ${pg.escapeLiteral(String(value))}`,
  );
  if (searchPath !== undefined) {
    statements.push(`set local search_path = ${schemasOf(searchPath).join(', ') || "''"}`);
  }
  return {
    modes: `isolation level read committed${session.onlyReads ? '' : ' read write'}`,
    statements: statements.join('; '),
  };
}

/** Each schema of a search path, quoted. */
function schemasOf(searchPath: string): string[] {
  return (searchPath.match(/"(?:[^"]|"")+"|[^\s,]+/g) ?? []).map((name) =>
    /^"(?:[^"]|"")+"$/.test(name)
      ? name
      : pg.escapeIdentifier(name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())),
  );
}
