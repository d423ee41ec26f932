import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { loadedRegisters } from '../../src/features/registers/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { callCli, startCli } from '../support/cli.js';
import { createDatabase, loadRelease } from '../support/database.js';
import { scratchFolder } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';
import { ccewCharity, ccewSeat } from '../support/extracts.js';
import {
  ccewZip,
  ccniFile,
  numbersTo,
  startRegisterSite,
  type Answer,
} from '../support/register-site.js';

const EVERYTHING = `{ charities(first: 100) { nodes {
  id version name orgId isActive latestIncome otherNames causes
  areas { nodes { name } } financialYears { nodes { income } } trustees { nodes { name } }
} } }`;

let site: Awaited<ReturnType<typeof startRegisterSite>>;
let cleanUps: (() => unknown)[];

beforeEach(async () => {
  site = await startRegisterSite();
  cleanUps = [site.stop];
});
afterEach(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

async function openDirectory() {
  const api = await startApi({ env: site.env });
  cleanUps.push(api.stop);
  return api;
}

async function charitiesOf(api: TestApi): Promise<any[]> {
  return (await api.query(EVERYTHING)).charities.nodes;
}

async function outcomeOf(api: TestApi, args: string[], env = {}) {
  const { stdout } = await callCli(['fetch', '--json', ...args], { ...api.env, ...env });
  return JSON.parse(stdout).registers[0].outcome;
}

async function importText(api: TestApi, text: string | Buffer, ...flags: string[]) {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, text);
  const run = await callCli(['import', file, ...flags], api.env);
  expect(run).toMatchObject({ status: 0 });
  return run.stdout;
}

