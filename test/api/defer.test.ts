import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { allPayloads, merged, OF_2022, payloadsOf, WITH_IDS } from '../support/parts.js';
import { lockTable } from '../support/table-lock.js';

let api: TestApi;
beforeAll(async () => {
  const env = {
    RESULT_CACHE_MB: '0',
    MAX_RESPONSE_BYTES: '200000',
    MAX_WORK: '6000',
    STATEMENT_TIMEOUT_MS: '60000',
  };
  api = await startApi({ sample: true, env });
});
afterAll(() => api.stop());

const send = (query: string, headers = {}, variables = {}) =>
  allPayloads(api.origin, { query, variables }, headers);

const BOARDS =
  '{ charities(first: 3) { nodes { name ... @defer(label: "board") { trustees { nodes { name } } } } } }';
const COUNT =
  '{ areas(first: 1) { nodes { __typename } ... @defer(label: "count") { totalCount } } }';

describe('the wire formats', () => {
  const first = { areas: { nodes: [{ __typename: 'Area' }] } };
  const extensions = { cost: { possibleNodes: 1, limit: 100000 } };

  test.each([
    OF_2022,
    'application/graphql-response+json, application/json, multipart/mixed',
    'multipart/mixed',
  ])('%s', async (accept) => {
    const { totalCount } = (await api.query(COUNT)).areas;
    expect(await send(COUNT, { accept })).toEqual([
      { data: first, hasNext: true, extensions },
      { incremental: [{ path: ['areas'], label: 'count', data: { totalCount } }], hasNext: false },
    ]);
  });

  test(WITH_IDS, async () => {
    const { totalCount } = (await api.query(COUNT)).areas;
    expect(await send(COUNT, { accept: WITH_IDS })).toEqual([
      {
        data: first,
        pending: [{ id: '0', path: ['areas'], label: 'count' }],
        hasNext: true,
        extensions,
      },
      {
        incremental: [{ id: '0', data: { totalCount } }],
        completed: [{ id: '0' }],
        hasNext: false,
      },
    ]);
  });

  test.each([
    ['a client that accepts no parts', COUNT, 'application/json'],
    ['"if: false"', COUNT.replace('label: "count"', 'if: false'), 'multipart/mixed'],
    ['a list with no records', BOARDS.replace('first: 3', 'first: 0'), OF_2022],
    [
      'records that both parts would give',
      '{ areas { nodes { id } ... @defer { nodes { name } } } }',
      OF_2022,
    ],
  ])('%s gets the answer whole', async (_name, query, accept) => {
    expect(await send(query, { accept })).toEqual([await api.send(query)]);
  });

  test('a batch is answered whole', async () => {
    const [answers] = await allPayloads(api.origin, [{ query: COUNT }]);
    expect(answers).toEqual([await api.send(COUNT)]);
  });
});

test('a part is one statement for all its parents, and the plan shows it', async () => {
  const payloads = await send(BOARDS, { 'x-explain': 'true' });
  const [before, after] = payloads.map(({ extensions }) => extensions.loadPlan);
  expect([
    payloads.length,
    payloads[1].incremental.length,
    before.statements,
    after.statements,
  ]).toEqual([2, 3, 1, 2]);
  expect(after.steps).toMatchObject([
    { path: 'charities', parent: null },
    { path: 'charities', parent: 0, reason: '@defer', deferred: { part: 1, label: 'board' } },
    { path: 'charities.trustees', parent: 1, via: 'POPULATE', deferred: { part: 1 } },
  ]);
});

test.each(['identity', 'gzip'])(
  'the first part arrives while a later one waits, with %s encoding',
  async (encoding) => {
    const lock = await lockTable(api.env.DATABASE_URL!, 'trusteeship');
    const payloads = payloadsOf(api.origin, { query: BOARDS }, { 'accept-encoding': encoding });
    const { value: first } = await payloads.next();
    await lock.untilWaiting(1);
    await lock.release();
    expect(merged([first, (await payloads.next()).value]).data).toEqual(await api.query(BOARDS));
  },
);

test('a client that hangs up has its late statement cancelled', async () => {
  const lock = await lockTable(api.env.DATABASE_URL!, 'trusteeship');
  try {
    const gone = new AbortController();
    await payloadsOf(api.origin, { query: BOARDS }, {}, gone.signal).next();
    await lock.untilWaiting(1);
    gone.abort();
    const waiting =
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    await eventually(async () => expect((await api.database.pool.query(waiting)).rows).toEqual([]));
  } finally {
    await lock.release();
  }
});

test.each([OF_2022, WITH_IDS])('an error spoils only its own part, in %s', async (accept) => {
  const query = `{ charity(acronym: "oxfam") { name ... @defer { trustees(after: "no") { totalCount } }
    ... @defer { acronym history { nodes { actor } } } } }`;
  const { data, errors } = merged(await send(query, { accept }));
  expect(data).toEqual({ charity: { name: 'Oxfam', acronym: 'oxfam', history: null } });
  expect(
    errors.map(({ path, extensions }: any) => `${path.join('.')} ${extensions.code}`).sort(),
  ).toEqual(['charity BAD_USER_INPUT', 'charity.history UNAUTHENTICATED']);
});

test('the limits hold over all the parts together', async () => {
  const counts = (times: number) =>
    Array.from({ length: times }, (_, n) => `... @defer { n${n}: totalCount }`).join(' ');
  const limitsIn = async (query: string) =>
    merged(await send(query)).errors.map(({ extensions }: any) => extensions.limit);
  expect(await limitsIn(`{ charities { ${counts(5)} } }`)).toEqual([]);
  expect(await limitsIn(`{ charities { ${counts(15)} } }`)).toContain('MAX_WORK');

  const nested =
    '{ charities(first: 100) { nodes { ... @defer { trustees(first: 100) { nodes { charities(first: 100) { nodes { id } } } } } } } }';
  expect(await send(nested)).toMatchObject([{ errors: [{ extensions: { limit: 'MAX_NODES' } }] }]);

  const wide = (name: string) => `... @defer { ${name.repeat(6000)}: name }`;
  expect(await limitsIn(`{ charities { nodes { ${wide('a')} } } }`)).toEqual([]);
  expect(
    await limitsIn(`{ charities { nodes { ${[...'abcd'].map(wide).join(' ')} } } }`),
  ).toContain('MAX_RESPONSE_BYTES');
});

test('a record that goes between two parts spoils only its own fragment', async () => {
  const { rows } = await api.database.pool.query(
    "insert into organiser (name) values ('0 Gone') returning id",
  );
  const lock = await lockTable(api.env.DATABASE_URL!, 'event');
  const query = '{ organisers(first: 2) { nodes { ... @defer { events { totalCount } } } } }';
  const payloads = send(query);
  await lock.untilWaiting(1);
  await lock.commit(`delete from organiser where id = ${rows[0].id}`);
  expect((await payloads)[1].incremental).toMatchObject([
    {
      path: ['organisers', 'nodes', 0],
      data: null,
      errors: [{ extensions: { code: 'NOT_FOUND' } }],
    },
    { path: ['organisers', 'nodes', 1], data: { events: {} } },
  ]);
});
