import type { GraphiQLProps } from 'graphiql';
import type { ExecutionResult } from 'graphql';
import { map } from 'rxjs';
import { hasDirective } from './directives.js';
import {
  isQuery,
  isSubscription,
  runInParts,
  runOperation,
  withoutStaleName,
  type Run,
} from './run-operation.js';
import { watchOperation } from './watch-operation.js';

export const INTROSPECTION = 'ExplorerIntrospection';

/** Runs GraphiQL's operations, and tells `onRun` of each answer to the latest. */
export function createFetcher(onRun: (run: Run | undefined) => void): GraphiQLProps['fetcher'] {
  let latest: unknown;
  return (parameters, options) => {
    const operation = withoutStaleName({ ...parameters, headers: options?.headers });
    if (parameters.operationName === INTROSPECTION) return runOperation(operation).then(resultOf);
    latest = operation;

    function finish(run: Run): ExecutionResult {
      // A slow answer must not replace the plan of a later one.
      if (latest === operation) onRun(run);
      return resultOf(run);
    }

    if (isSubscription(operation)) return watchOperation(operation).pipe(map(finish));
    if (isQuery(operation) && hasDirective(operation, 'defer'))
      return runInParts(operation).pipe(map(finish));
    return runOperation(operation).then(finish, (error: unknown) => {
      onRun(undefined);
      throw error;
    });
  };
}

/** GraphiQL's types ask for instances of GraphQLError, though it only prints them. */
function resultOf({ result }: Run): ExecutionResult {
  return result as ExecutionResult;
}
