import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { z } from 'zod';
import type { Context, Feature, RunQuery } from '../../../feature.js';
import { Refusal } from '../../../refusal.js';
import { MOST_CLUES } from '../matching.queries.js';
import { CHARITY_TYPE, findEntities } from './entities.js';
import { badRequest, checked } from './parameters.js';
import { PREVIEW_POLICY, PREVIEW_SIZE, previewOf } from './preview.js';
import { extend, proposeProperties, suggestProperties } from './properties.js';
import { reconcile, suggestEntities } from './queries.js';

// The Reconciliation Service API 0.2. Each answer comes from a GraphQL query, so the API's limits,
// prices and default filters hold here too.

const ROOT = '/reconcile';
const FORM = 'application/x-www-form-urlencoded';

interface Call {
  request: FastifyRequest;
  reply: FastifyReply;
  context: Omit<Context, 'em'>;
  run: RunQuery;
}

const HANDLERS: Record<string, (call: Call) => unknown> = {
  '': serve,
  '/suggest/entity': ({ request, run }) => suggestEntities(run, request.query),
  '/suggest/property': ({ request }) => suggestProperties(request.query),
  '/propose_properties': ({ request }) => proposeProperties(request.query),
  '/preview': preview,
  '/view': view,
};

export const addReconcileRoutes: Feature['routes'] = (
  _api,
  contextOf,
  { bodyLimit, queryFor, registerLast },
) => {
  // A feature that has one of these paths keeps it, and half a service would be of no use.
  registerLast((scope, _options, done) => {
    const paths = Object.keys(HANDLERS).map(
      (path) => scope.prefix.replace(/\/$/, '') + ROOT + path,
    );
    const methods: HTTPMethods[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
    if (paths.some((url) => methods.some((method) => scope.hasRoute({ method, url }))))
      return done();

    openToAnyOrigin(scope);
    takeForms(scope);
    for (const [path, handle] of Object.entries(HANDLERS)) {
      scope.options(ROOT + path, { config: { cors: false } }, (_request, reply) =>
        reply.code(204).send(),
      );
      scope.route({
        url: ROOT + path,
        method: path === '' ? ['GET', 'POST'] : 'GET',
        bodyLimit,
        config: { cors: false, isCounted: true },
        async handler(request, reply) {
          const context = contextOf(request);
          await requireOpen(context);
          return handle({ request, reply, context, run: queryFor(reply) });
        },
      });
    }
    done();
  });
};

/** With `*`, a browser sends no cookie, and `Authorization` is not among the headers allowed. */
function openToAnyOrigin(scope: FastifyInstance): void {
  scope.addHook('onRequest', ({ method }, reply, done) => {
    reply.header('access-control-allow-origin', '*').header('cache-control', 'no-store');
    reply
      .header('x-content-type-options', 'nosniff')
      .removeHeader('access-control-allow-credentials');
    if (method === 'OPTIONS')
      reply
        .header('access-control-allow-headers', 'content-type')
        .header('access-control-max-age', 7200);
    done();
  });
}

function takeForms(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser(FORM, { parseAs: 'string' }, (_request, text, done) =>
    done(null, Object.fromEntries(new URLSearchParams(text as string))),
  );
  scope.addContentTypeParser('*', (_request, _body, done) =>
    done(new Refusal(415, 'BAD_REQUEST', `Send the body as ${FORM}.`)),
  );
}

/** A server that runs only its trusted documents has chosen what the public may ask. */
async function requireOpen({ settings, identify }: Call['context']): Promise<void> {
  if (!settings.ONLY_TRUSTED_DOCUMENTS || (await identify()).viewer?.isAdmin) return;
  const message =
    "This server runs only its trusted documents, so reconciling needs an administrator's token.";
  throw new Refusal(403, 'FORBIDDEN', message, 'ONLY_TRUSTED_DOCUMENTS');
}

const Asked = z.object({ queries: z.string().optional(), extend: z.string().optional() });

function serve(call: Call): object {
  const { request, run } = call;
  const asked = checked(Asked, { ...(request.query as object), ...(request.body as object) });
  if (asked.queries !== undefined) return reconcile(run, asked.queries);
  if (asked.extend !== undefined) return extend(run, asked.extend);
  if (request.method === 'POST') throw badRequest('The form needs "queries" or "extend".');
  return manifest(call);
}

function manifest({ request, context: { settings, prefix } }: Call): object {
  const origin = URL.parse(settings.SITE_URL ?? `${request.protocol}://${request.host}`)?.origin;
  if (!origin) throw badRequest('The Host header names no host.');
  const url = origin + prefix + ROOT;
  const service = (path: string): object => ({ service_url: url, service_path: path });
  return {
    versions: ['0.2'],
    name: settings.SITE_NAME,
    identifierSpace: 'http://org-id.guide',
    schemaSpace: 'https://schema.org/Organization',
    defaultTypes: [CHARITY_TYPE],
    batchSize: MOST_CLUES,
    view: { url: `${url}/view?id={{id}}` },
    preview: { url: `${url}/preview?id={{id}}`, ...PREVIEW_SIZE },
    suggest: { entity: service('/suggest/entity'), property: service('/suggest/property') },
    extend: { propose_properties: service('/propose_properties'), property_settings: [] },
  };
}

const WithId = z.object({ id: z.string() });

async function preview({ request, reply, run }: Call): Promise<string> {
  const page = await previewOf(run, checked(WithId, request.query).id);
  if (page === undefined) throw noSuchCharity();
  // An app that mounts the API may forbid framing everywhere.
  reply.removeHeader('x-frame-options').raw.removeHeader('x-frame-options');
  reply.type('text/html; charset=utf-8').header('content-security-policy', PREVIEW_POLICY);
  return page;
}

/** The charity's page in the web app. Where the API is mounted without that, its preview. */
async function view(call: Call): Promise<unknown> {
  const { request, reply, run } = call;
  if (!request.server.hasRoute({ method: 'GET', url: '/sign-in.json' })) return preview(call);
  const [charity] = await findEntities(run, [checked(WithId, request.query).id], '');
  if (!charity) throw noSuchCharity();
  return reply.redirect(
    charity.orgId
      ? `/charities/org/${encodeURIComponent(charity.orgId)}`
      : `/charities/id/${charity.id}`,
  );
}

function noSuchCharity(): Refusal {
  return new Refusal(404, 'NOT_FOUND', 'No charity has this id.');
}
