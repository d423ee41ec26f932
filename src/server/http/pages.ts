import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import helmet from '@fastify/helmet';
import staticFiles from '@fastify/static';
import type { FastifyInstance, RouteHandlerMethod } from 'fastify';
import type { SignInDetails, SignInProvider } from '../../features/access/index.js';
import { Refusal } from '../../refusal.js';

// This file runs from src/server/http/ in a checkout, and from dist/src/server/http/ once it is compiled.
const BUILT_PAGES = fileURLToPath(
  new URL(import.meta.url.endsWith('.ts') ? '../../../dist/web' : '../../../web', import.meta.url),
);

export const APP_MANIFEST = join(BUILT_PAGES, 'operations.json');

/** The paths that the app's own router answers. Any other stays a 404. */
const APP_PATHS = [
  '/',
  '/sign-in',
  '/history',
  '/match',
  '/files',
  '/trustees',
  '/events',
  '/organisers',
  ...['charities', 'trustees', 'events', 'organisers', 'history', 'new', 'edit'].map(
    (top) => `/${top}/*`,
  ),
];

const APP_POLICY = {
  defaultSrc: ["'none'"],
  scriptSrc: ["'self'"],
  styleSrc: ["'self'"],
  connectSrc: ["'self'"],
  // A logo's preview is a blob.
  imgSrc: ["'self'", 'blob:'],
  baseUri: ["'none'"],
  formAction: ["'self'"],
  frameAncestors: ["'none'"],
};

// GraphiQL's dialogs add style elements, and its style sheet embeds its fonts and icons.
const EXPLORER_POLICY = {
  ...APP_POLICY,
  styleSrc: ["'self'", "'unsafe-inline'"],
  imgSrc: ["'self'", 'data:'],
  fontSrc: ['data:'],
};

const NOT_BUILT =
  'The web pages are not built. Run "npm run build:web", then reload. The API at /graphql works without them.\n';

const NO_ISSUER = 'The sign-in service is not answering. Try again shortly.';

/** A Fastify plugin: the web app and the explorer. */
export async function pages(
  app: FastifyInstance,
  { folder = BUILT_PAGES, provider }: { folder?: string; provider?: SignInProvider },
): Promise<void> {
  await app.register(helmet, headersWith(APP_POLICY));
  await app.register(staticFiles, {
    root: join(folder, 'assets'),
    prefix: '/assets/',
    index: false,
    preCompressed: true,
    // Each asset's name holds a hash of its content.
    immutable: true,
    maxAge: '1y',
  });
  // The plugin chooses a file by Accept-Encoding, but does not tell caches so.
  app.addHook('onRequest', (_request, reply, done) => {
    reply.header('vary', 'Origin, Accept-Encoding');
    done();
  });

  const page =
    (file: string, policy: Policy, findDetails = provider?.known): RouteHandlerMethod =>
    async (_request, reply) => {
      if (!existsSync(join(folder, file))) {
        return reply.code(503).type('text/plain; charset=utf-8').send(NOT_BUILT);
      }
      const connectSrc = ["'self'", ...issuerSources(await findDetails?.())];
      reply.helmet(headersWith({ ...policy, connectSrc }));
      return reply
        .header('cache-control', 'no-cache')
        .sendFile(file, folder, { cacheControl: false });
    };

  for (const path of APP_PATHS) app.get(path, page('index.html', APP_POLICY));
  app.get('/sign-in/callback', page('index.html', APP_POLICY, provider?.needed));
  for (const path of ['/explorer', '/explorer/']) {
    app.get(path, page('explorer.html', EXPLORER_POLICY));
  }
  app.get('/sign-in.json', async (_request, reply) => {
    const details = provider ? await provider.needed() : null;
    if (details === undefined) throw new Refusal(503, 'UNAVAILABLE', NO_ISSUER);
    return reply
      .header('cache-control', 'no-store')
      .type('application/json')
      .send(JSON.stringify(details));
  });
}

/** The endpoints that a page's script calls. The browser goes to the others, which the policy does not govern. */
function issuerSources(details: SignInDetails | undefined): string[] {
  const { token_endpoint, revocation_endpoint } = details?.metadata ?? {};
  return [token_endpoint, revocation_endpoint].flatMap((endpoint) => {
    if (endpoint === undefined) return [];
    const { origin, pathname } = new URL(endpoint);
    // These two would end the directive.
    return (origin + pathname).replace(/[;,]/g, encodeURIComponent);
  });
}

type Policy = Record<string, string[]>;

function headersWith(directives: Policy): {
  contentSecurityPolicy: { useDefaults: false; directives: Policy };
  strictTransportSecurity: false;
} {
  // HSTS binds a whole host name, so it is left to whoever terminates TLS.
  return {
    contentSecurityPolicy: { useDefaults: false, directives },
    strictTransportSecurity: false,
  };
}
