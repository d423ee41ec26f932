import { ValidationError } from '@mikro-orm/core';
import type pg from 'pg';

type ServerField = 'schema' | 'table' | 'column' | 'constraint' | 'file' | 'routine' | 'detail';

// Errors are told apart by their fields, because MikroORM copies those of pg into its own classes.
interface Failure extends Partial<Pick<pg.DatabaseError, ServerField>> {
  name?: string;
  message?: string;
  code?: unknown;
  syscall?: string;
  errors?: unknown[];
  /** The first word of the ORM's statement that failed. */
  command?: string;
}

// Connection exceptions; too many connections; a server that is stopping, crashed or starting;
// a primary that has become a standby.
const UNAVAILABLE_STATE = /^(08...|53300|57P0[1-5]|25006)$/;

const NETWORK_CODE = /^(ECONNRESET|ECONNABORTED|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH)$/;

// These have no code.
const UNAVAILABLE_ENDINGS = [
  'Connection terminated',
  'Connection terminated unexpectedly',
  'Connection terminated due to connection timeout',
  'is not queryable',
  'timeout expired',
  'timeout exceeded when trying to connect',
  'Query read timeout',
  // Knex hides a BEGIN that met a dead connection, and says this of the next statement.
  'Transaction query already complete, run with DEBUG=knex:tx for more info',
];

/** An error's fields. `detail` may hold a row's values, so it is never shown. */
export function asFailure(error: unknown): Failure {
  return typeof error === 'object' && error !== null ? error : {};
}

/** The SQLSTATE of an error from PostgreSQL, or the code of a system error. */
export function errorCode(error: unknown): string | undefined {
  const { code } = asFailure(error);
  return typeof code === 'string' ? code : undefined;
}

/** Whether the database could not be reached or had no connection free: a later try may work. */
export function isDatabaseUnavailable(error: unknown): boolean {
  const { name, message = '', syscall, errors } = asFailure(error);
  // A host with several addresses fails once for each.
  if (Array.isArray(errors)) return errors.some(isDatabaseUnavailable);
  if (syscall === 'connect' || syscall === 'getaddrinfo') return true;
  const code = errorCode(error);
  if (code) return syscall ? NETWORK_CODE.test(code) : UNAVAILABLE_STATE.test(code);
  return (
    name === 'KnexTimeoutError' ||
    message.startsWith('Knex: Timeout acquiring a connection') ||
    UNAVAILABLE_ENDINGS.some((ending) => message.endsWith(ending))
  );
}

/** Whether PostgreSQL cancelled a statement, as it does at STATEMENT_TIMEOUT_MS. */
export function isStatementTimeout(error: unknown): boolean {
  return errorCode(error) === '57014';
}

// MikroORM's own checks end with the entity, the condition or the value that they refuse.
const REFUSED_VALUES =
  /\nentity: .*|, payload: .*| for query .*|(?<= not found) \(.*|(?<= of type '\S+') to .*|(?<= for property \S+), .*/s;

/** An error's cause in words, without a row's values. `conceal-values.ts` sees to the database's. */
export function describeFailure(error: unknown): string {
  const { message = '', errors } = asFailure(error);
  if (Array.isArray(errors)) return errors.map(describeFailure).join('; ');
  return error instanceof ValidationError ? message.replace(REFUSED_VALUES, '') : message;
}
