import { finished } from 'node:stream/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { GraphQLError } from 'graphql';
import processRequest from 'graphql-upload/processRequest.mjs';
import Upload from 'graphql-upload/Upload.mjs';
import { requireEditor } from '../../editing/guard.js';
import { MOST_UPLOAD_BYTES } from '../../editing/upload-scalar.js';
import type { ContextFactory, RequestContext } from './context.js';
import { Refusal } from '../../refusal.js';

const MULTIPART = 'multipart/form-data';
const MOST_FILES = 20;
const STATUSES: Record<string, number> = { UNAUTHENTICATED: 401, FORBIDDEN: 403, UNAVAILABLE: 503 };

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
  try {
    await requireEditor(context);
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    const code = String(error.extensions.code);
    if (code === 'UNAUTHENTICATED') reply.header('www-authenticate', 'Bearer');
    throw new Refusal(STATUSES[code] ?? 500, code, error.message);
  }
}

/**
 * Waits for the whole request, while its files go to temporary ones. Nothing then runs for a
 * client that stops half way, and no file begins after the response, when graphql-upload would
 * never remove it.
 */
async function readBody(
  request: FastifyRequest,
  reply: FastifyReply,
  { settings }: RequestContext,
): Promise<void> {
  const limits = {
    // The parser refuses a part that reaches its limit.
    maxFieldSize: settings.MAX_BODY_BYTES + 1,
    maxFileSize: MOST_UPLOAD_BYTES + 1,
    maxFiles: MOST_FILES,
  };
  try {
    [request.body] = await Promise.all([
      processRequest(request.raw, reply.raw, limits),
      finished(request.raw),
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
  await Promise.allSettled(uploadsIn(request.body).map(({ promise }) => promise));
}

function uploadsIn(body: unknown): Upload[] {
  const uploads = [];
  const values = [body];
  for (const value of values) {
    if (value instanceof Upload) uploads.push(value);
    else if (typeof value === 'object' && value !== null) {
      for (const inner of Object.values(value)) values.push(inner);
    }
  }
  return uploads;
}
