import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Database } from '../../db/database.js';
import { requireEditor } from '../../editing/guard.js';
import { refuseAccess } from '../../editing/refuse-access.js';
import { forbidden, type Viewer } from '../../editing/viewer.js';
import type { Context, Feature } from '../../feature.js';
import { Refusal } from '../../refusal.js';
import { exportCsv } from '../../transfer/export/export-csv.js';
import { choicesOf, narrowed, type CsvListing } from '../../transfer/export/listing.js';
import { shown, UsageError } from '../../transfer/import/refusal.js';
import { listingsOf } from '../../transfer/transferable.js';
import { donationCsv } from '../donation/files/donation-csv.js';

type DownloadRequest = FastifyRequest<{
  Params: { '*': string };
  Querystring: Record<string, unknown>;
}>;

/** Any other route below `/export` goes before a wildcard, so a host's feature keeps its own. */
const PATH = '/export/*';
const MOST_FOR_A_VIEWER = 2;

/** A proxy may hide that a connection was cut. The open quote makes an import refuse the file too. */
const CUT_SHORT = '\r\n"This download failed here, and is not whole.\r\n';

/** The name of the viewer of each download in hand. Each holds a connection to the database. */
const downloading = new WeakMap<Database, string[]>();

export function downloadsFor(
  { isAdmin }: Viewer,
  { features }: Database,
): Record<string, CsvListing> {
  return isAdmin ? listingsOf(features) : { donations: donationCsv };
}

export const addDownloadRoute: Feature['routes'] = (api, contextOf) => {
  // This runs after the features that come later have added their routes.
  void api.register((scope, _options, done) => {
    if (scope.hasRoute({ method: 'GET', url: scope.prefix.replace(/\/$/, '') + PATH }))
      return done();
    scope.get(PATH, { exposeHeadRoute: false }, (request: DownloadRequest, reply) =>
      download(request, reply, contextOf(request)).catch((error: unknown) => refuse(error, reply)),
    );
    done();
  });
};

async function download(
  { params, query }: DownloadRequest,
  reply: FastifyReply,
  context: Omit<Context, 'em'>,
): Promise<FastifyReply> {
  const { database, settings } = context;
  const viewer = await requireEditor(context);
  const offered = Object.entries(downloadsFor(viewer, database));
  const [name, whole] = offered.find(([each]) => `${each}.csv` === params['*']) ?? [];
  if (!whole) {
    if (!viewer.isAdmin) throw forbidden('Only an administrator can download anything but gifts.');
    const names = offered.map(([each]) => `${each}.csv`).join(', ');
    throw new Refusal(404, 'BAD_REQUEST', `There is no such export. These are: ${names}.`);
  }
  const asked = choicesIn(query, whole);

  const leave = takePlace(database, viewer, settings.DATABASE_POOL_SIZE);
  let csv: AsyncGenerator<string> | undefined;
  const end = async (): Promise<void> => {
    await csv?.return(undefined);
    leave();
  };
  try {
    const listing = await narrowed(
      whole,
      asked,
      database.pool,
      viewer.isAdmin ? undefined : viewer,
    );
    csv = exportCsv(database.pool, listing);
    // Until the headings have come, a failure can still have its status.
    const headings = String((await csv.next()).value);
    if (reply.raw.closed) await end();
    else reply.raw.once('close', () => void end());
    const body = watched(headings, csv, reply.raw, settings.REQUEST_TIMEOUT_MS);
    return reply
      .type('text/csv; charset=utf-8')
      .header('content-disposition', `attachment; filename="${name?.replace(/[^\w.-]/g, '_')}.csv"`)
      .header('cache-control', 'no-store')
      .header('x-content-type-options', 'nosniff')
      .send(Readable.from(body, { objectMode: false }));
  } catch (error) {
    await end();
    throw error;
  }
}

/** A misspelt choice would otherwise give more than was asked for. */
function choicesIn(query: Record<string, unknown>, listing: CsvListing): Record<string, string> {
  const known = choicesOf(listing);
  for (const [name, value] of Object.entries(query)) {
    if (!known.includes(name)) {
      throw new UsageError(
        `This export takes ${known.join(', ') || 'no choice'}, but got ${shown(name)}.`,
      );
    }
    if (typeof value !== 'string' || value.includes('\0')) {
      throw new UsageError(`Give ${shown(name)} once, as text.`);
    }
  }
  return query as Record<string, string>;
}

/** Leaves half of the connections for imports. Gives what frees the place, however often it is called. */
function takePlace(database: Database, { name }: Viewer, poolSize: number): () => void {
  const names = downloading.get(database) ?? [];
  const own = names.filter((each) => each === name).length;
  if (names.length >= Math.floor(poolSize / 2) || own >= MOST_FOR_A_VIEWER) {
    throw new Refusal(503, 'OVERLOADED', 'Too many downloads are running. Try again shortly.');
  }
  downloading.set(database, names);
  names.push(name);
  let isHeld = true;
  return () => {
    if (isHeld) names.splice(names.indexOf(name), 1);
    isHeld = false;
  };
}

/** Hangs up on a client that has stopped reading, and marks the place of a failure. */
async function* watched(
  headings: string,
  rest: AsyncIterable<string>,
  response: ServerResponse,
  patienceMs: number,
): AsyncGenerator<string> {
  let stall: NodeJS.Timeout | undefined;
  const awaitClient = (): void => void (stall = setTimeout(() => response.destroy(), patienceMs));
  try {
    yield headings;
    for await (const piece of rest) {
      awaitClient();
      yield piece;
      clearTimeout(stall);
    }
  } catch (error) {
    if (response.headersSent && !response.destroyed) {
      awaitClient();
      await new Promise((written) => response.once('close', written).write(CUT_SHORT, written));
    }
    throw error;
  } finally {
    clearTimeout(stall);
  }
}

function refuse(error: unknown, reply: FastifyReply): never {
  if (error instanceof UsageError) throw new Refusal(400, 'BAD_REQUEST', error.message);
  refuseAccess(error, reply);
}
