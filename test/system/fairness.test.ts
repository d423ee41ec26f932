import { hash } from 'node:crypto';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { createTestDatabase, type TestDatabase } from '../../src/testing/database.js';
import { query as sql } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { hasPgBouncer, startPgBouncer, type Pooler } from '../support/pooler.js';
import { serveSample, type Served } from '../support/served.js';
import { lockTable } from '../support/table-lock.js';

const times = (count: number, make: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => make(n)).join(' ');
const from = (address: string) => ({ 'x-forwarded-for': address });
const LOOK_UP = '{ charity(acronym: "oxfam") { name } }';
const OXFAM = { charity: { name: 'Oxfam' } };
const codesOf = ({ errors = [] }: any) =>
  errors.map(({ extensions }: any) => `${extensions.code} ${extensions.limit}`);

async function waitingOn(api: TestApi, table: string) {
  const waiting = `select from pg_locks where not granted and relation = '${table}'::regclass
    and database = (select oid from pg_database where datname = current_database())`;
  return (await sql(api.database.url, waiting)).length;
}

describe.each(['directly', ...(hasPgBouncer ? ['behind PgBouncer'] : [])])('%s', (way) => {
  let database: TestDatabase;
  let pooler: Pooler | undefined;
  beforeAll(async () => {
    database = await createTestDatabase();
    if (way !== 'directly') pooler = await startPgBouncer(process.env.TEST_DATABASE_URL!, 30);
  });
  afterAll(async () => {
    await pooler?.stop();
    await database.drop();
  });

  function start(env: Record<string, string>) {
    const DATABASE_URL = pooler?.urlOf(database.url) ?? database.url;
    return startApi({ sample: true, env: { DATABASE_URL, ...env } });
  }

  async function withApi(env: Record<string, string>, work: (api: TestApi) => Promise<void>) {
    const api = await start({
      LOG_LEVEL: 'silent',
      TRUSTED_PROXIES: '127.0.0.1,10.0.0.0/8',
      // A cached answer would never wait for a locked table.
      RESULT_CACHE_MB: '0',
      ...env,
    });
    try {
      await work(api);
    } finally {
      await api.stop();
    }
  }

  describe('with the default limits', () => {
    let api: TestApi;
    beforeAll(async () => {
      api = await start({ TRUSTED_PROXIES: '127.0.0.1' });
    });
    afterAll(() => api.stop());

    test.each([
      (n: number) => `a${n}: charities(filter: { search: "the", minIncome: ${n} }) { totalCount }`,
      (n: number) => `a${n}: trustees(filter: { search: "a${n}" }) { totalCount }`,
      (n: number) =>
        `a${n}: charity(id: "chr_1") { events(filter: { search: "x" }) { totalCount } }`,
    ])('counted searches weigh more than their rows: %#', async (field) => {
      const refused = await api.send(`{ ${times(100, field)} }`);
      expect(codesOf(refused)).toEqual(['LIMIT_EXCEEDED MAX_WORK']);
      expect(refused.extensions.cost.possibleNodes).toBeLessThanOrEqual(200);
      expect(refused.extensions.cost.work).toBeGreaterThan(refused.extensions.cost.workLimit);
      expect(Object.keys(await api.query(`{ ${times(10, field)} }`))).toHaveLength(10);
    });

    test('a large document that is known waits for no other', async () => {
      const fields = 'id name otherNames registration orgId website postcode latestIncome isActive';
      const large = `{ ${times(80, (n) => `a${n}: charities(first: 1) { nodes { ${fields} } }`)} }`;
      const first = await api.query(large);
      const lock = await lockTable(api.database.url, 'event');
      const holdsTheTurn = api.query(`{ events { totalCount } } #${'-'.repeat(9000)}`);
      await lock.untilWaiting(1);
      expect(await api.query(large)).toEqual(first);
      await lock.release();
      await holdsTheTurn;
    });

    test("one client's many slow requests leave connections for another", async () => {
      const lock = await lockTable(api.database.url, 'event');
      const counts = `{ ${times(5, (n) => `a${n}: events { totalCount }`)} }`;
      const pages = (n: number) => `{ events(first: ${n}) { nodes { title } } }`;
      const greedy = Array.from({ length: 8 }, (_, n) => [
        api.query(counts, {}, from('192.0.2.1')),
        api.query(pages(n + 1), {}, from('192.0.2.1')),
      ]).flat();
      await lock.untilWaiting(7);
      expect(await api.query(LOOK_UP, {}, from('192.0.2.2'))).toEqual(OXFAM);
      expect(await waitingOn(api, 'event')).toBe(7);
      await lock.release();
      expect(await Promise.all(greedy)).toHaveLength(16);
    });

    test('the statements of a client that hangs up are cancelled, and no more start', async () => {
      const lock = await lockTable(api.database.url, 'organiser');
      const headers = { 'content-type': 'application/json' };
      const call = request(`${api.origin}/graphql`, { method: 'POST', headers });
      call.on('error', () => undefined);
      call.end(
        JSON.stringify({ query: `{ ${times(9, (n) => `a${n}: organisers { totalCount }`)} }` }),
      );
      await lock.untilWaiting(3);
      call.destroy();
      await eventually(async () => expect(await waitingOn(api, 'organiser')).toBe(0));
      expect(await api.query(LOOK_UP)).toEqual(OXFAM);
      expect(await waitingOn(api, 'organiser')).toBe(0);
      await lock.release();
    });

    test("one client's counts take four connections, and are all cancelled when it hangs up", async () => {
      const lock = await lockTable(api.database.url, 'trustee');
      const hangingUp = new AbortController();
      const calls = Array.from({ length: 12 }, (_, n) =>
        fetch(`${api.origin}/graphql`, {
          method: 'POST',
          headers: { 'content-type': 'application/json', ...from('192.0.2.1') },
          body: JSON.stringify({
            query: `{ trustees(filter: { search: "a${n}" }) { totalCount } }`,
          }),
          signal: hangingUp.signal,
        }).catch(() => 'hung up'),
      );
      await lock.untilWaiting(4);
      expect(await api.query(LOOK_UP, {}, from('192.0.2.2'))).toEqual(OXFAM);
      expect(await waitingOn(api, 'trustee')).toBe(4);
      hangingUp.abort();
      expect(await Promise.all(calls)).toEqual(Array(12).fill('hung up'));
      await eventually(async () => expect(await waitingOn(api, 'trustee')).toBe(0));
      await lock.release();
    });
  });

  test.each([0, 5])('stalled reads time out by themselves, after %i that were quick', (earlier) =>
    withApi({ STATEMENT_TIMEOUT_MS: '2000' }, async (api) => {
      const events = () => api.send('{ events { nodes { title } } }');
      for (let run = 0; run < earlier; run++) await Promise.all([events(), api.query(LOOK_UP)]);
      // A new connection has yet to prepare what the server knows to be quick.
      await sql(
        database.url,
        `select pg_terminate_backend(pid, 5000) from pg_stat_activity
      where datname = current_database() and pid <> pg_backend_pid() and usename = user`,
      );
      await eventually(() => api.query('{ organisers { totalCount } }'));
      const lock = await lockTable(api.database.url, 'event');
      const stalled = Array.from({ length: 5 }, events);
      expect(await api.query(LOOK_UP)).toEqual(OXFAM);
      const answers = await Promise.all(stalled);
      await lock.release();
      expect(answers.flatMap(codesOf)).toEqual(Array(5).fill('TIMEOUT STATEMENT_TIMEOUT_MS'));
    }),
  );

  test('one client cannot take every place in the server', () =>
    withApi({ MAX_CONCURRENT_REQUESTS: '10' }, async (api) => {
      const lock = await lockTable(api.database.url, 'event');
      const send = () => api.send('{ events { totalCount } }', {}, from('192.0.2.1'));
      const greedy = Array.from({ length: 10 }, send);
      expect(codesOf(await Promise.race(greedy))).toEqual(['OVERLOADED MAX_CONCURRENT_REQUESTS']);
      expect(await api.query(LOOK_UP, {}, from('192.0.2.2'))).toEqual(OXFAM);
      await lock.release();
      await Promise.all(greedy);
    }));

  test('a client is one address, whatever its port or its place in an IPv6 network', () =>
    withApi({ RATE_LIMIT: '1' }, async (api) => {
      for (const addresses of [
        ['192.0.2.2:5001', '192.0.2.2:5002', '192.0.2.2', '::ffff:192.0.2.2'],
        ['[2001:db8::1]:5001', '[2001:db8::1]:5002', '2001:db8::2'],
        ['192.0.2.3:1, 10.0.0.1:2', '192.0.2.3:3, 10.0.0.2:4'],
        ['192.0.2.4:1, 10.0.0.1:2'],
      ]) {
        const codes = [];
        for (const address of addresses)
          codes.push(...codesOf(await api.send(LOOK_UP, {}, from(address))));
        expect(codes).toEqual(addresses.slice(1).map(() => 'RATE_LIMITED RATE_LIMIT'));
      }
    }));

  test('logos have a limit of their own, which two pages of them fit in', () =>
    withApi({ RATE_LIMIT: '1' }, async (api) => {
      const statuses = [];
      for (let n = 0; n < 201; n++) {
        const response = await fetch(`${api.origin}/logo/default${n % 2 ? '/thumbnail' : ''}`);
        await response.arrayBuffer();
        statuses.push(response.status);
      }
      expect(statuses).toEqual([...Array(200).fill(200), 429]);
      expect(await api.query(LOOK_UP)).toEqual(OXFAM);
    }));

  test('a result that is too large stays in the database', () =>
    withApi({ MAX_RESPONSE_BYTES: '1000' }, async (api) => {
      const refused = await api.send(
        '{ charities { nodes { missionStatement trustees { nodes { name } } } } }',
      );
      expect(codesOf(refused)).toEqual(['LIMIT_EXCEEDED MAX_RESPONSE_BYTES']);
      expect(await api.query(LOOK_UP)).toEqual(OXFAM);
    }));
});

