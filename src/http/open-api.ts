import type { ApolloServer } from '@apollo/server';
import type { FastifyPluginCallback } from 'fastify';
import { openDatabase } from '../db/database.js';
import { createLogger } from '../logger.js';
import type { Settings } from '../settings.js';
import { apiPlugin } from './api.js';
import { startApollo } from './apollo.js';
import {
  createContextFactory,
  type ContextFactory,
  type RequestContext,
  type Services,
} from './context.js';

export interface OpenApi extends Services {
  apollo: ApolloServer<RequestContext>;
  contextFor: ContextFactory;
  plugin: FastifyPluginCallback;
  close: () => Promise<void>;
}

/** Opens the database and starts Apollo. Nothing listens yet. */
export async function openApi(settings: Settings): Promise<OpenApi> {
  const log = createLogger(settings.LOG_LEVEL);
  const database = await openDatabase(settings, log);
  try {
    const services = { database, settings, log };
    const contextFor = createContextFactory(services);
    const apollo = await startApollo(services);
    return {
      ...services,
      apollo,
      contextFor,
      plugin: apiPlugin(apollo, contextFor, settings),
      close: async () => {
        await apollo.stop();
        await database.close();
      },
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}
