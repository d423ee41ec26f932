import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { isDatabaseUnavailable } from '../../db/errors.js';
import { Refusal } from '../../refusal.js';
import type { Settings } from '../../settings.js';
import { MASKED_MESSAGE, UNAVAILABLE_MESSAGE } from './client-errors.js';

/** Fastify's error handler: every failure leaves in the shape of a GraphQL response. */
export function sendRefusals(
  settings: Settings,
): (error: FastifyError, request: FastifyRequest, reply: FastifyReply) => FastifyReply {
  return (error, request, reply) => {
    const refusal = toRefusal(error, settings);
    // A client that leaves while its answer is being compressed has met no fault.
    const hasLeft = error.code === 'ERR_STREAM_PREMATURE_CLOSE' && reply.raw.destroyed;
    if (refusal.statusCode === 500 && !hasLeft)
      request.log.error({ err: error }, 'A request failed');
    if (refusal.statusCode === 503) reply.header('retry-after', '1');
    return reply
      .code(refusal.statusCode)
      .header('cache-control', 'no-store')
      .type('application/json')
      .send(refusal.toBody());
  };
}

function toRefusal(error: FastifyError, settings: Settings): Refusal {
  if (error instanceof Refusal) return error;
  if (error.code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    const message = `The request's body is larger than ${settings.MAX_BODY_BYTES} bytes. Send less in one request.`;
    return new Refusal(413, 'LIMIT_EXCEEDED', message, 'MAX_BODY_BYTES');
  }
  if (error.code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') {
    return new Refusal(415, 'BAD_REQUEST', 'Send the body as application/json.');
  }
  if (error.statusCode !== undefined && error.statusCode < 500) {
    return new Refusal(error.statusCode, 'BAD_REQUEST', error.message);
  }
  return isDatabaseUnavailable(error)
    ? new Refusal(503, 'UNAVAILABLE', UNAVAILABLE_MESSAGE)
    : new Refusal(500, 'INTERNAL_SERVER_ERROR', MASKED_MESSAGE);
}
