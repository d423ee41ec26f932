import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Histogram, Registry } from 'prom-client';
import type { Database } from '../db/database.js';

const PROBES = new Set(['/healthz', '/readyz', '/metrics']);

/** Adds the health and metrics routes, and a log line and a measurement for each request. */
export function addObservation(app: FastifyInstance, database: Database): void {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  // Labels come from the route table and never from the client, which keeps them bounded.
  const durations = new Histogram({
    name: 'http_request_duration_seconds',
    help: 'How long requests took',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    registers: [registry],
  });

  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('x-content-type-options', 'nosniff');
    done();
  });

  app.addHook('onResponse', (request, { statusCode: status, elapsedTime }, done) => {
    const { method } = request;
    const route = request.routeOptions.url ?? 'none';
    durations.observe({ method, route, status }, elapsedTime / 1000);
    // The route stands for the URL, whose query string can hold variables.
    const entry = { method, route, status, ms: Math.round(elapsedTime * 10) / 10 };
    request.log[PROBES.has(route) ? 'debug' : 'info'](entry, 'request');
    done();
  });

  app.get('/healthz', () => ({ status: 'ok' }));

  app.get('/readyz', async (request, reply) => {
    try {
      await database.readPrimary({ text: 'select true' }, []);
      return { status: 'ready' };
    } catch (error) {
      request.log.warn({ err: error }, 'The database did not answer a readiness check');
      return reply.code(503).send({ status: 'database unavailable' });
    }
  });

  app.get('/metrics', async (_request, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
}
