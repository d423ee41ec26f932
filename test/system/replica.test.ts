import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import pg from 'pg';
import { ADMIN_TOKEN, startApi, type TestApi } from '../support/api.js';
import { open, query } from '../support/database.js';
import { scratchFolder, startServer } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';
import { startRelay } from '../support/relay.js';

const NAME = '{ charity(acronym: "oxfam") { name } }';
const RENAME = `mutation ($id: ID!, $name: String!) {
  charityUpdate(id: $id, input: { name: $name }) { charity { name } }
}`;

const replicaDir = scratchFolder();
let primary, replica, relay;
let one: TestApi, two: TestApi;

beforeAll(async () => {
  // A copy of a stopped server's folder is a base backup.
  const primaryDir = scratchFolder();
  primary = await startServer(primaryDir);
  await primary.release();
  const folder = join(replicaDir, 'postgres');
  cpSync(primary.folder, folder, { recursive: true });
  primary = await startServer(primaryDir);

  // The replica may run as a user who cannot reach the primary's socket.
  relay = await startRelay(primary.url);
  writeFileSync(join(folder, 'standby.signal'), '');
  appendFileSync(join(folder, 'postgresql.conf'), `primary_conninfo = '${relay.url}'`);
  replica = await startServer(replicaDir);

  const env = { DATABASE_URL: primary.url, DATABASE_READ_URL: replica.url };
  one = await startApi({ sample: true, env });
  two = await startApi({ env });
  await eventually(async () =>
    expect(await query(replica.url, 'select from charity')).toHaveLength(11),
  );
});

afterAll(async () => {
  await Promise.all([one.stop(), two.stop()]);
  await replica.release();
  await relay.close();
  await primary.release();
});

const nameSeenBy = async (api: TestApi, headers = {}) =>
  (await api.query(NAME, {}, headers)).charity.name;

async function rename(name: string) {
  const { charity } = await one.mutate('{ charity(acronym: "oxfam") { id } }');
  return (await one.mutate(RENAME, { ...charity, name })).charityUpdate.charity.name;
}

async function holdReplicaBack() {
  await query(replica.url, 'select pg_wal_replay_pause()');
  await eventually(async () =>
    expect(await query(replica.url, 'select pg_get_wal_replay_pause_state() as state')).toEqual([
      { state: 'paused' },
    ]),
  );
}

test('public reads come from the replica; payloads and signed-in reads from the primary', async () => {
  await holdReplicaBack();
  expect(await rename('Renamed')).toBe('Renamed');

  expect([await nameSeenBy(one), await nameSeenBy(two)]).toEqual(['Oxfam', 'Oxfam']);
  expect(await nameSeenBy(two, { authorization: `Bearer ${ADMIN_TOKEN}` })).toBe('Renamed');
  for (const authorization of ['Bearer made-up', `Bearer cgt_${'a'.repeat(43)}`, 'Basic eDp5']) {
    expect(await nameSeenBy(two, { authorization })).toBe('Oxfam');
  }

  await query(replica.url, 'select pg_wal_replay_resume()');
  await eventually(async () => expect(await nameSeenBy(two)).toBe('Renamed'));
});

test('a kept result is as fresh as the replica, whatever order transactions end in', async () => {
  const clients = [1, 2].map(() => new pg.Client(primary.url));
  await Promise.all(clients.map((client) => client.connect()));
  // The oldest and the newest transactions are all that a replica's snapshot shows.
  await clients[0].query("begin; update organiser set name = 'Oldest'");
  await clients[1].query("begin; update charity set name = 'Between' where acronym = 'oxfam'");
  await query(primary.url, "update charity set name = 'Newest' where acronym = 'cruk'");
  const replayed = (name: string) =>
    eventually(async () =>
      expect(await query(replica.url, 'select from charity where name = $1', [name])).toHaveLength(
        1,
      ),
    );
  await replayed('Newest');
  expect([await nameSeenBy(two), await nameSeenBy(two)]).toEqual(['Renamed', 'Renamed']);
  await clients[1].query('commit');
  await replayed('Between');
  expect(await nameSeenBy(two)).toBe('Between');
  await Promise.all(clients.map((client) => client.end()));
});

test('reads fall back to the primary while the replica is lost, and return to it', async () => {
  await replica.release();
  await rename('Renamed again');
  expect([await nameSeenBy(one), await nameSeenBy(two)]).toEqual(Array(2).fill('Renamed again'));

  const startedWithout = await startApi({ env: one.env as Record<string, string> });
  expect(await nameSeenBy(startedWithout)).toBe('Renamed again');
  await startedWithout.stop();

  replica = await startServer(replicaDir);
  for (const { database } of [one, two]) {
    const isReplica = { text: 'select pg_is_in_recovery()' };
    await eventually(async () => expect(await database.read(isReplica, [])).toBe(true));
    expect(await database.readPrimary(isReplica, [])).toBe(false);
  }
});

test('a replica is refused as the primary', async () => {
  await expect(open({ DATABASE_URL: replica.url })).rejects.toThrow(/is a replica\./);
});
