import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { FormattedExecutionResult, GraphQLSchema } from 'graphql';
import type { Services } from '../../feature.js';
import type { Executor } from '../../graph/execution/executor.js';
import { WrittenData } from '../../graph/response/write-data.js';
import { loadOnRelationsOnly } from '../../graph/schema/load-directive.js';
import { formatError } from './client-errors.js';
import type { RequestContext } from './context.js';
import { documentLimits } from './document-limits.js';
import type { Documents } from './documents.js';
import { plannedExecution, shortcut } from './planned-execution.js';

export async function startApollo(
  { settings, log }: Services,
  schema: GraphQLSchema,
  execute: Executor,
  documents: Documents,
  plugins: readonly ApolloServerPlugin<RequestContext>[],
): Promise<ApolloServer<RequestContext>> {
  const apollo = new ApolloServer<RequestContext>({
    gateway: plannedExecution(schema, execute, { isWatched: plugins.length > 0 }),
    stringifyResult,
    logger: log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // Tokens travel in a header that no form can set, and GET runs only queries. Multipart, the
    // one body that a form can send and that the route accepts, has a preflight check of its own.
    csrfPrevention: false,
    parseOptions: { maxTokens: settings.MAX_TOKENS },
    validationRules: [documentLimits(settings), loadOnRelationsOnly],
    formatError: (error) => formatError(error, settings),
    documentStore: documents.parsed,
    persistedQueries: { cache: documents.persisted },
    plugins: [
      // Cache control would hook every field; the route sets HTTP caching itself.
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ...(plugins.length > 0 ? plugins : [shortcut(execute)]),
    ],
  });
  await apollo.start();
  return apollo;
}

export function stringifyResult(result: FormattedExecutionResult): string {
  const { data, extensions } = result;
  if (!(data instanceof WrittenData)) return `${JSON.stringify(result)}\n`;
  return `{"data":${data.json},"extensions":${JSON.stringify(extensions)}}\n`;
}
