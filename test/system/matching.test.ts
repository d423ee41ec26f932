import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import fastify from 'fastify';
import { createCharityGraph, defineFeature } from '../../src/index.js';
import { ADMIN_TOKEN, startApi, type TestApi } from '../support/api.js';
import { callCli } from '../support/cli.js';

let api: TestApi;
let folder: string;
beforeAll(async () => {
  api = await startApi();
  folder = await mkdtemp(join(tmpdir(), 'charity-graph-match-'));
  await api.database.pool.query(`
    insert into charity (name, registration, regulator, org_id, postcode, is_active, latest_income)
    values ('Otter Rescue', '200002', 'CCEW', 'GB-CHC-200002', 'LS1 4AP', true, 1200.5),
      ('Otter Rescue', 'SC000004', 'OSCR', 'GB-SC-SC000004', 'EH1 1YZ', true, null),
      ('Mend, Grow, Thrive', '200003', 'CCEW', 'GB-CHC-200003', null, true, null),
      ('Tarn Walkers', '200003', 'CCEW', 'GB-CHC-200003-2', null, false, null),
      ('=Equal <b>Voices</b>', '', null, null, null, true, null)`);
});
afterAll(async () => {
  await api.stop();
  await rm(folder, { recursive: true });
});

describe('the command', () => {
  async function match(text: string, ...flags: string[]) {
    const [file, out] = [join(folder, 'list.csv'), join(folder, 'out.csv')];
    await Promise.all([writeFile(file, text), rm(out, { force: true })]);
    const { status, stderr } = await callCli(['match', file, '--out', out, ...flags], api.env);
    const rows = await readFile(out).then(
      (csv) => parse(csv, { bom: true }),
      () => undefined,
    );
    return { status, stderr, rows: rows as string[][] };
  }
  const NONE = ['', '', '', '', '', ''];

  test('keeps every cell, and adds what it found', async () => {
    const { status, stderr, rows } = await match(
      `Grants made
Charity name;Post code;Status;Sum
otter rescue;eh11yz;=1+1;-12.50
Otter Rescue;;;;a stray note

Tarn Walkers
=Equal <b>Voices</b>;;;
Zennor Kayaks;;;3
`,
    );
    expect(rows).toEqual([
      ['Grants made', '', '', '', '', ...NONE],
      [
        'Charity name',
        'Post code',
        'Status',
        'Sum',
        '',
        'Match',
        'Charity number',
        'Org id',
        'Registered name',
        'Status 2',
        'Candidates',
      ],
      [
        'otter rescue',
        'eh11yz',
        "'=1+1",
        '-12.50',
        '',
        'matched',
        'SC000004',
        'GB-SC-SC000004',
        'Otter Rescue',
        'active',
        '',
      ],
      [
        'Otter Rescue',
        '',
        '',
        '',
        'a stray note',
        'in doubt',
        '',
        '',
        '',
        '',
        'Otter Rescue (200002, LS1 4AP); Otter Rescue (SC000004, EH1 1YZ)',
      ],
      ['', '', '', '', '', ...NONE],
      [
        'Tarn Walkers',
        '',
        '',
        '',
        '',
        'matched',
        '200003-2',
        'GB-CHC-200003-2',
        'Tarn Walkers',
        'removed',
        '',
      ],
      [
        "'=Equal <b>Voices</b>",
        '',
        '',
        '',
        '',
        'matched',
        '',
        '',
        "'=Equal <b>Voices</b>",
        'active',
        '',
      ],
      ['Zennor Kayaks', '', '', '3', '', 'not found', '', '', '', '', ''],
    ]);
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining('3 matched, 1 in doubt, 1 not found.'),
    ]);
  });

  test('takes a long plain list, commas and all, and keeps its order', async () => {
    const names = Array.from({ length: 300 }, (_, at) =>
      at % 7 ? 'GB-SC-SC000004' : 'Mend, Grow, Thrive',
    );
    const { rows } = await match(names.join('\n'));
    expect(rows.map(([name, , number]) => [name, number])).toEqual([
      ['Name', 'Charity number'],
      ...names.map((name, at) => [name, at % 7 ? 'SC000004' : '200003']),
    ]);
  });

  test('takes the one heading that speaks of names, and no row of totals', async () => {
    const { rows } = await match('Typed name,Sum\nTarn Walkers,3\nTotal,3\n');
    expect(rows.map((row) => row[2])).toEqual(['Match', 'matched', '']);
  });

  test('asks for --map when no column gives the names, and follows it', async () => {
    const sheet = 'Who,Where\nOtter Rescue,Scotland\n';
    const refused = await match(sheet);
    expect(refused).toMatchObject({ status: 1, rows: undefined });
    expect(refused.stderr).toMatch(/line 1: No column surely gives the names.*--map/);
    const { rows } = await match(sheet, '--map', 'Who=name', '--map', 'Where=regulator');
    expect(rows[1]?.slice(2, 4)).toEqual(['matched', 'SC000004']);
    expect(await match(sheet, '--map', 'Who=name', '--map', 'Were=regulator')).toMatchObject({
      status: 2,
    });
  });
});

