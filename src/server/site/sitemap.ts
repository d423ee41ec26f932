import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify';
import { createVisibility } from '../../graph/sql/default-filters.js';
import { Refusal } from '../../refusal.js';
import { charityPath, eventPath } from '../../web/app/paths.js';
import { UNAVAILABLE_MESSAGE } from '../http/client-errors.js';
import { clientOf } from '../http/client-of.js';
import { addToContext, unboundedVisit } from '../http/context.js';
import type { OpenApi } from '../http/open-api.js';
import { toNodeId } from '../../graph/schema/node.js';
import type { EntityClass } from '../../graph/schema/needs.js';
import { LISTS } from './describe-page.js';
import { escapeMarkup, escapePath } from './fill-shell.js';
import type { Owner } from './owner.js';
import type { GraphFor } from './visitor.js';

// A file is a range of ids, so it never passes the protocol's limit, and a record stays in its file.
// The graph has no order by id and gives 100 records at a time, so these statements are written out.
const IDS_PER_FILE = 50_000;
const ROWS_PER_READ = 2000;

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';

type Row = { id: number; acronym: string | null; orgId: string | null; furl: string };

interface Kind {
  columns: string;
  /** In the form that default filters narrow. */
  rows: string;
  pathOf: (row: Row) => string;
}

type Read = <T>(text: string, values?: unknown[]) => Promise<T[]>;

/** Answers with the index, or with the file that `?part=` names. */
export function sitemap(api: OpenApi, owner: Owner, graphFor: GraphFor): RouteHandlerMethod {
  const { orm } = api.database;
  const visibilityFor = createVisibility(orm.em);
  const charity = orm.getMetadata().get('Charity').class as EntityClass;
  const kinds: Record<string, Kind> = {
    charities: {
      columns: 'acronym, org_id "orgId"',
      rows: 'from "charity" as "r" where is_active',
      pathOf: (row) => charityPath({ ...row, id: toNodeId(charity, row.id) }),
    },
    events: { columns: 'furl', rows: 'from "event" as "r" where true', pathOf: eventPath },
  };

  /** Reads what the graph would show this visitor. */
  async function readerFor(reply: FastifyReply): Promise<Read> {
    const { request, log } = reply;
    // A host's plugin may keep the whole directory from those who are not signed in.
    const { errors } = await graphFor(reply)(
      'query Sitemap { charities(first: 1) { nodes { id } } }',
    );
    if (errors) throw new Refusal(503, 'UNAVAILABLE', UNAVAILABLE_MESSAGE);
    const visit = unboundedVisit(clientOf(request));
    const context = api.contextFor({ authorization: undefined, explains: false, log, visit });
    const visibility = visibilityFor(
      addToContext(context, { ...(await api.additions?.(request)) }),
    );
    return async <T>(select: string, values: unknown[] = []) => {
      const text = `select coalesce(json_agg(found), '[]') from (${select}) found`;
      const statement = { text: (await visibility?.narrow(text)) ?? text, isHeavy: true };
      return (await api.database.read(statement, values, context.allowance)) as T[];
    };
  }

  return async (request, reply) => {
    const origin = originFor(owner, reply);
    const { part } = request.query as { part?: string | string[] };
    const send = (body: string | Readable): FastifyReply =>
      reply.type('application/xml; charset=utf-8').send(body);

    if (part === undefined) {
      const parts = await partsOf(kinds, await readerFor(reply));
      const paths = ['pages', ...parts].map((each) => `/sitemap.xml?part=${each}`);
      return send(
        `${XML}<sitemapindex ${NAMESPACE}>\n${entries('sitemap', origin, paths)}</sitemapindex>\n`,
      );
    }
    if (part === 'pages') {
      const paths = [...LISTS.keys(), ...owner.pages.keys()].map(escapePath);
      return send(Readable.from(urlSet(origin, [paths]), { objectMode: false }));
    }
    const [, name = '', number] = /^(charities|events)-(\d{1,5})$/.exec(String(part)) ?? [];
    const kind = kinds[name];
    if (!kind) throw new Refusal(404, 'BAD_REQUEST', 'The sitemap has no such part.');
    const paths = pathsIn(kind, Number(number), await readerFor(reply));
    // A reader that stops reading gives up its place.
    reply.raw.setTimeout(api.settings.REQUEST_TIMEOUT_MS, () => reply.raw.destroy());
    // The stream reads a page only when the last has been taken, and none once the client has gone.
    return send(Readable.from(urlSet(origin, paths), { objectMode: false }));
  };
}

/** People's pages are not disallowed, since a crawler must fetch one to see its `noindex`. */
export function robots(owner: Owner): RouteHandlerMethod {
  return (_request, reply) =>
    reply.type('text/plain; charset=utf-8').send(`User-agent: *
Disallow: /?
Disallow: /sign-in

Sitemap: ${originFor(owner, reply)}/sitemap.xml
`);
}

/** These two need whole URLs. One that is made from a request's headers must reach no cache. */
function originFor({ origin }: Owner, reply: FastifyReply): string {
  reply.header('cache-control', origin ? 'no-cache' : 'no-store');
  return origin ?? askedOrigin(reply.request);
}

function askedOrigin({ protocol, host }: FastifyRequest): string {
  const url = URL.parse(`${protocol === 'https' ? 'https' : 'http'}://${host}`);
  if (!url) throw new Refusal(400, 'BAD_REQUEST', 'The Host header names no host.');
  return url.origin;
}

async function partsOf(kinds: Record<string, Kind>, read: Read): Promise<string[]> {
  const parts = [];
  for (const [name, { rows }] of Object.entries(kinds)) {
    const files = await read<{ file: number }>(
      `select distinct id / ${IDS_PER_FILE} as file ${rows} order by 1`,
    );
    parts.push(...files.map(({ file }) => `${name}-${file}`));
  }
  return parts;
}

async function* pathsIn(kind: Kind, file: number, read: Read): AsyncGenerator<string[]> {
  const select = `select id, ${kind.columns} ${kind.rows} and id > $1::bigint and id < $2::bigint
    order by id limit ${ROWS_PER_READ}`;
  for (let after: number | undefined = file * IDS_PER_FILE - 1; after !== undefined;) {
    const rows: Row[] = await read<Row>(select, [after, (file + 1) * IDS_PER_FILE]);
    yield rows.map(kind.pathOf);
    after = rows[ROWS_PER_READ - 1]?.id;
  }
}

async function* urlSet(
  origin: string,
  pages: AsyncIterable<string[]> | string[][],
): AsyncGenerator<string> {
  yield `${XML}<urlset ${NAMESPACE}>\n`;
  for await (const paths of pages) yield entries('url', origin, paths);
  yield '</urlset>\n';
}

function entries(tag: string, origin: string, paths: string[]): string {
  return paths
    .map((path) => `<${tag}><loc>${escapeMarkup(origin + path)}</loc></${tag}>\n`)
    .join('');
}