test('from an empty folder to a served charity, and through every kind of download', async () => {
  const env = { ...site.env, DATA_DIR: scratchFolder(), DATABASE_URL: '', PORT: '0' };
  const temporary = scratchFolder();
  const first = await startCli(['fetch'], { ...env, TMPDIR: temporary }).ended;
  expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining('Downloading ccni') });
  expect(first.stdout).toContain('publicextract.charity.zip: ccew-charities, 20 read, 20 created');
  expect(readdirSync(temporary).filter((name) => name.includes('fetch'))).toEqual([]);

  const server = startCli(['serve'], env);
  cleanUps.push(() => (server.child.kill(), server.ended));
  const endpoint = await eventually(() => /GraphQL +(\S+)/.exec(server.output.stdout)![1]!);
  const served = async (): Promise<any[]> => {
    const headers = { 'content-type': 'application/json' };
    const body = JSON.stringify({ query: EVERYTHING });
    const response = await fetch(endpoint, { method: 'POST', headers, body });
    return ((await response.json()) as any).data.charities.nodes;
  };
  const run = (...args: string[]) => {
    site.answered.length = 0;
    return callCli(['fetch', '--prune', ...args], env);
  };
  expect(await served()).toHaveLength(42);
  expect((await served())[0]).toMatchObject({
    name: 'CHARITY 1',
    otherNames: ['Alias 1'],
    causes: ['ANIMALS'],
    areas: { nodes: [{ name: 'Shire 1' }] },
    financialYears: { nodes: [{ income: '500.00' }] },
    trustees: { nodes: [{ name: 'Trustee 1' }] },
  });
  expect(await (await fetch(new URL('/metrics', endpoint))).text()).toMatch(
    /_age_seconds\{regulator="CCEW"\} \d.*\n.*"OSCR"\} \d.*\n.*"CCNI"\} \d/,
  );

  // The files are the same, but they have not been imported with --prune.
  expect((await run()).stdout).toContain('ccni.csv: ccni, 20 read, 0 created');

  const renamed = numbersTo(19).map((key) => ccewCharity(key, { latest_income: 7 }));
  site.files.charity = await ccewZip(renamed);
  expect(await run('ccew')).toMatchObject({ status: 0 });
  expect(site.answered.filter((each) => each.includes('trustee'))).toEqual([
    'charity_trustee 304',
    'charity_trustee 200',
  ]);
  const changed = await served();
  expect(changed[0].latestIncome).toBe('7.00');
  expect(changed.filter(({ isActive }) => !isActive).map(({ name }) => name)).toEqual([
    'CHARITY 20',
    'Charity SC000002',
  ]);

  const unchanged = await run();
  expect(unchanged.stdout.match(/unchanged since the last fetch/g)).toHaveLength(3);
  expect(site.answered.filter((each) => !each.endsWith('304'))).toEqual(['ccni 200']);

  // Each would change incomes, if any of its register were taken.
  site.files.charity = await ccewZip(numbersTo(19).map((key) => ccewCharity(key)));
  const csv = ccniFile(numbersTo(20), 99);
  const seats = numbersTo(3000).map((trustee) => ccewSeat(1, trustee));
  const zip = await ccewZip(seats, false);
  const spoiled = Buffer.from(
    zip.toString('latin1').replace('Trustee 2999', 'Trustee 0000'),
    'latin1',
  );
  const broken: [path: string, answer: Answer, message: string, tries?: number][] = [
    ['ccni', '<!DOCTYPE html><title>Maintenance</title>', 'This is a web page'],
    ['ccni', '<body>Sorry</body>', 'was refused'],
    ['ccni', '', 'was refused'],
    ['ccni', 'Name,Charity number\nStranger,202918\n', 'is not of the format ccni'],
    ['ccni', csv.slice(0, -10), 'is never closed'],
    ['ccni', csv.slice(0, csv.lastIndexOf(',"Up-to')), 'is cut off in line 21'],
    ['ccni', ccniFile(numbersTo(10), 99), 'it has 10 rows, against 20'],
    ['ccni', csv.slice(0, csv.indexOf('\n') + 1), 'it has 0 rows'],
    ['ccni', (response) => response.writeHead(404).end(), 'status 404'],
    ['ccni', (response) => response.writeHead(304).end(), 'status 304'],
    ['ccni', (response) => response.writeHead(503, { 'retry-after': 0 }).end(), 'status 503', 3],
    ['ccni', (response) => response.write(csv, () => response.destroy()), 'it was cut off', 3],
    ['charity_trustee', zip.subarray(0, -100), 'The zip is damaged'],
    ['charity_trustee', spoiled, 'wrong checksum'],
    ['charity_trustee', await ccewZip(seats.slice(0, 5)), 'far shorter than the last'],
    ['charity_trustee', site.files.charity_other_names!, 'is not of the format ccew-trustees'],
  ];
  for (const [path, answer, message, tries = 1] of broken) {
    const sound = site.files[path]!;
    site.files[path] = answer;
    const { status, stderr } = await run(path === 'ccni' ? 'ccni' : 'ccew');
    site.files[path] = sound;
    expect(stderr).toContain(message);
    expect(status).toBe(1);
    expect(site.answered.filter((each) => each.startsWith(path))).toHaveLength(tries);
    expect(await served()).toEqual(changed);
  }

  // One register's failure does not hold up another, which is tried again, redirected, and really is shorter.
  delete site.files.charity;
  site.files.moved = ccniFile(numbersTo(10), 99);
  site.files.ccni = (response) => {
    site.files.ccni = (next) => next.writeHead(302, { location: '/moved' }).end();
    response.writeHead(429, { 'retry-after': 0 }).end();
  };
  const last = await run('ccew', 'ccni', '--accept-shorter', '--json');
  expect(JSON.parse(last.stdout)).toMatchObject({
    files: [{ file: 'ccni.csv', updated: 10 }],
    registers: [{ outcome: 'failed' }, { regulator: 'CCNI', outcome: 'imported' }],
  });
  expect((await served()).filter(({ isActive }) => !isActive)).toHaveLength(12);
}, 300_000);