/** Large requests that find no room are shed after `patienceMs`, a third of the request's time. */
function serveWithSmallHeap(patienceMs: number) {
  return serveSample({
    NODE_OPTIONS: '--max-old-space-size=256',
    RATE_LIMIT: '0',
    REQUEST_TIMEOUT_MS: String(3 * patienceMs),
  });
}

describe('with long texts, and the heap capped at 256 MB', () => {
  let served: Served;
  beforeAll(async () => {
    // Every read of a hundred requests must start in time, even on a busy machine.
    served = await serveWithSmallHeap(6000);
    await sql(
      served.env.DATABASE_URL,
      `insert into charity (name, registration, mission_statement)
      select 'A ' || n, n, repeat('ж', 2000) from generate_series(1, 100) n`,
    );
  });
  afterAll(() => served.stop());

  const page = (fields: string) => `charities(first: 100) { nodes { ${fields} } }`;
  const pages = (count: number) => times(count, (n) => `a${n}: ${page('name missionStatement')}`);

  test.each(['', 'viewer { name }'])('large responses are answered or shed: %#', async (more) => {
    const answers = await Promise.all(
      Array.from({ length: 100 }, async () => {
        const { status, data, errors } = await served.post(`{ ${pages(15)} ${more} }`);
        return status === 200 ? data.a14.nodes.length : `${status} ${errors[0].extensions.code}`;
      }),
    );
    expect(answers).toContain(100);
    expect(answers.filter((each) => each !== 100 && each !== '503 OVERLOADED')).toEqual([]);
    expect((await served.post(LOOK_UP)).data).toEqual(OXFAM);
  });

  describe.each(['', 'viewer { name }'])('a response that is too large is refused: %#', (more) => {
    test.each([
      ['many statements', pages(150)],
      ['one text under many aliases', page(times(190, (n) => `a${n}: missionStatement`))],
      ['a long alias', page(`${'x'.repeat(500_000)}: id`)],
    ])('from %s', async (_name, fields) => {
      const refused = await served.post(`{ ${fields} ${more} }`);
      expect([refused.data, ...codesOf(refused)]).toEqual([
        undefined,
        'LIMIT_EXCEEDED MAX_RESPONSE_BYTES',
      ]);
    });
  });
});

