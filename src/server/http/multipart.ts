import { Readable, type Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import processRequest from 'graphql-upload/processRequest.mjs';
import Upload from 'graphql-upload/Upload.mjs';
import { requireEditor } from '../../editing/guard.js';
import { refuseAccess } from '../../editing/refuse-access.js';
import { MOST_UPLOAD_BYTES } from '../../editing/upload-scalar.js';
import type { LongUpload } from '../../transfer/readers/upload.js';
import type { ContextFactory, RequestContext } from './context.js';
import { Refusal } from '../../refusal.js';

const MULTIPART = 'multipart/form-data';
const MOST_FILES = 20;

/** Takes GraphQL multipart requests, from editors only. */
export function addMultipart(api: FastifyInstance, contextFor: ContextFactory): void {
  const unread = new WeakSet<FastifyRequest>();

  // An app that mounts the API may have a parser of its own, which this scope inherits.
  api.removeContentTypeParser(MULTIPART);
  api.addContentTypeParser(MULTIPART, (request, _body, done) => {
    unread.add(request);
    done(null);
  });

  // Not async, so that other requests pay for no promise.
  api.addHook('preValidation', (request, reply, done) => {
    if (!unread.has(request)) return done();
    const { headers, log } = request;
    const context = contextFor({ authorization: headers.authorization, explains: false, log });
    admit(request, reply, context)
      .then(() => readBody(request, reply, context))
      .then(() => done(), done);
  });
}

/** Runs before any of the body is read. */
async function admit(
  { headers }: FastifyRequest,
  reply: FastifyReply,
  context: RequestContext,
): Promise<void> {
  // A form on any site can post multipart, but cannot add a header without a CORS preflight.
  if (!headers['apollo-require-preflight'] && !headers['x-apollo-operation-name']) {
    const message =
      'A multipart request needs the header "Apollo-Require-Preflight: true", which guards against cross-site request forgery (CSRF).';
    throw new Refusal(400, 'BAD_REQUEST', message);
  }
  await requireEditor(context).catch((error: unknown) => refuseAccess(error, reply));
}

/**
 * Waits for the whole request, while its files go to temporary ones. Nothing then runs for a
 * client that stops half way, and no file begins after the response, when graphql-upload would
 * never remove it. But an only file that passes every limit is refused without waiting for its end.
 */
async function readBody(
  request: FastifyRequest,
  reply: FastifyReply,
  { settings }: RequestContext,
): Promise<void> {
  const limits = {
    // The parser refuses a part that reaches its limit.
    maxFieldSize: settings.MAX_BODY_BYTES + 1,
    maxFileSize: Math.max(MOST_UPLOAD_BYTES, settings.MAX_IMPORT_BYTES) + 1,
    maxFiles: MOST_FILES,
  };
  try {
    const body = processRequest(request.raw, reply.raw, limits);
    [request.body] = await Promise.all([
      body,
      Promise.race([finished(request.raw), body.then(overflowOfOnlyFile)]),
    ]);
  } catch (error) {
    const { status, message } = error as Error & { status?: number };
    if (status !== 413) {
      throw new Refusal(400, 'BAD_REQUEST', `The multipart request cannot be read: ${message}`);
    }
    const advice = `A multipart request holds up to ${MOST_FILES} files, and up to ${settings.MAX_BODY_BYTES} bytes in each other field. Send less in one request.`;
    throw new Refusal(
      413,
      'LIMIT_EXCEEDED',
      advice,
      message.includes('field') ? 'MAX_BODY_BYTES' : undefined,
    );
  }
  const uploads = uploadsIn(request.body);
  await Promise.allSettled(uploads.map(({ promise }) => promise));
  if (Number(request.headers['content-length']) <= MOST_UPLOAD_BYTES) return;
  for (const { file } of uploads) if (file) keepToUsualLimit(file);
}

function overflowOfOnlyFile(body: unknown): Promise<void> {
  const [only, ...others] = uploadsIn(body);
  return new Promise((resolve) => {
    if (others.length > 0) return;
    only?.promise.then(
      (file) =>
        (file as typeof file & { capacitor: Writable }).capacitor.once(
          'error',
          ({ status }: Error & { status?: number }) => {
            if (status === 413) resolve();
          },
        ),
      () => undefined,
    );
  });
}

/** Only an import may read more than a logo's bytes. */
function keepToUsualLimit(file: LongUpload): void {
  const whole = (file.createLongStream = file.createReadStream);
  async function* limited(): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of whole() as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > MOST_UPLOAD_BYTES) {
        const message = `The file is larger than ${MOST_UPLOAD_BYTES} bytes.`;
        throw Object.assign(new Error(message), { status: 413 });
      }
      yield chunk;
    }
  }
  file.createReadStream = (options) => Readable.from(limited(), { ...options, objectMode: false });
}

function uploadsIn(body: unknown): Upload[] {
  const uploads = new Set<Upload>();
  const values = [body];
  for (const value of values) {
    if (value instanceof Upload) uploads.add(value);
    else if (typeof value === 'object' && value !== null) {
      for (const inner of Object.values(value)) values.push(inner);
    }
  }
  return [...uploads];
}
