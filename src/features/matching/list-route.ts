import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { Feature } from '../../feature.js';
import { Refusal } from '../../refusal.js';
import { FileRefusal } from '../../transfer/import/refusal.js';
import type { SheetKind } from '../../transfer/sheets/sheet-kind.js';
import { listAsJson } from './list-json.js';
import { MOST_LIST_BYTES, TOO_LARGE } from './list-sheet.js';

const PATH = '/match/sheets';
const BYTES = 'application/octet-stream';
const MOST_AT_ONCE = 4;

/** Lets the page /match open a visitor's file with the import's own readers. Nothing is kept. */
export const listRoute =
  (kind: SheetKind): Feature['routes'] =>
  (api, contextOf) => {
    // A client holds its place from its first byte to its answer's last, which bounds the memory.
    const clients = new Set<string>();

    function admit(client: string, reply: FastifyReply): void {
      if (clients.has(client) || clients.size >= MOST_AT_ONCE) {
        throw new Refusal(503, 'OVERLOADED', 'Other lists are being read. Try again in a moment.');
      }
      if (reply.raw.closed) return;
      clients.add(client);
      reply.raw.once('close', () => clients.delete(client));
    }

    void api.register((scope, _options, done) => {
      // This runs once the later features have added their routes, and gives way to them.
      if (scope.hasRoute({ method: 'POST', url: scope.prefix.replace(/\/$/, '') + PATH }))
        return done();
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser(BYTES, { parseAs: 'buffer' }, (_request, body, next) =>
        next(null, body),
      );
      scope.post<{ Body?: Buffer }>(PATH, {
        config: { isCounted: true },
        bodyLimit: MOST_LIST_BYTES,
        onRequest(request, reply, next) {
          const { 'content-type': type, 'content-length': length } = request.headers;
          if (type !== BYTES) throw new Refusal(415, 'BAD_REQUEST', `Send the file as ${BYTES}.`);
          if (length === undefined)
            throw new Refusal(411, 'BAD_REQUEST', "Send the file's length.");
          if (Number(length) > MOST_LIST_BYTES) throw new Refusal(413, 'LIMIT_EXCEEDED', TOO_LARGE);
          admit(contextOf(request).allowance.client, reply);
          next();
        },
        async handler(request, reply) {
          const { REQUEST_TIMEOUT_MS } = contextOf(request).settings;
          const gone = new AbortController();
          reply.raw.once('close', () => gone.abort());
          const signal = AbortSignal.any([gone.signal, AbortSignal.timeout(REQUEST_TIMEOUT_MS)]);
          const pieces = await listAsJson(request.body ?? Buffer.alloc(0), kind, signal).catch(
            (error: unknown) => {
              throw signal.aborted ? tookTooLong() : asRefusal(error);
            },
          );
          reply.raw.setTimeout(REQUEST_TIMEOUT_MS, () => reply.raw.destroy());
          return reply
            .header('cache-control', 'no-store')
            .type('application/json')
            .send(Readable.from(pieces));
        },
      });
      done();
    });
  };

function tookTooLong(): Refusal {
  return new Refusal(
    408,
    'TIMEOUT',
    'The file took too long to read. Save it as CSV.',
    'REQUEST_TIMEOUT_MS',
  );
}

function asRefusal(error: unknown): unknown {
  if (!(error instanceof FileRefusal)) return error;
  const place = error.line === null ? '' : `Line ${error.line}: `;
  return new Refusal(400, 'BAD_USER_INPUT', place + error.message);
}
