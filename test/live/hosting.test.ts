import { once } from 'node:events';
import cors from '@fastify/cors';
import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import fastify, { type FastifyInstance } from 'fastify';
import { Ctx, FieldResolver, Resolver } from 'type-graphql';
import WebSocket, { WebSocketServer } from 'ws';
import { Charity, defineFeature } from '../../src/index.js';
import { createTestGraph, type TestGraph } from '../../src/testing/index.js';
import { closeSockets, connect, openSocket, socketUrl } from '../support/watching.js';

@Resolver(() => Charity)
class Greeting {
  @FieldResolver(() => String)
  greeting(@Ctx() { user }: any) {
    return `Hello, ${user}`;
  }
}

let graph: TestGraph;
let app: FastifyInstance;
let origin: string;

beforeAll(async () => {
  graph = await createTestGraph({
    sample: true,
    prefix: '/directory',
    features: [defineFeature({ name: 'greeting', resolvers: [Greeting] })],
    context: (request) => ({ user: request?.headers['x-user'] }),
  });
  app = fastify();
  // It refuses every upgrade at another path.
  new WebSocketServer({ server: app.server, path: '/chat' }).on('connection', (socket) => {
    socket.send('Welcome');
    socket.close();
  });
  app.addHook('onRequest', async ({ headers }, reply) => {
    if (headers['x-user'] === 'banned') return reply.code(401).send('Not you');
  });
  await app.register(cors, { origin: ['https://app.example.org'] });
  await app.register(graph.plugin, { prefix: '/:tenant' });
  origin = await app.listen({ host: '127.0.0.1', port: 0 });
});
afterEach(closeSockets);
afterAll(async () => {
  await app.close();
  await graph.close();
});

const urlOf = (tenant: string) => socketUrl(origin, `/${tenant}/directory/graphql`);
const watched = (field: string) => `subscription { charityChanged(id: "chr_1") { ${field} } }`;

test("subscriptions work under each prefix, beside the host's own WebSockets", async () => {
  for (const tenant of ['north', 'south']) {
    const { watch } = await connect(urlOf(tenant));
    await watch(watched('logoUrl')).sees({
      logoUrl: expect.stringContaining(`/${tenant}/directory/logo/`),
    });
  }
  const [welcome] = await once(new WebSocket(socketUrl(origin, '/chat')), 'message');
  expect(String(welcome)).toBe('Welcome');
});

test("an answer that may use the host's context is not shared between sockets", async () => {
  for (const user of ['Ann', 'Bo']) {
    const { watch } = await connect(urlOf('north'), { headers: { 'x-user': user } });
    await watch(watched('greeting')).sees({ greeting: `Hello, ${user}` });
  }
});

test("the host's hooks and its CORS decide who may connect", async () => {
  const open = (headers: object) => openSocket(urlOf('north'), headers);
  await expect(open({ 'x-user': 'banned' })).rejects.toThrow('401 Not you');
  await open({ origin: 'https://app.example.org' });
  await expect(open({ origin: 'https://app.example.org', cookie: 'a=b' })).rejects.toThrow('403');
  await expect(open({ origin: 'https://other.example.org' })).rejects.toThrow('403');
});

test('execute says that a subscription needs a socket', async () => {
  const { errors } = await graph.execute(watched('id'));
  expect(errors).toMatchObject([{ message: expect.stringContaining('WebSocket') }]);
});
