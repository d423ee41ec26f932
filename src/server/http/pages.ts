import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import helmet from '@fastify/helmet';
import staticFiles from '@fastify/static';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify';
import type { SignInDetails, SignInProvider } from '../../features/access/index.js';
import { Refusal } from '../../refusal.js';
import { MISSING, UNLISTED, type Page } from '../site/describe-page.js';
import { pathOf, type Site } from '../site/site.js';

// This file runs from src/server/http/ in a checkout, and from dist/src/server/http/ once it is compiled.
const BUILT_PAGES = fileURLToPath(
  new URL(import.meta.url.endsWith('.ts') ? '../../../dist/web' : '../../../web', import.meta.url),
);

export const APP_MANIFEST = join(BUILT_PAGES, 'operations.json');

/** The paths that the app's own router has always answered. */
const APP_PATHS = [
  '/',
  '/sign-in',
  '/history',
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

const APP = { file: 'index.html', policy: APP_POLICY as Policy };
const EXPLORER = { file: 'explorer.html', policy: EXPLORER_POLICY };

const NOT_BUILT =
  'The web pages are not built. Run "npm run build:web", then reload. The API at /graphql works without them.\n';

const NO_ISSUER = 'The sign-in service is not answering. Try again shortly.';

// For an SVG that is opened by itself.
const FILE_POLICY = "default-src 'none';style-src 'unsafe-inline';sandbox";

interface Options {
  folder?: string;
  provider?: SignInProvider;
  /** Without it, the pages are sent as they were built. */
  site?: Site;
}

/** Adds the web app and the explorer, after every other route. */
export async function pages(
  root: FastifyInstance,
  { folder = BUILT_PAGES, provider, site }: Options,
): Promise<void> {
  /** Sets a page's status and headers, and gives its body. */
  async function shell(
    reply: FastifyReply,
    page: Page,
    { file, policy } = APP,
    findDetails = provider?.known,
  ): Promise<string> {
    if (!existsSync(join(folder, file))) {
      reply.code(page.isMissing ? 404 : 503).type('text/plain; charset=utf-8');
      return NOT_BUILT;
    }
    // Each time, so that a new build shows at once. It is too small to be worth a thread.
    const built = readFileSync(join(folder, file), 'utf8');
    const connectSrc = ["'self'", ...issuerSources(await findDetails?.())];
    reply.header('content-security-policy', headerOf({ ...policy, connectSrc }));
    if (page.isUnlisted) reply.header('x-robots-tag', 'noindex');
    reply
      .code(page.isMissing ? 404 : 200)
      .header('cache-control', 'no-cache')
      .type('text/html; charset=utf-8');
    return site ? site.fill(built, page) : built;
  }

  // Not a handler for unknown paths: any route can answer 404, and a feature may have set that handler.
  root.addHook('onSend', (request, reply, payload, done) => {
    if (reply.statusCode !== 404 || !isJsonForBrowser(request, reply)) return done(null, payload);
    reply.removeHeader('content-length').removeHeader('content-encoding');
    shell(reply, MISSING).then((body) => done(null, body), done);
  });

  const appPage: RouteHandlerMethod = async (_request, reply) =>
    shell(reply, (await site?.describe(reply)) ?? {});

  await root.register(async (app) => {
    await addAssets(app, folder);
    // These came after features could add routes, and give way to any that answers them.
    const later = { '/match': appPage, '/files': appPage, ...site?.forCrawlers };
    for (const [url, handler] of Object.entries(later)) {
      if (!app.findRoute({ method: 'GET', url })) app.get(url, handler);
    }
    if (site) addOwnersRoutes(app, site, appPage);

    for (const path of APP_PATHS) app.get(path, appPage);
    app.get('/sign-in/callback', (_request, reply) =>
      shell(reply, UNLISTED, APP, provider?.needed),
    );
    for (const path of ['/explorer', '/explorer/']) {
      app.get(path, (_request, reply) =>
        shell(reply, { ...UNLISTED, title: 'Explorer' }, EXPLORER),
      );
    }
    app.get('/sign-in.json', async (_request, reply) => {
      const details = provider ? await provider.needed() : null;
      if (details === undefined) throw new Refusal(503, 'UNAVAILABLE', NO_ISSUER);
      return reply
        .header('cache-control', 'no-store')
        .type('application/json')
        .send(JSON.stringify(details));
    });
  });
}

async function addAssets(app: FastifyInstance, folder: string): Promise<void> {
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: APP_POLICY },
    // HSTS binds a whole host name, so it is left to whoever terminates TLS.
    strictTransportSecurity: false,
  });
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
}

function addOwnersRoutes(app: FastifyInstance, { owner }: Site, appPage: RouteHandlerMethod): void {
  const handler: RouteHandlerMethod = function (request, reply) {
    const path = decodeURIComponent(pathOf(request));
    const file = owner.files.get(path);
    if (!file) return appPage.call(this, request, reply);
    const isHashed = path.startsWith('/assets/');
    return reply
      .header('cache-control', isHashed ? 'public, max-age=31536000, immutable' : 'no-cache')
      .header('content-security-policy', FILE_POLICY)
      .header('cross-origin-resource-policy', 'cross-origin')
      .type(file.type)
      .send(file.bytes);
  };
  for (const url of [owner.logoPath, owner.themePath, owner.pages.size > 0 && '/pages/*']) {
    if (url && !app.hasRoute({ method: 'GET', url })) app.get(url, handler);
  }
}

function isJsonForBrowser(
  { headers, method, routeOptions }: FastifyRequest,
  reply: FastifyReply,
): boolean {
  if (!String(reply.getHeader('content-type')).includes('json')) return false;
  const { accept = '' } = headers;
  // Some HTTP libraries ask for HTML unless they are told otherwise.
  const isOperation = routeOptions.url?.endsWith('/graphql') && method === 'POST';
  return accept.includes('text/html') && !accept.includes('json') && !isOperation;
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

/** A 404 can come from a route that Helmet does not cover. */
function headerOf(policy: Policy): string {
  return Object.entries(policy)
    .map(([name, sources]) => [name.replace(/[A-Z]/g, '-$&').toLowerCase(), ...sources].join(' '))
    .join(';');
}
