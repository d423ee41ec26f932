import type { FastifyReply } from 'fastify';
import { GraphQLError } from 'graphql';
import { Refusal } from '../refusal.js';

const STATUSES: Record<string, number> = { UNAUTHENTICATED: 401, FORBIDDEN: 403, UNAVAILABLE: 503 };

/** For a route: throws a failed check of rights with its HTTP status, and anything else as it is. */
export function refuseAccess(error: unknown, reply: FastifyReply): never {
  if (!(error instanceof GraphQLError)) throw error;
  const code = String(error.extensions.code);
  if (code === 'UNAUTHENTICATED') reply.header('www-authenticate', 'Bearer');
  throw new Refusal(STATUSES[code] ?? 500, code, error.message);
}
