import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { loadedRegisters } from '../../src/features/registers/index.js';
import { startApi } from '../support/api.js';
import { createMigratedDatabase, query } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { hasPgBouncer, startPgBouncer } from '../support/pooler.js';
import { ccniFile, numbersTo, startRegisterSite } from '../support/register-site.js';
import { lockTable } from '../support/table-lock.js';

let site: Awaited<ReturnType<typeof startRegisterSite>>;
let direct: string;
let url: string;
let cleanUps: (() => unknown)[];

beforeEach(async () => {
  site = await startRegisterSite();
  const database = await createMigratedDatabase();
  cleanUps = [site.stop, database.drop];
  url = direct = database.url;
  if (!hasPgBouncer) return;
  const pooler = await startPgBouncer(direct, 4);
  cleanUps.push(pooler.stop);
  url = pooler.urlOf(direct);
});
afterEach(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

async function serve(FETCH_DAILY: string) {
  const env = { ...site.env, DATABASE_URL: url, FETCH_DAILY, LOG_LEVEL: 'silent' };
  const api = await startApi({ env });
  let stopped: Promise<void> | undefined;
  const stop = () => (stopped ??= api.stop());
  cleanUps.push(stop);
  return { ...api, stop };
}

function pass(hours: number) {
  const earlier = (column: string) => `${column} = ${column} - interval '${hours} hours'`;
  return query(direct, `update register_load set ${earlier('tried_at')}, ${earlier('current_at')}`);
}

/** Starts a server, and gives the requests for OSCR's file by the time it has dealt with CCNI, which comes after. */
async function restart() {
  await query(direct, "delete from register_load where regulator = 'CCNI'");
  site.answered.length = 0;
  const api = await serve('oscr,ccni');
  await eventually(() => expect(site.answered).toContain('ccni 200'));
  await api.stop();
  return site.answered.filter((each) => each.startsWith('oscr'));
}

test('of several servers one fetches, once a day, and sooner after a failure', async () => {
  const servers = await Promise.all([serve('oscr,ccni'), serve('oscr,ccni')]);
  await eventually(async () =>
    expect(await loadedRegisters(servers[0].database.read)).toHaveLength(2),
  );
  expect(site.answered.toSorted()).toEqual(['ccni 200', 'former 200', 'oscr 200']);
  for (const { stop } of servers) await stop();

  await pass(23);
  expect(await restart()).toEqual([]);
  await pass(2);
  expect(await restart()).toEqual(['oscr 304']);

  delete site.files.oscr;
  await pass(25);
  expect(await restart()).toEqual(['oscr 404']);
  expect(await restart()).toEqual([]);
  await pass(5);
  expect(await restart()).toEqual(['oscr 404']);
});

test('a server that stops while it downloads or imports keeps nothing, and the next takes over', async () => {
  site.files.ccni = (response) => response.write('Reg charity number');
  const downloading = await serve('ccni');
  await eventually(() => expect(site.answered).toHaveLength(1));
  await downloading.stop();

  site.files.ccni = ccniFile(numbersTo(3));
  const lock = await lockTable(direct, 'last_import in share mode');
  const importing = await serve('ccni');
  const waiting = "select from pg_locks where not granted and relation = 'last_import'::regclass";
  await eventually(async () => expect(await query(direct, waiting)).toHaveLength(1));
  await importing.stop();
  await lock.release();
  expect(await query(direct, 'select from charity')).toEqual([]);

  await serve('ccni');
  await eventually(async () => expect(await query(direct, 'select from charity')).toHaveLength(3));
});
