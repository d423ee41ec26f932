import type { FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify';
import { loadedRegisters } from '../../features/registers/index.js';
import type { Credit } from '../../web/common/site-details.js';
import type { OpenApi } from '../http/open-api.js';
import { describePage, MISSING, type Page } from './describe-page.js';
import { escapePath, fillShell } from './fill-shell.js';
import { readOwner, type Owner } from './owner.js';
import { robots, sitemap } from './sitemap.js';
import { createGraphFor } from './visitor.js';

/** A shell waits this long for the database, and then goes without what it asked for. */
const PATIENCE_MS = 1000;
const CREDITS_LAST_MS = 10_000;

/** What makes the built pages one owner's site, of one directory. */
export interface Site {
  owner: Owner;
  /** The page that a request asks for. */
  describe: (reply: FastifyReply) => Promise<Page>;
  fill: (built: string, page: Page) => Promise<string>;
  forCrawlers: Record<string, RouteHandlerMethod>;
}

export function openSite(api: OpenApi): Site {
  const owner = readOwner(api.settings);
  const graphFor = createGraphFor(api);
  const credits = keptCredits(api);
  return {
    owner,
    async describe(reply) {
      const path = pathOf(reply.request).replace(/(?<=[^/])\/+$/, '');
      if (path.startsWith('/pages')) {
        const at = decodeURIComponent(path);
        const page = owner.pages.get(at);
        return page ? { ...page, path: escapePath(at) } : MISSING;
      }
      return describePage(path, (query, variables) =>
        orNothing(async () => graphFor(reply)(query, { variables })),
      );
    },
    fill: async (built, page) => fillShell(built, owner, page, await credits()),
    forCrawlers: { '/robots.txt': robots(owner), '/sitemap.xml': sitemap(api, owner, graphFor) },
  };
}

export function pathOf({ url }: FastifyRequest): string {
  return url.replace(/[?#].*/, '');
}

/** Shells share one reading for a while, and keep the last through an outage. */
function keptCredits({ database }: OpenApi): () => Promise<Credit[]> {
  let credits: Credit[] = [];
  let reading: Promise<unknown> | undefined;
  let readAt = -Infinity;
  return async () => {
    if (performance.now() - readAt > CREDITS_LAST_MS) {
      readAt = performance.now();
      reading = orNothing(async () => {
        credits = (await loadedRegisters(database.read)).map((register) => ({
          ...register,
          currentAt: register.currentAt?.toISOString() ?? null,
        }));
      });
    }
    await reading;
    return credits;
  };
}

/** The app asks the API again, and tells the visitor of any failure. */
function orNothing<T>(work: () => Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS, undefined);
    void work()
      .then(resolve, () => resolve(undefined))
      .finally(() => clearTimeout(timer));
  });
}
