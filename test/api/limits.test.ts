import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { loadRegularGraph } from '../support/regular-graph.js';
import { lockTable } from '../support/table-lock.js';

const times = (count: number, make: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => make(n)).join(' ');
const COUNT = '{ charities { totalCount } }';

async function withApi(env: Record<string, string>, work: (api: TestApi) => Promise<void>) {
  // A cached read would never meet the locks that hold these up.
  const api = await startApi({ env: { LOG_LEVEL: 'silent', RESULT_CACHE_MB: '0', ...env } });
  try {
    await work(api);
  } finally {
    await api.stop();
  }
}

const read = (api: TestApi, headers = {}) =>
  fetch(`${api.origin}/graphql?query=${encodeURIComponent(COUNT)}`, { headers });

test('the rate limit says when to retry, and believes no untrusted proxy', () =>
  withApi({ RATE_LIMIT: '2' }, async (api) => {
    for (const n of [1, 2])
      expect((await read(api, { 'x-forwarded-for': `192.0.2.${n}` })).status).toBe(200);
    const refused = await read(api, { 'x-forwarded-for': '192.0.2.3' });
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(await refused.json()).toMatchObject({
      errors: [{ extensions: { code: 'RATE_LIMITED' } }],
    });
    expect((await fetch(`${api.origin}/healthz`)).status).toBe(200);
  }));

test('behind a trusted proxy each client has a rate limit of its own', () =>
  withApi({ RATE_LIMIT: '1', TRUSTED_PROXIES: '127.0.0.0/8' }, async (api) => {
    const statuses = [];
    for (const client of ['192.0.2.1', '192.0.2.2', '192.0.2.9, 192.0.2.1']) {
      statuses.push((await read(api, { 'x-forwarded-for': client })).status);
    }
    expect(statuses).toEqual([200, 200, 429]);
  }));

test('overload is shed with a 503, and service returns', () =>
  withApi({ MAX_CONCURRENT_REQUESTS: '2' }, async (api) => {
    const lock = await lockTable(api.database.url, 'charity');
    const held = [read(api), read(api)];
    await lock.untilWaiting(2);
    const shed = await read(api);
    await lock.release();
    expect([shed.status, shed.headers.get('retry-after')]).toEqual([503, '1']);
    expect(await shed.json()).toMatchObject({ errors: [{ extensions: { code: 'OVERLOADED' } }] });
    expect((await Promise.all(held)).map(({ status }) => status)).toEqual([200, 200]);
    expect((await read(api)).status).toBe(200);
  }));

test('one request with many slow fields leaves connections for others', () =>
  withApi({}, async (api) => {
    const lock = await lockTable(api.database.url, 'charity');
    const greedy = api.query(`{ ${times(50, (n) => `a${n}: charities { totalCount }`)} }`);
    await lock.untilWaiting(3);
    expect(await api.query('{ trustees { totalCount } }')).toEqual({ trustees: { totalCount: 0 } });
    await lock.release();
    expect(Object.keys(await greedy)).toHaveLength(50);
  }));

// A timeout that a test must first get past is long, so that a pause of the machine cannot trip it.
test('slow statements are cancelled, and none starts after the request has timed out', () =>
  withApi({ STATEMENT_TIMEOUT_MS: '3100', REQUEST_TIMEOUT_MS: '3000' }, async (api) => {
    const lock = await lockTable(api.database.url, 'charity');
    const { errors } = await api.send(
      `{ ${times(4, (n) => `a${n}: charity(acronym: "a") { id }`)} }`,
    );
    await lock.release();
    expect(
      errors.map(({ extensions }: any) => `${extensions.code} ${extensions.limit}`).sort(),
    ).toEqual(['TIMEOUT REQUEST_TIMEOUT_MS', ...Array(3).fill('TIMEOUT STATEMENT_TIMEOUT_MS')]);
  }));

test('a body that never finishes arriving gets a 408', () =>
  withApi({ REQUEST_TIMEOUT_MS: '200' }, async (api) => {
    const socket = connect(Number(new URL(api.origin).port), '127.0.0.1');
    socket.write(
      'POST /graphql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n{',
    );
    const [answer] = await once(socket, 'data');
    socket.destroy();
    expect(String(answer)).toMatch(/^HTTP\/1.1 408 .*"code":"TIMEOUT"/s);
  }));

test('a write that outlasts the request timeout still reports what it wrote', () =>
  withApi({ REQUEST_TIMEOUT_MS: '3000' }, async (api) => {
    const lock = await lockTable(api.database.url, 'organiser');
    const saved = api.mutate(
      'mutation { organiserCreate(input: { name: "Fictional" }) { organiser { name } } }',
    );
    await lock.untilWaiting(1);
    await setTimeout(3100);
    await lock.release();
    expect(await saved).toEqual({ organiserCreate: { organiser: { name: 'Fictional' } } });
  }));

test('reads that share a connection each get their own answer, and pass one that is stuck', () =>
  withApi({}, async (api) => {
    await loadRegularGraph(api, { charities: 60, trustees: 1, events: 1 });
    const acronyms = Array.from({ length: 60 }, (_, n) => `c${n + 1}`);
    const lookUp = async (acronym: string) =>
      (
        await api.query('query ($acronym: String) { charity(acronym: $acronym) { acronym } }', {
          acronym,
        })
      ).charity.acronym;
    const organiser = () => api.query('{ organiser(id: "org_1") { name } }');
    for (let round = 0; round < 3; round++) {
      expect(await Promise.all(acronyms.map(lookUp))).toEqual(acronyms);
      await organiser();
    }

    const lock = await lockTable(api.database.url, 'organiser');
    const stuck = organiser();
    await lock.untilWaiting(1);
    await setTimeout(100);
    expect(await lookUp('c7')).toBe('c7');
    await lock.release();
    expect(await stuck).toEqual({ organiser: { name: 'Organiser A' } });
  }));
