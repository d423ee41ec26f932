import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import type { Settings } from '../settings.js';
import { Refusal } from './refusals.js';

export const SANDBOX_ORIGIN = 'https://studio.apollographql.com';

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
  await app.register(rateLimit, {
    max: perMinute,
    timeWindow: 60_000,
    // Pages, logos and probes are cheap, and one screen asks for many.
    allowList: (request) => request.routeOptions.url !== '/graphql',
    errorResponseBuilder: (_request, { after }) =>
      new Refusal(
        429,
        'RATE_LIMITED',
        `Each client may send ${perMinute} requests a minute. Try again in ${after}.`,
        'RATE_LIMIT',
      ),
  });
}
