import type { ApolloServer } from '@apollo/server';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import type { Settings } from '../settings.js';
import type { ContextFactory, RequestContext } from './context.js';
import { addLogoRoutes } from './logo-routes.js';
import { addMultipart } from './multipart.js';
import { Refusal, sendRefusals } from './refusals.js';
import { finishResult } from './send-result.js';

type Handler = (request: FastifyRequest, reply: FastifyReply) => Promise<string>;

/** A Fastify plugin with `/graphql` and `/logo`. It changes nothing outside its own scope. */
export function apiPlugin(
  apollo: ApolloServer<RequestContext>,
  contextFor: ContextFactory,
  settings: Settings,
): FastifyPluginCallback {
  const runApollo = fastifyApolloHandler(apollo, {
    context: ({ headers, log }) =>
      Promise.resolve(
        contextFor({
          authorization: headers.authorization,
          explains: /^(true|1)$/i.test(String(headers['x-explain'])),
          log,
        }),
      ),
  }) as Handler;
  let inFlight = 0;

  return (api, _options, done) => {
    api.setErrorHandler(sendRefusals(settings));
    api.removeContentTypeParser('text/plain');
    addMultipart(api, contextFor);
    addLogoRoutes(api, contextFor);

    api.route({
      url: '/graphql',
      method: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
      exposeHeadRoute: false,
      bodyLimit: settings.MAX_BODY_BYTES,
      async handler(request, reply) {
        if (inFlight >= settings.MAX_CONCURRENT_REQUESTS) {
          const message = 'The server has too many requests in hand. Try again shortly.';
          throw new Refusal(503, 'OVERLOADED', message, 'MAX_CONCURRENT_REQUESTS');
        }
        inFlight++;
        try {
          return await finishResult(request, reply, await runApollo(request, reply));
        } finally {
          inFlight--;
        }
      },
    });
    done();
  };
}
