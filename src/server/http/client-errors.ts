import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import {
  describeFailure,
  errorCode,
  isDatabaseUnavailable,
  isStatementTimeout,
} from '../../db/errors.js';
import type { Settings } from '../../settings.js';
import type { RequestContext } from './context.js';
import { describeDocumentLimit } from './document-limits.js';

const INTERNAL = 'INTERNAL_SERVER_ERROR';
export const UNAVAILABLE_MESSAGE = 'The database is unavailable or busy. Try again shortly.';
export const RETRY_LATER = { status: 503, headers: new Map([['retry-after', '1']]) };
export const MASKED_MESSAGE = 'Something went wrong on the server. The cause is in its log.';

/** Gives each error of an execution a code, and logs and masks those that are not the client's. */
export function toClientErrors(
  errors: readonly GraphQLError[],
  { allowance, log, settings, writes }: RequestContext,
): GraphQLError[] {
  // One failed statement fails the field of every parent in its batch.
  const logged = new Set<unknown>();
  return errors.map((error) => {
    const cause = error.originalError;
    const isCoded = error.extensions?.code !== undefined;
    const isClientFault = !error.path || cause instanceof GraphQLError;
    // A statement that was cancelled because nobody wants it is no failure.
    const isUnwanted = allowance.isGone && isStatementTimeout(cause);
    if (!isCoded && !isClientFault && !isUnwanted && !logged.has(cause)) {
      logged.add(cause);
      const path = error.path?.join('.');
      // An outage fails every request, and their stacks say nothing more than its cause.
      if (isDatabaseUnavailable(cause)) log.warn({ path }, describeFailure(cause));
      else log.error({ err: cause ?? error, path }, 'A field failed');
    }

    let fault: Fault = { message: error.message, code: 'BAD_USER_INPUT', ...error.extensions };
    if (!isCoded && !isClientFault) fault = describeFault(cause, settings);
    if (writes.hasSaved(error.path?.[0])) fault = afterSaving(fault);
    else if (isCoded) return error;

    const { message, ...extensions } = fault;
    const masked = new GraphQLError(message, { path: error.path, extensions });
    return Object.defineProperty(masked, 'locations', { value: error.locations });
  });
}

type Fault = { message: string; code: string; [extension: string]: unknown };

const INVITES_RETRY = [INTERNAL, 'UNAVAILABLE', 'OVERLOADED', 'TIMEOUT'];

/** An error in the payload of a write that has committed. */
function afterSaving(fault: Fault): Fault {
  if (!INVITES_RETRY.includes(fault.code)) return { ...fault, saved: true };
  return {
    message: 'The change was saved, but this part of its result could not be read. Query for it.',
    code: 'SAVED_NOT_READ',
    saved: true,
  };
}

function describeFault(cause: unknown, settings: Settings): Fault {
  if (isStatementTimeout(cause)) {
    return {
      message: `A database statement ran for longer than ${settings.STATEMENT_TIMEOUT_MS} ms. Narrow the filter, or ask for less.`,
      code: 'TIMEOUT',
      limit: 'STATEMENT_TIMEOUT_MS',
    };
  }
  // A deadlock's victim, as beside somebody's change to the tables, has done nothing wrong.
  if (isDatabaseUnavailable(cause) || errorCode(cause) === '40P01') {
    return {
      message: UNAVAILABLE_MESSAGE,
      code: 'UNAVAILABLE',
      http: RETRY_LATER,
    };
  }
  return { message: MASKED_MESSAGE, code: INTERNAL };
}

/** Apollo's last word on every error, those from outside an execution included. */
export function formatError(
  error: GraphQLFormattedError,
  settings: Settings,
): GraphQLFormattedError {
  const { code, limit } = error.extensions ?? {};
  if (code === INTERNAL) return { ...error, message: MASKED_MESSAGE, extensions: { code } };
  // Apollo puts its own code on whatever a validation rule or the parser reports.
  if (code === 'GRAPHQL_VALIDATION_FAILED' && limit !== undefined) {
    return { ...error, extensions: { code: 'LIMIT_EXCEEDED', limit } };
  }
  if (code === 'GRAPHQL_PARSE_FAILED' && /Parsing aborted|call stack size/.test(error.message)) {
    const passed = error.message.includes('tokens') ? 'MAX_TOKENS' : 'MAX_DEPTH';
    return {
      message: describeDocumentLimit(passed, settings),
      extensions: { code: 'LIMIT_EXCEEDED', limit: passed },
    };
  }
  return error;
}
