import type { ApolloServer, ApolloServerPlugin } from '@apollo/server';
import type { FastifyPluginCallback } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import { openDatabase } from '../../db/database.js';
import { LastImport } from '../../db/last-import.entity.js';
import type { Feature, Services } from '../../feature.js';
import { createExecutor, type Executor } from '../../graph/execution/executor.js';
import { createLogger } from '../../logger.js';
import type { Settings } from '../../settings.js';
import { schemaOf, withBuiltIns } from '../assemble.js';
import { createLive, type Live } from '../live/live.js';
import { traceOrmStatements } from '../tracing.js';
import { trustedDocumentsOf, type TrustedDocuments } from '../trusted/trusted-documents.js';
import { apiPlugin } from './api.js';
import { startApollo } from './apollo.js';
import { createContextFactory, type ContextFactory, type RequestContext } from './context.js';
import { createDocuments, type Documents } from './documents.js';
import type { HostOptions } from './host-options.js';
import { checkPrefix } from './prefix.js';
import { Sources } from './sources.js';

export interface OpenApi extends Services {
  features: readonly Feature[];
  schema: GraphQLSchema;
  executor: Executor;
  sources: Sources;
  live: Live;
  apollo: ApolloServer<RequestContext>;
  documents: Documents;
  trusted: TrustedDocuments | undefined;
  contextFor: ContextFactory;
  additions: HostOptions['context'];
  prefix: string;
  /** Where a caller with no request finds the routes: at the plugin's first mount, once it has one. */
  prefixInUse: () => string;
  /** The routes, wherever they are registered. */
  routes: FastifyPluginCallback;
  /** The routes, under `prefix`. */
  plugin: FastifyPluginCallback;
  close: () => Promise<void>;
}

/** Opens the database and starts Apollo. Nothing listens yet. `signal` stops the migrating. */
export async function openApi<Additions extends object>(
  settings: Settings,
  options: HostOptions<Additions> = {},
  signal?: AbortSignal,
): Promise<OpenApi> {
  const log = createLogger(settings.LOG_LEVEL);
  const prefix = checkPrefix(options.prefix);
  const features = withBuiltIns(options.features);
  const trusted = trustedDocumentsOf(settings);
  let schema!: GraphQLSchema;
  const database = await openDatabase(settings, log, {
    features,
    signal,
    // A feature that cannot be served should not get to change the tables.
    beforeMigrating: ({ em }) => (schema = schemaOf(features, em, settings)),
  });
  try {
    traceOrmStatements(database.orm);
    const services = { database, settings, log };
    const sources = new Sources(database, settings.RESULT_CACHE_MB);
    const contextFor = createContextFactory(services, sources, features);
    const executor = createExecutor(schema, {
      em: database.orm.em,
      mostBytes: settings.MAX_RESPONSE_BYTES,
      epoch: LastImport,
    });
    // The additions that they expect are in each context by the time Apollo has it.
    const plugins = (options.apolloPlugins ??
      []) as unknown as ApolloServerPlugin<RequestContext>[];
    const documents = createDocuments();
    const apollo = await startApollo(services, schema, executor, documents, plugins);
    const parts = {
      ...services,
      features,
      apollo,
      documents,
      trusted,
      contextFor,
      additions: options.context,
    };
    let mounted: string | undefined;
    const live = createLive({ ...parts, sources, hasPlugins: plugins.length > 0 });
    const routes = apiPlugin(parts, live, (path) => {
      if (!path.includes(':')) mounted ??= path;
    });
    const closing = new AbortController();
    const tasks = features.map(async ({ name, inBackground }) =>
      inBackground?.(services, closing.signal).catch((err: unknown) =>
        log.error({ err, feature: name }, "A feature's background work failed"),
      ),
    );
    return {
      ...parts,
      schema,
      executor,
      sources,
      live,
      prefix,
      prefixInUse: () => mounted ?? prefix,
      routes,
      plugin(app, _options, done) {
        app.register(routes, { prefix });
        done();
      },
      close: async () => {
        closing.abort();
        await live.close();
        await apollo.stop();
        await Promise.all(tasks);
        await database.close();
      },
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}
