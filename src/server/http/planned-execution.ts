import {
  HeaderMap,
  type ApolloServerOptionsWithGateway,
  type ApolloServerPlugin,
  type GraphQLRequestListener,
} from '@apollo/server';
import {
  GraphQLError,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import type { Executor, Result } from '../../graph/execution/executor.js';
import { WrittenData } from '../../graph/response/write-data.js';
import { executeTraced } from '../tracing.js';
import { toClientErrors } from './client-errors.js';
import type { RequestContext } from './context.js';
import { addToBatch, fieldCountOf } from './document-limits.js';
import { incrementalBody } from './incremental.js';

type Gateway = ApolloServerOptionsWithGateway<RequestContext>['gateway'];

/** Apollo gives each operation its own copy of the context. */
type OperationContext = RequestContext & { result?: Promise<Result> };

/** What Apollo knows of an operation once it has been validated. */
interface Validated {
  queryHash?: string;
  document: DocumentNode;
  operation?: OperationDefinitionNode;
  request: { operationName?: string; variables?: Record<string, unknown> };
}

/** Apollo takes a custom executor only in the guise of a gateway. */
export function plannedExecution(
  schema: GraphQLSchema,
  execute: Executor,
  { isWatched }: { isWatched: boolean },
): Gateway {
  return {
    onSchemaLoadOrUpdate(listener) {
      listener({ apiSchema: schema, coreSupergraphSdl: '' });
      return () => undefined;
    },
    load: () =>
      Promise.resolve({
        async executor(validated) {
          const context = validated.context as OperationContext;
          const result = await (context.result ?? run(execute, validated, context));
          if (result.errors && validated.operation)
            result.errors = toClientErrors(result.errors, context);
          // A host's plugin may read the data, or change it.
          if (isWatched && result.data instanceof WrittenData) result.data = result.data.toJSON();
          return result as ExecutionResult;
        },
      }),
    stop: () => Promise.resolve(),
  };
}

/**
 * Answers before the gateway is asked, unless there are errors for Apollo to format. What Apollo
 * makes for a gateway has accessors, through which V8 keeps each request until a full collection.
 * It would pass over the execution hooks of other plugins, and parts would get past one that
 * checks a single result. So with a host's plugins, nothing is deferred.
 */
export function shortcut(execute: Executor): ApolloServerPlugin<OperationContext> {
  const listener = Promise.resolve<GraphQLRequestListener<OperationContext>>({
    async responseForOperation(validated) {
      const context = validated.contextValue;
      context.defers = context.inParts !== undefined;
      context.result = run(execute, validated, context);
      const result = await context.result.catch(() => undefined);
      if (result?.later) {
        return {
          http: { headers: new HeaderMap() },
          body: incrementalBody(result, result.later, context),
        };
      }
      if (!result || result.errors) return null;
      const singleResult = result as FormattedExecutionResult;
      return { http: { headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
    },
  });
  return { requestDidStart: () => listener };
}

function run(
  execute: Executor,
  { queryHash, document, operation, request }: Validated,
  context: RequestContext,
): Promise<Result> {
  const refuse = (error: GraphQLError): Promise<Result> => Promise.resolve({ errors: [error] });
  if (queryHash === undefined) throw new Error('Expected Apollo to have hashed the query.');
  context.writes.startOperation();
  if (!operation) return refuse(noSuchOperation(request.operationName));
  const isSubscription = operation.operation === OperationTypeNode.SUBSCRIPTION;
  if (isSubscription !== (context.watch !== undefined))
    return refuse(wrongTransport(isSubscription));
  const excess = addToBatch(context.batch, document, context.settings);
  if (excess) return refuse(excess);
  return executeTraced(execute, {
    documentKey: queryHash,
    document,
    operation,
    fieldCount: fieldCountOf(document),
    variables: request.variables,
    context,
  });
}

function noSuchOperation(name: string | undefined): GraphQLError {
  return new GraphQLError(
    name === undefined
      ? 'The document has several operations. Name one in "operationName".'
      : `The document has no operation named "${name}".`,
  );
}

function wrongTransport(isSubscription: boolean): GraphQLError {
  return new GraphQLError(
    isSubscription
      ? 'A subscription needs a WebSocket. Connect to /graphql with a graphql-ws client.'
      : 'The WebSocket takes only subscriptions. Send queries and mutations to /graphql over HTTP.',
    { extensions: { code: 'BAD_REQUEST', http: { status: 400 } } },
  );
}
