import { once } from 'node:events';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { defineFeature } from '../../src/index.js';
import { textColumn } from '../../src/transfer/export/listing.js';
import { startApi, type TestApi } from '../support/api.js';
import { callCli } from '../support/cli.js';
import { AS_ADMIN } from '../support/editing.js';
import { eventually } from '../support/eventually.js';
import { giverOf } from '../support/giving.js';
import { asEditor, upload } from '../support/uploads.js';

const series = (sql: string, rows: number) => ({
  columns: [textColumn('Value', sql)],
  from: `generate_series(1, ${rows}) n`,
});
const host = defineFeature({
  name: 'host',
  listings: {
    few: series("'=' || n", 2),
    endless: series("repeat('x', 1000)", 1_000_000),
    failing: series('1 / (9000 - n)', 10_000),
  },
  routes: (app) => void app.get('/export/own.csv', () => 'the host’s'),
});

let api: TestApi;
let charity: any;
let editor: object;
let organiser: object;
beforeAll(async () => {
  const env = { LOG_LEVEL: 'fatal', REQUEST_TIMEOUT_MS: '5000' };
  api = await startApi({ features: [host], env });
  const giver = giverOf(api);
  charity = await giver.addCharity({ acronym: 'gifted' });
  const event = await giver.addEvent(1, { furl: 'fun-run', charityIds: [charity.id] });
  for (const [reference, receivedAt] of Object.entries({
    march: '2025-03-31T22:59:59Z',
    first: '2025-03-31T23:00:00Z',
    last: '2025-04-30T22:59:59Z',
    may: '2025-04-30T23:00:00Z',
  })) {
    await giver.give(charity, { reference, receivedAt });
  }
  const receivedAt = '2025-04-10T12:00:00Z';
  await giver.give(event, { reference: 'run', receivedAt });
  await giver.give(await giver.addCharity({ acronym: 'other' }), {
    reference: 'other',
    receivedAt,
  });
  editor = await asEditor(api, 'Ed', [charity.id]);
  organiser = await asEditor(api, 'Org', [], [event.organiserId]);
});
afterAll(() => api.stop());

const download = (path: string, headers: any = AS_ADMIN) =>
  fetch(`${api.origin}/export/${path}`, { headers });
const referencesIn = (csv: string) =>
  parse<any>(csv, { columns: true, bom: true }).map((row) => row.Reference);
const references = async (query: string, headers?: object) =>
  referencesIn(await (await download(`donations.csv?${query}`, headers)).text());
const APRIL = 'from=2025-04-01&to=2025-04-30';

test("an admin gets any export as the command writes it, a feature's too", async () => {
  for (const kind of ['charities', 'trustees', 'events', 'donations']) {
    const response = await download(`${kind}.csv`);
    expect(response.headers.get('content-disposition')).toBe(`attachment; filename="${kind}.csv"`);
    expect(response.headers.get('cache-control')).toBe('no-store');
    expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(
      (await callCli(['export', kind], api.env)).stdout,
    );
  }
  expect(await (await download('few.csv')).text()).toBe("Value\r\n'=1\r\n'=2\r\n");
  expect(
    (await api.mutate('{ fileTransferOptions { exports } }')).fileTransferOptions.exports,
  ).toContain('few');
});

test("days are the UK's, and an editor gets only their own gifts", async () => {
  expect(await references(APRIL)).toEqual(['first', 'last', 'run', 'other']);
  expect(await references(APRIL, editor)).toEqual(['first', 'last']);
  expect(await references(`charity=${charity.id}&from=2025-05-01`, editor)).toEqual(['may']);
  expect(await references('', organiser)).toEqual(['run']);
  expect(await references('event=fun-run', organiser)).toEqual(['run']);
});

test('the command has the same choices', async () => {
  const run = (...args: string[]) => callCli(['export', ...args], api.env);
  const april = await run(
    'donations',
    '--charity',
    'gifted',
    '--from',
    '2025-04-01',
    '--to',
    '2025-04-30',
  );
  expect(referencesIn(april.stdout)).toEqual(['first', 'last']);
  expect(referencesIn((await run('donations', '--event', 'fun-run')).stdout)).toEqual(['run']);
  for (const [args, words] of [
    [['donations', '--from', '1/4/2025'], 'YYYY-MM-DD'],
    [['donations', '--charity', 'nope'], 'No charity has'],
    [['charities', '--to', '2025-04-30'], '--to is no choice'],
  ] as const) {
    expect(await run(...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  }
});

test('a refusal has its status', async () => {
  for (const [path, headers, status] of [
    ['donations.csv', {}, 401],
    [`donations.csv?token=${AS_ADMIN.authorization.slice(7)}`, {}, 401],
    ['charities.csv', editor, 403],
    ['donations.csv?charity=other', editor, 403],
    ['donations.csv?charity=nope', editor, 403],
    ['donations.csv?event=fun-run', editor, 403],
    ['constructor.csv', AS_ADMIN, 404],
    ['donations.csv?since=2025-01-01', AS_ADMIN, 400],
    ['donations.csv?from=2025-02-30', AS_ADMIN, 400],
    ['donations.csv?from=2025-02-02&to=2025-02-01', AS_ADMIN, 400],
    ['donations.csv?charity=a&charity=b', AS_ADMIN, 400],
    ['donations.csv?charity=%00', AS_ADMIN, 400],
    ['charities.csv?from=2025-02-02', AS_ADMIN, 400],
  ] as const) {
    const response = await download(path, headers);
    expect([path, response.status, await response.json()]).toMatchObject([
      path,
      status,
      { errors: [{}] },
    ]);
  }
});

test('a download that fails part-way is cut off, says so, and does not import', async () => {
  const [response] = await once(
    get(`${api.origin}/export/failing.csv`, { headers: AS_ADMIN }),
    'response',
  );
  let text = '';
  response.on('data', (piece: Buffer) => (text += piece));
  await once(response, 'error');
  expect([response.statusCode, response.complete]).toEqual([200, false]);
  const lastLine = text.slice(text.indexOf('"This download failed'));
  expect(lastLine).toContain('is not whole');
  const gifts = await (await download('donations.csv')).text();
  expect((await upload(api, gifts + lastLine)).userErrors).toMatchObject([{ code: 'INVALID' }]);
});

test('clients that do not read hold back their downloads, are few, and are hung up on', async () => {
  const stalled = [0, 1].map(() => get(`${api.origin}/export/endless.csv`, { headers: AS_ADMIN }));
  const responses = await Promise.all(
    stalled.map(async (each) => (await once(each, 'response'))[0]),
  );
  for (const response of responses) response.on('error', () => undefined);
  const refused = await download('few.csv');
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
  expect(await references(APRIL, editor)).toHaveLength(2);

  stalled[0]!.destroy();
  await eventually(async () => expect(await references(APRIL)).toHaveLength(4));
  const { pool } = api.database;
  await eventually(() => expect(pool.totalCount - pool.idleCount).toBe(0));
  let bytes = 0;
  await once(
    responses[1].on('data', (piece: Buffer) => (bytes += piece.length)),
    'error',
  );
  expect(bytes).toBeLessThan(100_000_000);
});

test("a host's routes go first", async () => {
  expect(await (await download('own.csv', {})).text()).toBe('the host’s');
  const routes = (app: any) => void app.get('/export/*', () => 'all the host’s');
  const other = await startApi({ features: [defineFeature({ name: 'all', routes })] });
  const text = await (await fetch(`${other.origin}/export/donations.csv`)).text();
  await other.stop();
  expect(text).toBe('all the host’s');
});
