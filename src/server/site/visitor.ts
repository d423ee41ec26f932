import type { FastifyReply } from 'fastify';
import { executeOn, type Execute } from '../execute.js';
import { createCapacity } from '../http/capacity.js';
import { clientOf } from '../http/client-of.js';
import type { OpenApi } from '../http/open-api.js';

/** Reads the graph as the sender of a request would, with no token. It throws when the server is full. */
export type GraphFor = (reply: FastifyReply) => Execute;

export function createGraphFor(api: OpenApi): GraphFor {
  const admit = createCapacity(api.settings);
  const { additions } = api;
  return ({ request, raw, log }) => {
    const visit = admit(clientOf(request), raw);
    return executeOn({
      ...api,
      contextFor: (caller) => api.contextFor({ ...caller, visit, log }),
      additions: additions && (() => additions(request)),
    });
  };
}
