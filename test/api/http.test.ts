import { createHash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { auditServer } from 'graphql-http';
import { ADMIN_TOKEN, startApi, type TestApi } from '../support/api.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi({
    sample: true,
    env: { CORS_ORIGINS: 'https://app.example.org', LOG_LEVEL: 'silent' },
  });
});
afterAll(() => api.stop());

const get = (search: Record<string, string>, headers = {}) =>
  fetch(`${api.origin}/graphql?${new URLSearchParams(search)}`, { headers });

test('all 61 audits of GraphQL over HTTP pass', async () => {
  const audits = await auditServer({ url: `${api.origin}/graphql` });
  expect(
    audits.flatMap((audit) => (audit.status === 'ok' ? [] : `${audit.name}: ${audit.reason}`)),
  ).toEqual([]);
  expect(audits).toHaveLength(61);
});

describe('caching', () => {
  const query = '{ charity(acronym: "oxfam") { missionStatement } }';

  test('a persisted query is served by GET, with an ETag that holds until the data changes', async () => {
    const sha256Hash = createHash('sha256').update(query).digest('hex');
    const extensions = JSON.stringify({ persistedQuery: { version: 1, sha256Hash } });
    const unknown = await get({ extensions });
    expect(await unknown.json()).toMatchObject({ errors: [{ message: 'PersistedQueryNotFound' }] });
    expect(unknown.headers.get('cache-control')).toBe('no-store');

    await get({ query, extensions });
    const first = await get({ extensions });
    expect(await first.json()).toMatchObject({
      data: { charity: { missionStatement: 'Worldwide aid' } },
    });
    expect(first.headers.get('cache-control')).toBe('public, no-cache');

    const ifChanged = { 'if-none-match': first.headers.get('etag') };
    expect((await get({ extensions }, ifChanged)).status).toBe(304);
    await api.database.pool.query("update charity set mission_statement = 'Aid'");
    expect((await get({ extensions }, ifChanged)).status).toBe(200);
  });

  test.each([{ authorization: `Bearer ${ADMIN_TOKEN}` }, { 'x-explain': 'true' }])(
    'nothing is stored of a read with %j',
    async (headers) => {
      const response = await get({ query }, headers);
      expect(response.headers.get('cache-control')).toBe('no-store');
      expect(response.headers.get('etag')).toBeNull();
    },
  );

  test.each([
    ['gzip, br', 'gzip'],
    ['gzip;q=0.5', 'gzip'],
    ['gzip;q=0', null],
    ['identity', null],
  ])('a large result for "Accept-Encoding: %s" is encoded as %s', async (accepted, encoding) => {
    const large = '{ charities { nodes { name trustees { nodes { id name } } } } }';
    const response = await get({ query: large }, { 'accept-encoding': accepted });
    expect(response.headers.get('content-encoding')).toBe(encoding);
    expect(((await response.json()) as any).data.charities.nodes).toHaveLength(11);
  });
});

test.each([
  ['https://app.example.org', true],
  ['https://studio.apollographql.com', true],
  ['https://elsewhere.example.org', false],
])('a preflight from %s is allowed: %s', async (origin, isAllowed) => {
  const { headers } = await fetch(`${api.origin}/graphql`, {
    method: 'OPTIONS',
    headers: { origin, 'access-control-request-method': 'POST' },
  });
  expect(headers.get('access-control-allow-origin')).toBe(isAllowed ? origin : null);
});

test('a browser that opens /graphql is led to the explorer', async () => {
  const response = await fetch(`${api.origin}/graphql`, {
    headers: { accept: 'text/html' },
    redirect: 'manual',
  });
  expect([response.status, response.headers.get('location')]).toEqual([302, '/explorer']);
});

test.each([
  ['application/json', '{"query":', 400],
  ['text/plain', '{"query":"{ __typename }"}', 415],
  ['application/x-www-form-urlencoded', 'query={__typename}', 415],
])('a body of %s, %s, gets a coded %i', async (type, body, status) => {
  const response = await fetch(`${api.origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': type },
    body,
  });
  expect(response.status).toBe(status);
  expect(await response.json()).toMatchObject({
    errors: [{ extensions: { code: 'BAD_REQUEST' } }],
  });
});

test('the probes answer, and no client chooses a label of the metrics', async () => {
  await fetch(`${api.origin}/chosen-by-a-client.txt`);
  await api.query('query ChosenByAClient { __typename }');
  expect((await fetch(`${api.origin}/healthz`)).status).toBe(200);
  expect((await fetch(`${api.origin}/readyz`)).status).toBe(200);
  const metrics = await (await fetch(`${api.origin}/metrics`)).text();
  expect(metrics).toContain(
    'http_request_duration_seconds_count{method="POST",route="/graphql",status="200"}',
  );
  expect(metrics).not.toMatch(/chosen/i);
});

test('an internal error is masked', async () => {
  await api.database.pool.query('alter table organiser rename to mislaid');
  const { errors } = await api.send('{ organisers { totalCount } }');
  expect(errors).toEqual([
    {
      message: 'Something went wrong on the server. The cause is in its log.',
      locations: [{ line: 1, column: 3 }],
      path: ['organisers'],
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    },
  ]);
});

test.each(['identity', 'gzip'])('a large response arrives whole, as %s', async (encoding) => {
  const missionStatement = '😀'.repeat(5000);
  await api.mutate(
    `mutation ($input: CharityUpdateInput!) { charityUpdate(id: "chr_2", input: $input) { userErrors { code } } }`,
    { input: { missionStatement } },
  );
  // One of the two has a character across the end of a slice.
  for (const padding of ['a', 'aa']) {
    const keys = Array.from({ length: 60 }, (_, n) => `key${n}`);
    const fields = keys.map((key) => `${key}: missionStatement`).join(' ');
    const query = `{ ${padding}: charity(id: "chr_2") { ${fields} } }`;
    const response = await get({ query }, { 'accept-encoding': encoding });
    const body = await response.text();
    expect(response.headers.get('content-type')).toMatch(/json/);
    expect(response.headers.get(encoding === 'gzip' ? 'content-encoding' : 'content-length')).toBe(
      encoding === 'gzip' ? 'gzip' : String(Buffer.byteLength(body)),
    );
    expect(JSON.parse(body).data[padding]).toEqual(
      Object.fromEntries(keys.map((key) => [key, missionStatement])),
    );
  }
});
