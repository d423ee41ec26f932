import { setTimeout } from 'node:timers/promises';
import { afterEach, expect, test } from '@jest/globals';
import { runCli } from '../support/cli.js';
import { serveSample, type Served } from '../support/served.js';
import { lockTable } from '../support/table-lock.js';

let served: Served | undefined;
afterEach(async () => {
  await served?.stop();
  served = undefined;
});

test.each(['Pacific/Auckland', 'America/Los_Angeles'])('days are the same in %s', async (TZ) => {
  served = await serveSample({ TZ, PGTZ: TZ, ADMIN_TOKEN: 'a-token-for-this-test' });
  const { data } = await served.post(
    '{ events(filter: { runningAt: "2022-08-01" }) { nodes { id startDate endDate } } }',
  );
  const days = { startDate: '2022-04-01', endDate: '2022-08-01' };
  expect(data.events.nodes).toMatchObject([days]);

  const saved = await served.post(
    'mutation ($id: ID!) { eventUpdate(id: $id, input: { startDate: "2022-03-31" }) { event { startDate endDate } } }',
    { id: data.events.nodes[0].id },
    { authorization: 'Bearer a-token-for-this-test' },
  );
  expect(saved.data.eventUpdate.event).toEqual({ ...days, startDate: '2022-03-31' });
});

test('it prints a query that works, names a taken port, and logs no variable or token', async () => {
  served = await serveSample();
  const { query } = JSON.parse(/-d '(.*)'/.exec(served.output.stdout)![1]!);
  expect((await served.post(query)).data.charities.nodes).toHaveLength(3);

  const { port } = new URL(served.endpoint);
  expect(await runCli(['serve'], { ...served.env, PORT: port })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      `Cannot listen on 127.0.0.1:${port}: the port is already in use`,
    ),
  });

  const search = new URLSearchParams({
    query: 'query ($a: String) { charity(acronym: $a) { id } }',
    variables: '{"a":"private-variable"}',
  });
  const response = await fetch(`${served.endpoint}?${search}`, {
    headers: { authorization: 'Bearer private-token', 'x-request-id': 'traced-1' },
  });
  expect(response.headers.get('x-request-id')).toBe('traced-1');
  served.child.kill();
  const { stderr } = await served.ended;
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(expect.objectContaining({ reqId: 'traced-1', route: '/graphql', status: 200 }));
  expect(stderr).not.toContain('private');
});

test('SIGTERM lets a request in hand finish', async () => {
  served = await serveSample();
  const lock = await lockTable(served.env.DATABASE_URL, 'charity');
  const inHand = served.post('{ charities { totalCount } }');
  await lock.untilWaiting(1);
  served.child.kill('SIGTERM');
  while (!served.output.stderr.includes('then stopping')) await setTimeout(10);
  await lock.release();
  expect((await inHand).data).toEqual({ charities: { totalCount: 11 } });
  expect((await served.ended).status).toBe(0);
});

test('every wrong setting is listed at once, without its value', async () => {
  const { status, stderr } = await runCli(['serve'], {
    PORT: 'eighty',
    RATE_LIMIT: '-1',
    DATABASE_URL: 'mysql://user:hunter2@localhost/db',
    CORS_ORIGINS: 'https://app.example.org/path',
    OIDC_ISSUER: 'https://login.example.org',
  });
  expect(status).toBe(1);
  expect(stderr.trim().split('\n  ')).toEqual([
    'These settings are wrong:',
    'PORT must be a whole number from 0 to 65535',
    'DATABASE_URL must look like postgres://user:password@host/database',
    'CORS_ORIGINS must list origins such as https://app.example.org, with no path, or be *',
    'RATE_LIMIT must be a whole number from 0 to 2147483647',
    'OIDC_ISSUER needs OIDC_AUDIENCE as well',
  ]);
});
