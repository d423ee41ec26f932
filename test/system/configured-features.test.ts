import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { openDatabase } from '../../src/db/database.js';
import { loadSample } from '../../src/features/sample/index.js';
import { createLogger } from '../../src/logger.js';
import { withBuiltIns } from '../../src/server/assemble.js';
import { readConfig } from '../../src/server/cli/config.js';
import { readSettings } from '../../src/settings.js';
import { verifyArchive } from '../../src/transfer/backup/archive.js';
import { backUp } from '../../src/transfer/backup/back-up.js';
import { restore } from '../../src/transfer/backup/restore.js';
import { exportCsv } from '../../src/transfer/export/export-csv.js';
import { recogniseFiles } from '../../src/transfer/import/recognise.js';
import { runImport } from '../../src/transfer/import/run-import.js';
import { toJson } from '../../src/transfer/import/summary.js';
import { listingsOf } from '../../src/transfer/transferable.js';
import { olderShifts, shifts } from '../fixtures/shifts.config.js';
import { startApi, type TestApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { createDatabase, query } from '../support/database.js';
import { countsOf, problem } from '../support/importing.js';

const CONFIG = ['--config', 'test/fixtures/shifts.config.ts'];
const RACE = 'race-for-life-2022';
const features = withBuiltIns([shifts]);

let api: TestApi;
const cleanUps: (() => Promise<unknown>)[] = [];
beforeAll(async () => void (api = await startApi({ sample: true, features: [shifts] })));
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  await api.stop();
});

const pathOf = (name: string) => join(api.env.DATA_DIR, name);
const shiftsIn = (url: string) => query(url, 'select * from shift order by id');

async function emptyDatabase() {
  const { url, drop } = await createDatabase();
  cleanUps.push(drop);
  return url;
}

async function install(added: any[], env: Record<string, string | undefined> = {}) {
  const settings = readSettings({
    ...env,
    DATABASE_URL: env.DATABASE_URL ?? (await emptyDatabase()),
  });
  const features = withBuiltIns(added);
  const database = await openDatabase(settings, createLogger('silent'), { features });
  cleanUps.push(database.close);
  return { database, settings, features };
}

async function load(csv: string, { dryRun = false, map = [] as string[] } = {}) {
  await writeFile(pathOf('sheet'), csv);
  const found = await recogniseFiles(features, [pathOf('sheet')], { map });
  await runImport(api.database.pool, found, { dryRun });
  return (toJson(found.reports) as any).files;
}