describe('/reconcile', () => {
  const get = (path: string) => fetch(`${api.origin}/reconcile${path}`);
  const post = (name: string, value: unknown, origin = api.origin, headers = {}) =>
    fetch(`${origin}/reconcile`, {
      method: 'POST',
      headers,
      body: new URLSearchParams({
        [name]: typeof value === 'string' ? value : JSON.stringify(value),
      }),
    });
  const json = async (response: Promise<Response>): Promise<any> => (await response).json();

  test('says "match" only when it is safe, by POST and by GET', async () => {
    const queries = {
      q0: { query: 'Otter Rescue', type: 'Charity' },
      q1: { query: 'Otter Rescue', limit: 1, properties: [{ pid: 'regulator', v: ['Scotland'] }] },
      q2: { properties: [{ pid: 'postcode', v: 'LS1 4AP' }] },
    };
    const answer = await json(post('queries', queries));
    expect(answer.q0.result.map(({ match }: any) => match)).toEqual([false, false]);
    expect(answer.q1.result).toEqual([
      {
        id: 'GB-SC-SC000004',
        name: 'Otter Rescue',
        description: 'OSCR SC000004, EH1 1YZ',
        type: [{ id: 'Charity', name: 'Charity' }],
        score: 100,
        match: true,
      },
    ]);
    expect(answer.q2).toEqual({ result: [] });
    expect(await json(get(`?queries=${encodeURIComponent(JSON.stringify(queries))}`))).toEqual(
      answer,
    );
  });

  test('each service of the manifest answers, and a name stays text', async () => {
    const { versions, suggest, preview, view, extend } = await json(get(''));
    const call = ({ service_url, service_path }: any, search: string) =>
      json(fetch(service_url + service_path + search));
    expect(versions).toEqual(['0.2']);
    expect((await call(suggest.property, '?prefix=post')).result[0].id).toBe('postcode');
    expect((await call(suggest.entity, '?prefix=ott&cursor=1')).result).toMatchObject([
      { id: 'GB-SC-SC000004' },
    ]);

    const [{ id }] = (await call(suggest.entity, '?prefix=voices')).result;
    const page = await fetch(preview.url.replace('{{id}}', id));
    expect(await page.text()).toContain('<h1>=Equal &#60;b&#62;Voices&#60;/b&#62;</h1>');
    expect(page.headers.get('content-security-policy')).toMatch(
      /^default-src 'none'(?!.*frame-ancestors)/,
    );
    expect(page.headers.get('x-frame-options')).toBeNull();
    const link = await fetch(view.url.replace('{{id}}', 'GB-CHC-200002'), { redirect: 'manual' });
    expect(link.headers.get('location')).toBe('/charities/org/GB-CHC-200002');

    const { properties } = await call(extend.propose_properties, '?type=Charity');
    const { meta, rows } = await json(
      post('extend', { ids: ['GB-CHC-200002', id, 'none'], properties }),
    );
    expect(meta).toEqual(properties);
    expect(rows['GB-CHC-200002']).toMatchObject({
      postcode: [{ str: 'LS1 4AP' }],
      latestIncome: [{ float: 1200.5 }],
      website: [],
    });
    expect([rows[id].isActive, rows[id].registration, rows.none.name]).toEqual([
      [{ str: 'active' }],
      [],
      [],
    ]);
  });

  test('any origin may call it, without credentials, and may call nothing else', async () => {
    const headers = { origin: 'https://refine.example', 'access-control-request-method': 'POST' };
    for (const method of ['OPTIONS', 'GET', 'POST']) {
      const allowed = (await fetch(`${api.origin}/reconcile`, { method, headers })).headers;
      expect(allowed.get('access-control-allow-origin')).toBe('*');
      expect(allowed.get('access-control-allow-credentials')).toBeNull();
      const other = await fetch(`${api.origin}/graphql`, { method, headers });
      expect(other.headers.get('access-control-allow-origin')).toBeNull();
    }
  });

  test.each<[string, unknown, number, string]>([
    ['queries', '{', 400, '"queries" must be JSON'],
    ['queries', { q0: { query: 1 } }, 400, 'queries.q0.query'],
    ['queries', { ...Array(51).fill({ query: 'a' }) }, 413, 'up to 50 queries'],
    ['extend', { ids: Array(101).fill('a'), properties: [] }, 413, 'up to 100 ids'],
    ['extend', { ids: [], properties: [{ id: 'id } x {' }] }, 400, 'There is no property'],
    ['other', {}, 400, 'needs "queries" or "extend"'],
  ])('refuses a bad "%s" (%#)', async (name, value, status, message) => {
    const response = await post(name, value);
    const { errors }: any = await response.json();
    expect([response.status, errors[0].message]).toEqual([
      status,
      expect.stringContaining(message),
    ]);
  });

  test("has the API's limits, and is closed where only trusted documents run", async () => {
    const env = { ...api.env, ONLY_TRUSTED_DOCUMENTS: 'true', MAX_WORK: '1000', RATE_LIMIT: '3' };
    const strict = await startApi({ env: env as Record<string, string> });
    const send = (count: number, headers = {}) =>
      post('queries', { ...Array(count).fill({ query: 'a' }) }, strict.origin, headers);
    const admin = { authorization: `Bearer ${ADMIN_TOKEN}` };
    try {
      expect((await send(1)).status).toBe(403);
      expect((await send(1, admin)).status).toBe(200);
      expect((await json(send(3, admin))).errors[0].extensions.limit).toBe('MAX_WORK');
      expect((await send(1, admin)).status).toBe(429);
    } finally {
      await strict.stop();
    }
  });

  async function hosting(
    options: object,
    work: (app: ReturnType<typeof fastify>, graph: any) => Promise<void>,
  ) {
    const graph = await createCharityGraph({
      settings: { DATABASE_URL: api.env.DATABASE_URL, DATA_DIR: folder, LOG_LEVEL: 'error' },
      prefix: '/directory',
      ...options,
    });
    const app = fastify();
    try {
      await app.register(graph.plugin);
      await work(app, graph);
    } finally {
      await app.close();
      await graph.close();
    }
  }

  test("works under a host's prefix, and sees only what its filters let through", () =>
    hosting(
      { context: () => ({ filterParams: { own: { regulator: 'OSCR' } } }) },
      async (app, { orm }) => {
        orm.em.addFilter('own', ({ regulator }: any) => ({ regulator }), ['Charity']);
        const ask = async (query: string) =>
          (
            await app.inject({
              url: '/directory/reconcile',
              query: { queries: JSON.stringify({ q: { query } }) },
            })
          ).json().q.result;
        expect(await ask('Otter Rescue')).toMatchObject([{ id: 'GB-SC-SC000004', match: true }]);
        expect(await ask('Mend Grow Thriev')).toEqual([]);
        const { view } = (await app.inject('/directory/reconcile')).json();
        expect(view.url).toBe('http://localhost/directory/reconcile/view?id={{id}}');
        expect((await app.inject(view.url.replace('{{id}}', 'GB-SC-SC000004'))).body).toContain(
          '<h1>Otter',
        );
        expect((await app.inject(view.url.replace('{{id}}', 'GB-CHC-200002'))).statusCode).toBe(
          404,
        );
      },
    ));

  test("gives way to a feature's own route", () => {
    const routes = (app: any) =>
      void app.register(async (scope: any) => scope.post('/reconcile', () => 'books'));
    return hosting({ features: [defineFeature({ name: 'books', routes })] }, async (app) => {
      const own = await app.inject({ method: 'POST', url: '/directory/reconcile' });
      expect([own.body, own.headers['access-control-allow-origin']]).toEqual(['books', undefined]);
    });
  });
});
