import { hash } from 'node:crypto';
import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import { constants, createGzip, gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { giveWay } from '../../graph/execution/give-way.js';
import type { Answer, Body } from './run-request.js';

const compress = promisify(gzip);

// A smaller body fits in one packet anyway.
const LEAST_COMPRESSED_LENGTH = 1400;
const COMPRESSION = { level: constants.Z_BEST_SPEED };
const LONGEST_WRITE = 256 * 1024;
const SLOW_TO_JOIN = 2_000_000;
const VARIES_BY = 'Origin, Accept, Accept-Encoding, Authorization, X-Explain';

/** Finishes a GraphQL response: its status, its caching and its compression. */
export function finishResult(
  request: FastifyRequest,
  reply: FastifyReply,
  { status, headers: given, body }: Answer<Body>,
): string | Readable | Promise<Buffer | Readable> {
  const { method, headers } = request;
  for (const [name, value] of given) reply.header(name, value);
  if (typeof body !== 'string')
    return inParts(body, reply, acceptsGzip(headers['accept-encoding']));
  reply.code(status === 400 && wantsLegacyStatus(headers.accept, body) ? 200 : status);

  const isPublicRead =
    method === 'GET' && headers.authorization === undefined && headers['x-explain'] === undefined;
  if (isPublicRead && body.startsWith('{"data":')) {
    // Caches keep the result but ask before each use, so an edit shows at once.
    const etag = `"${hash('sha1', body, 'base64url')}"`;
    reply.headers({ etag: `W/${etag}`, 'cache-control': 'public, no-cache', vary: VARIES_BY });
    if (headers['if-none-match']?.includes(etag)) {
      reply.code(304);
      return '';
    }
  } else {
    reply.header('cache-control', 'no-store');
  }

  const isCompressed =
    body.length >= LEAST_COMPRESSED_LENGTH && acceptsGzip(headers['accept-encoding']);
  if (isCompressed) reply.header('content-encoding', 'gzip');
  if (body.length > LONGEST_WRITE) return streamOf(body, reply, isCompressed);
  return isCompressed ? compress(body, COMPRESSION) : body;
}

function inParts(
  parts: AsyncIterable<string>,
  reply: FastifyReply,
  isCompressed: boolean,
): Readable {
  // Neither a cache nor nginx may hold a part back.
  reply.headers({ 'cache-control': 'no-store, no-transform', 'x-accel-buffering': 'no' });
  async function* slices(): AsyncGenerator<string> {
    for await (const part of parts) yield* slicesOf(part);
  }
  const stream = Readable.from(slices(), { objectMode: false });
  if (!isCompressed) return stream;
  reply.header('content-encoding', 'gzip');
  return pipeline(
    stream,
    createGzip({ ...COMPRESSION, flush: constants.Z_SYNC_FLUSH }),
    () => undefined,
  );
}

/** Encoding megabytes in one go would keep every other request waiting. */
async function streamOf(
  body: string,
  reply: FastifyReply,
  isCompressed: boolean,
): Promise<Readable> {
  // Measuring joins the body's pieces, which can be a long step itself.
  if (body.length > SLOW_TO_JOIN) await giveWay();
  const bytes = Buffer.byteLength(body);
  if (body.length > SLOW_TO_JOIN) await giveWay();
  const slices = Readable.from(slicesOf(body), { objectMode: false });
  // Fastify hears of a failure from the stream that it is given.
  if (isCompressed) return pipeline(slices, createGzip(COMPRESSION), () => undefined);
  reply.header('content-length', bytes);
  return slices;
}

async function* slicesOf(body: string): AsyncGenerator<string> {
  for (let start = 0, end = 0; end < body.length; start = end) {
    end += LONGEST_WRITE;
    // A character of two code units stays in one slice.
    if ((body.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield body.slice(start, end);
    await setImmediate();
  }
}

/**
 * GraphQL over HTTP gives a client that asks for application/json the status 200 for any
 * well-formed request, even one whose document is refused.
 */
function wantsLegacyStatus(accept: string | undefined, body: string): boolean {
  if (!accept?.includes('application/json') || accept.includes('graphql-response+json')) {
    return false;
  }
  type Refused = { errors: { extensions: { code: string } }[] };
  const errors = [JSON.parse(body) as Refused | Refused[]].flat().flatMap((each) => each.errors);
  return errors.every(({ extensions }) => extensions.code !== 'BAD_REQUEST');
}

function acceptsGzip(acceptEncoding: string | undefined): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i.test(acceptEncoding ?? '');
}