test('--known-only fills in the members, adds nobody, and notices a new member', async () => {
  const api = await openDirectory();
  const fetchKnown = () => outcomeOf(api, ['ccew', '--prune'], { FETCH_KNOWN_ONLY: 'true' });
  await importText(api, 'Name,Charity number\nOurs,300001\nUnlisted,399999\n');
  const { stdout } = await callCli(['fetch', '--known-only'], api.env);
  expect(stdout).toContain('not in the directory: 19.');
  expect(await fetchKnown()).toBe('imported');
  expect(await charitiesOf(api)).toMatchObject([
    { name: 'CHARITY 1', causes: ['ANIMALS'], trustees: { nodes: [{ name: 'Trustee 1' }] } },
    { name: 'Unlisted', isActive: true },
  ]);
  const { rows } = await api.database.pool.query(
    'select name from register_trustee union all select name from area order by 1',
  );
  expect(rows).toEqual([{ name: 'Shire 1' }, { name: 'Trustee 1' }]);
  expect(await fetchKnown()).toBe('unchanged');

  const [{ id }] = await charitiesOf(api);
  await api.mutate('mutation ($id: ID!) { charityDelete(id: $id) { deletedId } }', { id });
  await importText(api, 'Name,Charity number\nBack again,300001\nNew,300002\n');
  expect(await fetchKnown()).toBe('imported');
  const boards = (await charitiesOf(api)).map(({ trustees }) => trustees.nodes[0]?.name);
  expect(boards).toEqual(['Trustee 1', 'Trustee 2', undefined]);

  // The only member in a file that is complete may leave it.
  await importText(api, await ccewZip([ccewCharity(3)]), '--known-only', '--prune');
  expect((await charitiesOf(api)).map(({ isActive }) => isActive)).toEqual([false, false, true]);
  // The downloads are unchanged, but another import has come since.
  expect(await fetchKnown()).toBe('imported');
  expect((await charitiesOf(api)).map(({ isActive }) => isActive)).toEqual([true, true, true]);
});

test('an import dates its register, a dry run does not, and a first fetch knows what was imported', async () => {
  const api = await openDirectory();
  const loaded = () => loadedRegisters(api.database.read);
  expect(await outcomeOf(api, ['ccni', '--dry-run'])).toBe('imported');
  expect([await loaded(), await charitiesOf(api)]).toEqual([[], []]);

  await importText(api, ccniFile(numbersTo(40)));
  const [imported] = await loaded();
  expect(imported).toMatchObject({ regulator: 'CCNI', credit: expect.stringContaining('v3.0') });
  expect(await outcomeOf(api, ['ccni', '--prune'])).toBe('failed');
  expect(await loaded()).toEqual([imported]);

  site.files.ccni = ccniFile(numbersTo(40));
  let date = imported!.currentAt!;
  for (const outcome of ['imported', 'unchanged']) {
    expect(await outcomeOf(api, ['ccni'])).toBe(outcome);
    const later = (await loaded())[0]!.currentAt!;
    expect(+later).toBeGreaterThan(+date);
    date = later;
  }

  expect(await outcomeOf(api, ['ccew', '--without-trustees'])).toBe('imported');
  expect(site.answered.join()).not.toContain('trustee');
  expect(await callCli(['fetch', 'wales'], api.env)).toMatchObject({ status: 2 });
});

test.each(['database', 'backup'])(
  'a %s of release 0.2.0 has its credit, with no date',
  async (kind) => {
    const { url, drop } = await createDatabase();
    cleanUps.push(drop);
    const env = { ...site.env, DATABASE_URL: url };
    if (kind === 'database') await loadRelease(url, '0.2.0');
    else await callCli(['restore', 'test/fixtures/releases/0.2.0/backup.gz'], env);
    const api = await startApi({ env });
    cleanUps.push(api.stop);
    expect(await loadedRegisters(api.database.read)).toMatchObject([
      { regulator: 'CCEW', currentAt: null, credit: expect.stringContaining('England and Wales') },
    ]);
  },
);
