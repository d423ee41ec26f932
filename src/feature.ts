import type { EntityManager } from '@mikro-orm/postgresql';
import type { Command } from 'commander';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  FastifyPluginCallback,
  FastifyReply,
  FastifyRequest,
} from 'fastify';
import type { Database } from './db/database.js';
import type { EditContext } from './editing/edit-context.js';
import type { AccessContext } from './editing/viewer.js';
import type { WriteHook } from './editing/write-hooks.js';
import type { ResolverContext } from './graph/execution/graph-context.js';
import type { ResolverClass } from './graph/schema/declarations.js';
import type { Settings } from './settings.js';
import type { Transferable } from './transfer/transferable.js';

/** What lives as long as the graph. */
export interface Services {
  database: Database;
  settings: Settings;
  log: FastifyBaseLogger;
}

export interface Mounted {
  /** The path that the graph's routes start with, such as `/directory`; or else empty. */
  prefix: string;
}

/** What `@Ctx()` gives a resolver. */
export type Context = ResolverContext & EditContext & AccessContext & Services & Mounted;

/** Gives the data of a query, or throws the refusal of the request that it was run for. */
export type RunQuery = <Data>(query: string, variables: Record<string, unknown>) => Promise<Data>;

/** Internal: for a built-in route that is another form of the API, and has the limits of `/graphql`. */
export interface RouteTools {
  bodyLimit: number;
  /** Registers a plugin once every feature has its routes, so that it can give way to them. */
  registerLast: (plugin: FastifyPluginCallback) => void;
  queryFor: (reply: FastifyReply) => RunQuery;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Set when its requests count towards RATE_LIMIT, with those of `/graphql`. */
    isCounted?: boolean;
  }
}

/** What a command is given. */
export interface CommandLine {
  /** The built-in ones, and then the configured. */
  features: readonly Feature[];
  /** Runs a command's work on the migrated database that the settings name, and closes it. */
  withDatabase: <T>(work: (database: Database, settings: Settings) => Promise<T>) => Promise<T>;
}

/** All that one part of the product brings. The built-in parts are features too. */
export interface Feature extends Transferable {
  /** TypeGraphQL resolver classes: hand-written ones, and those that `relationField` and its like give. */
  resolvers?: readonly (ResolverClass | readonly ResolverClass[])[];
  /** Adds routes beside `/graphql`. */
  routes?: (
    app: FastifyInstance,
    contextOf: (request: FastifyRequest) => Omit<Context, 'em'>,
    tools: RouteTools,
  ) => void;
  /** Creates its part of the sample. The parts of the features before it have been flushed. */
  sample?: (em: EntityManager) => void | Promise<void>;
  /** Adds commands to `charity-graph`. */
  commands?: (program: Command, commandLine: CommandLine) => void;
  /** Runs first in each transaction of a mutation, be it any feature's. */
  beforeWriting?: WriteHook;
  /** Starts when the graph opens. Closing the graph aborts the signal, and waits for it to end. */
  inBackground?: (services: Services, signal: AbortSignal) => Promise<void>;
}

export function defineFeature(feature: Feature): Feature {
  return feature;
}
