import type { FastifyBaseLogger } from 'fastify';
import { createAuthenticator } from '../access/authenticate.js';
import type { AccessContext, Identity } from '../access/viewer.js';
import type { Database } from '../db/database.js';
import type { Logos } from '../editing/edit-context.js';
import type { GraphContext } from '../graph/execution/graph-context.js';
import { chooseLogoStorage } from '../logo/choose-storage.js';
import { createLogos } from '../logo/logos.js';
import type { LogoStorage } from '../logo/storage.js';
import type { Settings } from '../settings.js';

/** What lives as long as the server. */
export interface Services {
  database: Database;
  settings: Settings;
  log: FastifyBaseLogger;
}

/** What a request says of itself, whether it came over HTTP or through `execute`. */
export interface Caller {
  /** The Authorization header. */
  authorization: string | undefined;
  explains: boolean;
  log: FastifyBaseLogger;
}

export interface RequestContext extends GraphContext, AccessContext, Services {
  logos: Logos;
  logoStorage: LogoStorage;
}

/** Runs for every request, so it does no I/O. */
export type ContextFactory = (caller: Caller) => RequestContext;

export function createContextFactory(services: Services): ContextFactory {
  const { database, settings } = services;
  const authenticate = createAuthenticator(database, settings, services.log);
  const logoStorage = chooseLogoStorage(settings);
  const logos = createLogos(database, logoStorage, settings.REQUEST_TIMEOUT_MS);

  return ({ authorization, explains, log }) => {
    let identity: Promise<Identity> | undefined;
    return {
      database,
      settings,
      logos,
      logoStorage,
      log,
      explains,
      readsPrimary: authorization !== undefined,
      identify: () => (identity ??= authenticate(authorization)),
    };
  };
}
