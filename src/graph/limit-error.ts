import { GraphQLError } from 'graphql';

/** A refusal of a request that is too large. `limit` is the setting that an operator can raise. */
export function limitError(limit: string, message: string, argument?: string): GraphQLError {
  return new GraphQLError(message, {
    extensions: {
      code: 'LIMIT_EXCEEDED',
      limit,
      ...(argument && { argument }),
      http: { status: 400 },
    },
  });
}
