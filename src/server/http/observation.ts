import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { loadedRegisters, type LoadedRegister } from '../../features/registers/index.js';
import type { OpenApi } from './open-api.js';

const PROBES = new Set(['/healthz', '/readyz', '/metrics']);
const LONGEST_READ_MS = 2000;

/** Adds the health and metrics routes, and a log line and a measurement for each request. */
export function addObservation(app: FastifyInstance, api: OpenApi): void {
  const { database } = api;
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  addEngineMetrics(registry, api);
  addRegisterAges(registry, api);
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

/** While the database is silent, the dates that were last read stand, and the other metrics still come. */
function addRegisterAges(registry: Registry, { database }: OpenApi): void {
  let loaded: LoadedRegister[] = [];
  const ages: Gauge = new Gauge({
    name: 'register_age_seconds',
    help: 'Since a register was last imported, or fetched and found unchanged',
    labelNames: ['regulator'],
    registers: [registry],
    async collect() {
      const read = loadedRegisters(database.readPrimary).catch(() => loaded);
      loaded = await Promise.race([read, sleep(LONGEST_READ_MS, loaded, { ref: false })]);
      for (const { regulator, currentAt } of loaded) {
        if (currentAt) ages.set({ regulator }, (Date.now() - currentAt.getTime()) / 1000);
      }
    },
  });
}

/** The engine counts in plain numbers, which are read only when the metrics are. */
function addEngineMetrics(
  registry: Registry,
  { sources: { caches }, executor, live }: OpenApi,
): void {
  const total = (figure: 'hits' | 'misses' | 'bytes'): number =>
    caches.reduce((sum, cache) => sum + cache[figure], 0);
  const counters: [string, string, () => number][] = [
    [
      'result_cache_hits_total',
      'Queries answered with none of their statements',
      () => total('hits'),
    ],
    [
      'result_cache_misses_total',
      'Queries that could have been, and were run',
      () => total('misses'),
    ],
    [
      'responses_written_total',
      'Responses written straight from the plan',
      () => executor.runs.written,
    ],
    ['responses_resolved_total', 'Responses made by graphql-js', () => executor.runs.resolved],
  ];
  for (const [name, help, read] of counters) {
    const counter: Counter = new Counter({
      name,
      help,
      registers: [registry],
      collect: () => (counter.reset(), counter.inc(read())),
    });
  }
  const gauges: [string, string, () => number][] = [
    ['result_cache_bytes', 'What the kept results take', () => total('bytes')],
    ['live_sockets', 'Open WebSockets', () => live.counts().sockets],
    ['live_selections', 'Distinct selections that are watched', () => live.counts().topics],
  ];
  for (const [name, help, read] of gauges) {
    const gauge: Gauge = new Gauge({
      name,
      help,
      registers: [registry],
      collect: () => gauge.set(read()),
    });
  }
}
