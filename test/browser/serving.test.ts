import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import fastify from 'fastify';
import { pages } from '../../src/server/http/pages.js';
import { startApi, type TestApi } from '../support/api.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ sample: true });
});
afterAll(() => api.stop());

const get = (path: string, headers = {}) => fetch(api.origin + path, { headers });

test.each(['/', '/charities/cruk', '/edit/event/1', '/explorer'])(
  '%s is never stale, and may run only its own scripts',
  async (path) => {
    const { status, headers } = await get(path);
    expect([status, headers.get('cache-control')]).toEqual([200, 'no-cache']);
    expect(headers.get('content-type')).toMatch(/^text\/html/);
    expect(headers.get('content-security-policy')!.split(';')).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "connect-src 'self'"]),
    );
  },
);

test.each(['br', 'gzip', 'identity'])(
  'an asset is cached for good, and sent as %s',
  async (encoding) => {
    const [path] = /\/assets\/[^"]+\.js/.exec(await (await get('/')).text())!;
    const response = await get(path, { 'accept-encoding': encoding });
    expect(response.headers.get('content-encoding') ?? 'identity').toBe(encoding);
    expect(response.headers.get('vary')).toMatch(/accept-encoding/i);
    expect(response.headers.get('cache-control')).toBe('public, max-age=31536000, immutable');
    expect(await response.text()).toBe(await readFile(`dist/web${path}`, 'utf8'));
  },
);

test.each(['/graphiql', '/api/charities', '/graphql/x', '/assets/missing.js', '/assets/'])(
  '%s stays a 404',
  async (path) => {
    const { status, headers } = await get(path, { accept: 'text/html' });
    expect([status, headers.get('content-type')]).toEqual([404, 'text/html; charset=utf-8']);
  },
);

test('says how to build the pages when they are missing', async () => {
  const app = fastify();
  await app.register(pages, { folder: `${api.env.DATA_DIR}/unbuilt` });
  const response = await fetch(`${await app.listen({ host: '127.0.0.1', port: 0 })}/explorer`);
  const body = await response.text();
  await app.close();
  expect([response.status, body]).toEqual([503, expect.stringContaining('npm run build:web')]);
});
