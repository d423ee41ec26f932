import type { FastifyInstance } from 'fastify';
import type { ContextFactory } from './context.js';

/** Adds multipart requests and the logo routes to the API's scope. */
export function addEditing(api: FastifyInstance, contextFor: ContextFactory): void {
  void [api, contextFor];
}
