import type { FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import type { RouteTools } from '../../feature.js';
import type { Live } from '../live/live.js';
import { createCapacity } from './capacity.js';
import { clientOf } from './client-of.js';
import { addToContext, unboundedVisit, type RequestContext } from './context.js';
import { addMultipart } from './multipart.js';
import type { OpenApi } from './open-api.js';
import { prefixAt } from './prefix.js';
import { sendRefusals } from './refusals.js';
import { queriesFor } from './route-queries.js';
import { runRequest } from './run-request.js';
import { finishResult } from './send-result.js';

type Parts = Pick<
  OpenApi,
  'apollo' | 'documents' | 'trusted' | 'contextFor' | 'additions' | 'settings' | 'features'
>;

/** A Fastify plugin with `/graphql` and the features' routes. It changes nothing outside its own scope. */
export function apiPlugin(
  { apollo, documents, trusted, contextFor, additions, settings, features }: Parts,
  live: Live,
  onMount: (path: string) => void,
): FastifyPluginCallback {
  const admit = createCapacity(settings);

  return (api, _options, done) => {
    const mount = api.prefix.replace(/\/$/, '');
    onMount(mount);
    api.setErrorHandler(sendRefusals(settings));
    api.removeContentTypeParser('text/plain');
    addMultipart(api, contextFor);

    async function admitted({ request, raw }: FastifyReply): Promise<RequestContext> {
      const { headers, log } = request;
      const context = contextFor({
        authorization: headers.authorization,
        explains: /^(true|1)$/i.test(String(headers['x-explain'])),
        log,
        prefix: prefixAt(mount, request),
        visit: admit(clientOf(request), raw),
      });
      return additions ? addToContext(context, { ...(await additions(request)) }) : context;
    }

    const contextOf = (request: FastifyRequest): RequestContext =>
      contextFor({
        authorization: request.headers.authorization,
        explains: false,
        log: request.log,
        prefix: prefixAt(mount, request),
        visit: unboundedVisit(clientOf(request)),
      });
    const last: FastifyPluginCallback[] = [];
    const tools: RouteTools = {
      registerLast: (plugin) => void last.push(plugin),
      bodyLimit: settings.MAX_BODY_BYTES,
      queryFor: (reply) => queriesFor(apollo, () => admitted(reply)),
    };
    for (const { routes } of features) routes?.(api, contextOf, tools);
    for (const plugin of last) api.register(plugin);

    const takeSocket = live.mount(api, mount);
    api.route({
      url: '/graphql',
      method: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
      exposeHeadRoute: false,
      bodyLimit: settings.MAX_BODY_BYTES,
      async handler(request, reply) {
        if (request.headers.upgrade !== undefined && (await takeSocket(request, reply)))
          return undefined;
        const context = await admitted(reply);
        return finishResult(
          request,
          reply,
          await runRequest({ apollo, documents, trusted }, reply, context),
        );
      },
    });
    done();
  };
}
