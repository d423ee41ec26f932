import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Settings } from '../../settings.js';
import { clientOf } from './client-of.js';
import { Refusal } from '../../refusal.js';

export const SANDBOX_ORIGIN = 'https://studio.apollographql.com';

// Logos have a count of their own, since one screen asks for up to a hundred.
const LOGOS_PER_REQUEST = 5;
const LEAST_LOGOS = 200;
// One file of the sitemap reads up to 50,000 records.
const SITEMAPS = 60;

/** Decides which origins may call the API from a browser, and how often each client may. */
export async function addClientPolicy(app: FastifyInstance, settings: Settings): Promise<void> {
  const { CORS_ORIGINS: origins, RATE_LIMIT: perMinute } = settings;

  // Chrome asks this before a public page, such as Apollo Sandbox, may call a local server.
  app.addHook('onRequest', ({ headers }, reply, done) => {
    if (headers['access-control-request-private-network'] && headers.origin === SANDBOX_ORIGIN) {
      reply.header('access-control-allow-private-network', 'true');
    }
    done();
  });
  await app.register(cors, {
    origin: origins.includes('*') ? '*' : [...origins, SANDBOX_ORIGIN],
    methods: ['GET', 'POST'],
    exposedHeaders: ['ETag', 'Retry-After', 'X-Request-Id'],
    maxAge: 7200,
  });

  if (perMinute === 0) return;
  const most = {
    results: perMinute,
    logos: Math.max(perMinute * LOGOS_PER_REQUEST, LEAST_LOGOS),
    sitemaps: SITEMAPS,
  };
  await app.register(rateLimit, {
    max: (request) => most[countedAs(request) ?? 'results'],
    timeWindow: 60_000,
    keyGenerator: (request) => `${countedAs(request)} ${clientOf(request)}`,
    allowList: (request) => countedAs(request) === undefined,
    errorResponseBuilder: (request, { max, after }) =>
      new Refusal(
        429,
        'RATE_LIMITED',
        `Each client may ask for ${max} ${countedAs(request)} a minute. Try again in ${after}.`,
        'RATE_LIMIT',
      ),
  });
}

/** Pages and probes are cheap, and are not counted. */
function countedAs({ routeOptions }: FastifyRequest): 'results' | 'logos' | 'sitemaps' | undefined {
  const { url = '', config } = routeOptions;
  if (url.endsWith('/graphql') || config.isCounted) return 'results';
  if (url.includes('/logo/:id')) return 'logos';
  return url === '/sitemap.xml' ? 'sitemaps' : undefined;
}
