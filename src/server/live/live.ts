import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { GRAPHQL_TRANSPORT_WS_PROTOCOL as PROTOCOL } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { Refusal } from '../../refusal.js';
import { clientOf } from '../http/client-of.js';
import type { OpenApi } from '../http/open-api.js';
import { prefixAt } from '../http/prefix.js';
import { Admission, checkOrigin } from './admission.js';
import { Connection, GOING_AWAY } from './connection.js';
import { answerReader } from './read-answer.js';
import { TokenWatch } from './token-watch.js';
import { Topics } from './topics.js';
import { routeUpgrades, upgradeHeads } from './upgrades.js';

type Parts = Pick<
  OpenApi,
  'apollo' | 'contextFor' | 'additions' | 'settings' | 'sources' | 'log' | 'trusted'
> & { hasPlugins: boolean };

/** Opens the WebSocket that a request asks for, or throws a refusal. False if it asks for none. */
type TakeSocket = (request: FastifyRequest, reply: FastifyReply) => Promise<boolean>;

export interface Live {
  /** Brings requests for a WebSocket to the app's `/graphql` route, whose handler passes them on. */
  mount: (app: FastifyInstance, path: string) => TakeSocket;
  counts: () => { sockets: number; topics: number };
  close: () => Promise<void>;
}

const STOPPING = 'The server is stopping.';

/** Subscriptions over graphql-ws. Each is a query that is run again when anything has committed. */
export function createLive(parts: Parts): Live {
  const { settings, sources, contextFor, additions, hasPlugins, log } = parts;
  const admission = new Admission(settings);
  const poolSize = settings.DATABASE_POOL_SIZE;
  const topics = new Topics({ read: answerReader(parts), sources, poolSize, hasPlugins });
  const tokens = new TokenWatch((authorization) =>
    contextFor({ authorization, explains: false, log }).identify(),
  );
  const shared = { settings, admission, topics, tokens, trusted: parts.trusted };
  const handshakes = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: settings.MAX_MESSAGE_BYTES,
    // A client with another protocol is told why after the handshake, where a browser can read it.
    handleProtocols: (offered) => (offered.has(PROTOCOL) ? PROTOCOL : ([...offered][0] ?? false)),
  });
  const closers: (() => Promise<void>)[] = [];
  let lastId = 0;

  function mount(app: FastifyInstance, path: string): TakeSocket {
    const open = new Map<Connection, Promise<unknown>>();
    let isStopping = false;
    async function close(): Promise<void> {
      isStopping = true;
      for (const connection of open.keys()) connection.close(GOING_AWAY, STOPPING);
      await Promise.all(open.values());
    }
    closers.push(close);
    app.addHook('preClose', close);
    routeUpgrades(app, `${path}/graphql`);

    return async (request, reply) => {
      const head = upgradeHeads.get(request.raw);
      if (!head) return false;
      checkOrigin(request, reply, settings);
      const peer = {
        id: ++lastId,
        client: clientOf(request),
        authorization: request.headers.authorization,
        prefix: prefixAt(path, request),
        additions: additions && { ...(await additions(request)) },
        log: request.log,
      };
      if (isStopping) throw new Refusal(503, 'UNAVAILABLE', STOPPING);
      const { socket } = request.raw;
      if (!socket.destroyed) socket.once('close', admission.admitSocket(peer.client));
      reply.hijack();
      reply.raw.detachSocket(socket);
      handshakes.handleUpgrade(request.raw, socket, head, (webSocket) => {
        const connection = new Connection(webSocket, peer, shared);
        const closed = new Promise((resolve) => webSocket.once('close', resolve));
        open.set(connection, closed);
        void closed.then(() => open.delete(connection));
      });
      return true;
    };
  }

  return {
    mount,
    counts: () => ({ sockets: admission.sockets, topics: topics.size }),
    close: async () => void (await Promise.all(closers.map((close) => close()))),
  };
}