test("a feature's sheet, sample, backup and command work through --config", async () => {
  await writeFile(
    pathOf('shifts.csv'),
    `Event,Job,Places,Day,Outdoors,Cost,Notes
${RACE},Marshal,"1,200",2 Apr 2022,Y,£7.5,
${RACE},=None,,,,,unread\n`,
  );
  const imported = await runCli(['import', pathOf('shifts.csv'), ...CONFIG], api.env);
  expect(imported.stdout).toContain('shifts-sheet, 2 read, 1 created, 1 updated');
  const saved = await runCli([...CONFIG, 'backup', pathOf('whole')], api.env);
  expect(saved).toMatchObject({ status: 0, stdout: expect.stringContaining('shifts: 2)') });

  const env = { ...api.env, DATABASE_URL: await emptyDatabase() };
  expect(await runCli(['restore', ...CONFIG, pathOf('whole')], env)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(await shiftsIn(env.DATABASE_URL)).toEqual(await shiftsIn(api.database.url));
  expect((await runCli(['count-shifts', ...CONFIG], env)).stdout).toBe('2\n');
  const { stdout } = await runCli(['export', 'shifts', ...CONFIG], env);
  expect(stdout.split('\r\n').sort()).toEqual([
    '',
    `${RACE},'=None,1,,,`,
    `${RACE},Marshal,1200,2022-04-02,yes,7.50`,
    '\ufeffEvent,Task,Places,Day,Outdoors,Cost',
  ]);
}, 180_000);

test('an export comes back unchanged, and a bad row is skipped with its cause', async () => {
  await load(`Event,Task,Cost,Outdoors\n${RACE},None,3,no`);
  const before = await shiftsIn(api.database.url);
  const csv = await text(exportCsv(api.database.pool, listingsOf(features).shifts));
  expect(countsOf(await load(csv))).toEqual([`0/0/${before.length}/0`]);

  const [report] = await load(
    `Event,Role,Places\nabsent,A,1\n${RACE},B,1.5\n${RACE},,1\n${RACE},C,1\n${RACE},C,2`,
    { dryRun: true, map: ['Role=task'] },
  );
  expect(report).toMatchObject({ created: 1, skipped: 4 });
  expect(report.problems).toEqual([
    problem(2, 'Event', 'No event has this furl'),
    problem(3, 'Places', 'not a whole number'),
    problem(4, 'Role', 'This is empty'),
    problem(6, 'Places', 'An earlier row'),
  ]);
  expect(await shiftsIn(api.database.url)).toEqual(before);
  await load(`Event,Task\n${RACE},Next`);
  expect((await shiftsIn(api.database.url)).at(-1).id).toBe(before.at(-1).id + 1);
});

test('a feature that is not configured is named, and is left alone when it is ignored', async () => {
  const before = await shiftsIn(api.database.url);
  await expect(install([], api.env)).rejects.toThrow(
    /database has the feature "shifts".*charity-graph\.config\.js.*IGNORED_FEATURES=shifts/s,
  );
  const saved = await runCli(['backup', pathOf('partial')], {
    ...api.env,
    IGNORED_FEATURES: 'shifts',
  });
  expect(saved).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('"shifts" is not in this backup'),
  });
  expect(await shiftsIn(api.database.url)).toEqual(before);

  // That backup lacks a feature that is configured here.
  const [archive, target] = [await verifyArchive(pathOf('partial')), await install([shifts])];
  expect(archive.leftOut).toEqual(['shifts']);
  expect((await restore(target, archive)).counts).toMatchObject({
    charity: 11,
    shift: 0,
    skill: 1,
  });
}, 90_000);

test("an older backup goes through a feature's later migrations, or is restored without it", async () => {
  const older = await install([olderShifts]);
  await loadSample(older.database.orm, older.features);
  await query(older.database.url, "update shift set hands = 7; insert into skill values ('Knots')");
  await backUp(older, pathOf('older'));
  const archive = await verifyArchive(pathOf('older'));

  const newer = await install([shifts]);
  expect((await restore(newer, archive)).counts).toMatchObject({ skill: 2 });
  expect(await shiftsIn(newer.database.url)).toMatchObject([{ task: 'Marshal', places: 7 }]);
  await expect(restore(newer, archive)).rejects.toThrow(/is not empty/);
  await backUp(newer, pathOf('newer'));
  await expect(restore(older, await verifyArchive(pathOf('newer')))).rejects.toThrow(
    /newer release of shifts/,
  );

  const plain = await install([]);
  await expect(restore(plain, archive)).rejects.toThrow(/backup has the feature "shifts"/);
  const settings = { ...plain.settings, IGNORED_FEATURES: ['shifts'] };
  expect(await restore({ ...plain, settings }, archive)).toMatchObject({
    counts: { charity: 11 },
    leftOut: ['shifts'],
  });
}, 90_000);

test('a config that cannot be used, or two sheets of one name, are refused by name', async () => {
  await expect(readConfig('absent.js')).rejects.toThrow('There is no file absent.js');
  await writeFile(pathOf('list.mjs'), 'export default [];');
  await expect(readConfig(pathOf('list.mjs'))).rejects.toThrow(
    /list\.mjs must have a default export/,
  );
  await writeFile(pathOf('broken.mjs'), 'throw new Error("Broken");');
  await expect(readConfig(pathOf('broken.mjs'))).rejects.toThrow(/Cannot load.*Broken/);
  expect(() => withBuiltIns([shifts, { name: 'rota', sheets: shifts.sheets }])).toThrow(
    'The sheet "shifts" is given by both "shifts" and "rota"',
  );
});
