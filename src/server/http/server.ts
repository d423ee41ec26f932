import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import fastify, { LogController, type FastifyInstance } from 'fastify';
import { signInProvider } from '../../features/access/index.js';
import type { Settings } from '../../settings.js';
import { openSite } from '../site/site.js';
import { addClientPolicy } from './client-policy.js';
import { addObservation } from './observation.js';
import type { OpenApi } from './open-api.js';
import { APP_MANIFEST, pages } from './pages.js';
import { Refusal } from '../../refusal.js';
import { sendRefusals } from './refusals.js';

/** The whole server: the API, the pages, and what an operator needs around them. */
export async function createServer(api: OpenApi, pagesFolder?: string): Promise<FastifyInstance> {
  const { settings, log } = api;
  const site = openSite(api);
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: ({ headers }) => {
      const given = headers['x-request-id'];
      return typeof given === 'string' && /^[\w.-]{1,64}$/.test(given) ? given : randomUUID();
    },
    trustProxy: settings.TRUSTED_PROXIES.length > 0 && settings.TRUSTED_PROXIES,
    requestTimeout: settings.REQUEST_TIMEOUT_MS,
    // Node looks for late requests only this often.
    http: { requestTimeout: settings.REQUEST_TIMEOUT_MS, connectionsCheckingInterval: 250 },
    clientErrorHandler: (error, socket) => refuseConnection(error.code, socket, settings),
  });

  app.setErrorHandler(sendRefusals(settings));
  addObservation(app, api);
  await addClientPolicy(app, settings);
  app.addHook('onRequest', (request, reply, done) => {
    const opensInBrowser = request.method === 'GET' && request.url === '/graphql';
    if (opensInBrowser && request.headers.accept?.includes('text/html'))
      reply.redirect('/explorer');
    else done();
  });
  await app.register(api.plugin);
  // The pages call the API at the root, where logo URLs that clients have kept lead too.
  if (api.prefix) await app.register(api.routes);
  if (api.trusted && existsSync(APP_MANIFEST)) api.trusted.add(APP_MANIFEST);
  await pages(app, { folder: pagesFolder, provider: signInProvider(settings, log), site });
  return app;
}

/** Answers a request that Node's HTTP parser gave up on. */
function refuseConnection(cause: string, socket: Socket, settings: Settings): void {
  if (socket.writable) {
    const refusal = connectionRefusal(cause, settings);
    const body = JSON.stringify(refusal.toBody());
    const head = [
      `HTTP/1.1 ${refusal.statusCode} ${STATUS_CODES[refusal.statusCode]}`,
      'Connection: close',
      'Content-Type: application/json',
      `Content-Length: ${Buffer.byteLength(body)}`,
    ];
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  }
  socket.destroy();
}

function connectionRefusal(cause: string, settings: Settings): Refusal {
  if (cause === 'ERR_HTTP_REQUEST_TIMEOUT') {
    const message = `The request took longer than ${settings.REQUEST_TIMEOUT_MS} ms to arrive. Send less, or use a faster connection.`;
    return new Refusal(408, 'TIMEOUT', message, 'REQUEST_TIMEOUT_MS');
  }
  return cause === 'HPE_HEADER_OVERFLOW'
    ? new Refusal(431, 'LIMIT_EXCEEDED', 'The URL and headers are too long. Use POST.')
    : new Refusal(400, 'BAD_REQUEST', 'The request is not valid HTTP.');
}
