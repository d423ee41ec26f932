import type { MikroORM } from '@mikro-orm/postgresql';
import type { FastifyPluginCallback } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import { loadSample } from './features/sample/index.js';
import { executeOn, type Execute } from './server/execute.js';
import type { HostOptions } from './server/http/host-options.js';
import { openApi } from './server/http/open-api.js';
import { readEmbeddedSettings, type Settings } from './settings.js';

export * from './authoring.js';
export type { ExplainedStep, LoadPlan } from './graph/loading/explain.js';
export type { ExecuteOptions, OperationResult } from './server/execute.js';

export interface CharityGraphOptions<
  Additions extends object = object,
> extends HostOptions<Additions> {
  /** Settings by their environment names. Any that is left out is read from the environment. */
  settings?: Partial<Record<keyof Settings, string | number | boolean>>;
  /** Fills a database that has never held data with the sample. */
  sample?: boolean;
}

export interface CharityGraph {
  /** Adds `/graphql`, `/logo` and the features' routes to a Fastify app: `await app.register(graph.plugin)`. */
  plugin: FastifyPluginCallback;
  /** Runs an operation with no HTTP, and gives what a client would receive. */
  execute: Execute;
  /** For printing, validating and generating code. Operations run through `execute` or `plugin`. */
  schema: GraphQLSchema;
  /** Knows every feature's entities. Work in `orm.em.fork()`. */
  orm: MikroORM;
  /** Closes the database connections, and stops the embedded server if nothing else uses it. */
  close: () => Promise<void>;
}

/** Opens and migrates the database, and gives the API for use inside another program. */
export async function createCharityGraph<Additions extends object = object>(
  options: CharityGraphOptions<Additions> = {},
): Promise<CharityGraph> {
  const api = await openApi(readEmbeddedSettings(options.settings), options);
  const { plugin, schema, database, close } = api;
  try {
    if (options.sample) await loadSample(database.orm, api.features);
  } catch (error) {
    await close();
    throw error;
  }
  return { plugin, execute: executeOn(api), schema, orm: database.orm, close };
}