describe('with long documents, and the heap capped at 256 MB', () => {
  let served: Served;
  beforeAll(async () => void (served = await serveWithSmallHeap(2500)));
  afterAll(() => served.stop());

  test.each(['in full', 'by hash', 'with a fragment'])(
    'large documents that all differ are answered or shed, when sent %s',
    async (how) => {
      const fields = 'id name otherNames registration orgId website postcode latestIncome isActive';
      const send = async (body: object) => {
        const response = await fetch(served.endpoint, {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(body),
        });
        const { data, errors } = await response.json();
        return data ? Object.keys(data).length : `${response.status} ${errors[0].extensions.code}`;
      };
      const bodies: object[] = [];
      for (let request = 0; request < 100; request++) {
        const field = (n: number) =>
          `r${request}_${n}: charities(first: 1) { nodes { ${fields} } }`;
        const spread = (n: number) => `r${request}_${n}: charities(first: 1) { ...page }`;
        const query =
          how === 'with a fragment'
            ? `{ ${times(150, spread)} } fragment page on CharityConnection { nodes { ${fields} } }`
            : `query named { ${times(150, field)} }`;
        const extensions = { persistedQuery: { version: 1, sha256Hash: hash('sha256', query) } };
        // Another name has it persisted without running it.
        if (how === 'by hash') await send({ query, extensions, operationName: 'other' });
        bodies.push(how === 'by hash' ? { extensions } : { query });
      }
      const answers = await Promise.all(bodies.map(send));
      expect(new Set(answers)).toEqual(new Set([150, '503 OVERLOADED']));
      expect((await served.post(LOOK_UP)).data).toEqual(OXFAM);
    },
    60_000,
  );
});
