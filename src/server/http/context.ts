import type { ServerResponse } from 'node:http';
import type { FastifyBaseLogger } from 'fastify';
import { Writes } from '../../editing/writes.js';
import type { Context, Feature, Services } from '../../feature.js';
import { createAuthenticator } from '../../features/access/index.js';
import { builtInFeatures } from '../../features/index.js';
import type { Identity } from '../../editing/viewer.js';
import { Allowance, type Visit } from '../../graph/execution/allowance.js';
import type { DocumentSize } from './document-limits.js';
import type { DeferFormat } from './incremental.js';
import type { Sources } from './sources.js';

/** What a request says of itself, whether it came over HTTP or through `execute`. */
export interface Caller {
  /** The Authorization header. */
  authorization: string | undefined;
  explains: boolean;
  log: FastifyBaseLogger;
  /** Left out by the program that hosts the graph, whose requests are not shed. */
  visit?: Visit;
  prefix?: string;
}

export interface RequestContext extends Omit<Context, 'em'> {
  /** What the documents of a batch have added up to so far. */
  batch: DocumentSize;
  /** Set when the client can read a response in parts. */
  inParts?: { format: DeferFormat; response: ServerResponse };
}

/** A visit that never waits for room. */
export function unboundedVisit(client: string): Visit {
  return { client, isGone: false, hold: () => Promise.resolve() };
}

/** Runs for every request, so it does no I/O. */
export type ContextFactory = (caller: Caller) => RequestContext;

export function createContextFactory(
  services: Services,
  sources: Sources,
  features: readonly Feature[],
): ContextFactory {
  const { database, settings } = services;
  const hooks = features.flatMap(({ beforeWriting }) => beforeWriting ?? []);
  const hasHostsFeatures = features.length > builtInFeatures.length;
  const authenticate = createAuthenticator(database, settings, services.log);

  return ({ authorization, explains, log, prefix = '', visit = unboundedVisit('host') }) => {
    let identity: Promise<Identity> | undefined;
    const identify = (): Promise<Identity> => (identity ??= authenticate(authorization));
    const hasViewer =
      authorization === undefined ? undefined : async () => (await identify()).viewer !== undefined;
    const allowance = new Allowance(settings, visit);
    return {
      database,
      settings,
      log,
      explains,
      prefix,
      cacheScope: prefix,
      allowance,
      batch: { fields: 0, aliases: 0 },
      writes: new Writes(hooks, hasHostsFeatures),
      source: (isWrite) =>
        isWrite ? sources.forPayloads() : sources.forQuery(allowance, hasViewer),
      identify,
    };
  };
}

/** Adds a host's properties, none of which may take the place of ours. */
export function addToContext(context: RequestContext, additions: object): RequestContext {
  for (const name of Object.keys(additions)) {
    if (Object.hasOwn(context, name) || name === 'em' || name === 'run') {
      throw new Error(`The context already has "${name}". Give your addition another name.`);
    }
  }
  return Object.assign(context, additions);
}
