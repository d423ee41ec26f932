import type { ApolloServer } from '@apollo/server';
import type { RunQuery } from '../../feature.js';
import { Refusal } from '../../refusal.js';
import type { Settings } from '../../settings.js';
import type { RequestContext } from './context.js';

const STATUSES: Record<string, number> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
  OVERLOADED: 503,
  TIMEOUT: 503,
};

/** Runs a route's queries as its request's own, with one allowance for all. Any error refuses the request. */
export function queriesFor(
  apollo: ApolloServer<RequestContext>,
  admit: () => Promise<RequestContext>,
): RunQuery {
  let context: Promise<RequestContext> | undefined;
  return async <Data>(query: string, variables: Record<string, unknown>) => {
    const contextValue = await (context ??= admit());
    const { body } = await apollo.executeOperation({ query, variables }, { contextValue });
    if (body.kind !== 'single') throw new Error('Expected a single result.');
    const { data, errors: [error] = [] } = body.singleResult;
    if (!error) return JSON.parse(JSON.stringify(data)) as Data;
    const { code = 'BAD_REQUEST', limit } = (error.extensions ?? {}) as {
      code?: string;
      limit?: keyof Settings;
    };
    throw new Refusal(STATUSES[code] ?? 400, code, error.message, limit);
  };
}
