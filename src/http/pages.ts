import type { FastifyInstance } from 'fastify';

/** A Fastify plugin: the web app and the explorer. */
export function pages(app: FastifyInstance): Promise<void> {
  void app;
  return Promise.resolve();
}
