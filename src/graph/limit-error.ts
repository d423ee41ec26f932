import { GraphQLError } from 'graphql';

/** A refusal of a request that is too large. `limit` is the setting that an operator can raise. */
export function limitError(limit: string, message: string): GraphQLError {
  return new GraphQLError(message, {
    extensions: { code: 'LIMIT_EXCEEDED', limit, http: { status: 400 } },
  });
}
