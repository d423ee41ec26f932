import type { FastifyInstance } from 'fastify';
import type { ContextFactory } from './context.js';
import { addLogoRoutes } from './logo-routes.js';
import { addMultipart } from './multipart.js';

/** Adds multipart requests and the logo routes to the API's scope. */
export function addEditing(api: FastifyInstance, contextFor: ContextFactory): void {
  addMultipart(api, contextFor);
  addLogoRoutes(api, contextFor);
}
