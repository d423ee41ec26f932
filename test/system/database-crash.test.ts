import { expect, test } from '@jest/globals';
import { ADMIN_TOKEN } from '../support/api.js';
import { startCli } from '../support/cli.js';
import { query } from '../support/database.js';
import { crashServer, scratchFolder, startServer } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';

const WRITES_BETWEEN_FAULTS = 30;
const CREATE = `mutation ($name: String!) {
  charityCreate(input: {
    name: $name, registration: "1", trustees: [{ name: $name }, { name: $name }, { name: $name }]
  }) { charity { name } }
}`;
const READ = '{ charities(last: 20) { nodes { trustees { totalCount } } } }';

async function serve(env: Record<string, string>) {
  const server = startCli(['serve'], env);
  const origin = await eventually(() => /http:\/\/[\d.:]+/.exec(server.output.stdout)![0]);
  return { ...server, origin };
}

test('no acknowledged write is lost or half made when PostgreSQL and a server crash', async () => {
  const dataDir = scratchFolder();
  const env = { DATA_DIR: dataDir, DATABASE_URL: '', PORT: '0', RATE_LIMIT: '0', ADMIN_TOKEN };
  const [survivor, victim] = await Promise.all([serve(env), serve(env)]);
  // Only the two servers may start PostgreSQL again, so the test keeps no hold on it.
  const { url, release } = await startServer(dataDir);
  await release();

  const acknowledged: string[] = [];
  const refused: string[] = [];
  const errorCodes = new Set<string>();
  const boardSizes = new Set<number>();
  let sent = 0;
  let isLoading = true;

  async function send(origin: string, text: string, variables?: { name: string }) {
    const body = await fetch(`${origin}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${ADMIN_TOKEN}` },
      body: JSON.stringify({ query: text, variables }),
    }).then((response) => response.json());
    for (const error of body.errors ?? []) errorCodes.add(error.extensions.code);
    const code = body.errors?.[0].extensions.code;
    if (variables && code === 'SAVED_NOT_READ') acknowledged.push(variables.name);
    if (variables && code === 'UNAVAILABLE') refused.push(variables.name);
    return body.errors ? undefined : body.data;
  }

  async function load(server: typeof victim) {
    while (isLoading) {
      try {
        const created = await send(server.origin, CREATE, { name: `Fictional ${sent++}` });
        if (created) acknowledged.push(created.charityCreate.charity.name);
        const read = await send(server.origin, READ);
        for (const { trustees } of read?.charities.nodes ?? []) boardSizes.add(trustees.totalCount);
      } catch (error) {
        if (server.child.killed) return;
        throw error;
      }
    }
  }

  function serviceGoesOn() {
    const wanted = acknowledged.length + WRITES_BETWEEN_FAULTS;
    return eventually(() => expect(acknowledged.length).toBeGreaterThan(wanted));
  }

  const clients = [survivor, victim].flatMap((server) => [1, 2, 3, 4].map(() => load(server)));
  try {
    await serviceGoesOn();
    await crashServer(dataDir, url);
    await serviceGoesOn();
    victim.child.kill('SIGKILL');
    await serviceGoesOn();
    await crashServer(dataDir, url);
    await serviceGoesOn();
    isLoading = false;
    await Promise.all(clients);

    const stored = await query(
      url,
      `select name, (select count(*)::int from trusteeship where charity_id = id) as seats,
        (select count(*)::int from trustee where trustee.name = charity.name) as trustees
      from charity`,
    );
    expect(stored.map(({ name }) => name)).toEqual(expect.arrayContaining(acknowledged));
    expect(stored.filter(({ seats, trustees }) => seats !== 3 || trustees !== 3)).toEqual([]);
    expect(await query(url, 'select from trustee')).toHaveLength(stored.length * 3);
    expect([...boardSizes]).toEqual([3]);
    // Only a write that was not made may invite a retry.
    expect(stored.filter(({ name }) => refused.includes(name))).toEqual([]);
    errorCodes.delete('SAVED_NOT_READ');
    errorCodes.delete('OUTCOME_UNKNOWN');
    expect([...errorCodes]).toEqual(['UNAVAILABLE']);
  } finally {
    isLoading = false;
    victim.child.kill('SIGKILL');
    survivor.child.kill('SIGTERM');
    await survivor.ended;
  }
  expect((await survivor.ended).status).toBe(0);
});
