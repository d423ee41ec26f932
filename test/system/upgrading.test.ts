import { beforeAll, expect, test } from '@jest/globals';
import { runCli, startCli } from '../support/cli.js';
import { eventually } from '../support/eventually.js';
import { hasPgBouncer, startPgBouncer } from '../support/pooler.js';
import { databaseOf } from '../support/upgrading.js';

const AWKWARD = ['--config', 'test/fixtures/awkward.config.ts'];
const STOPPED = 'Stopped before the tables were up to date. Nothing was changed.';
const SLEEPING = `select from pg_stat_activity
  where datname = current_database() and wait_event = 'PgSleep' and query ~ '600'`;

let old: Awaited<ReturnType<typeof databaseOf>>;
let before: unknown;
beforeAll(async () => {
  old = await databaseOf('0.1.0');
  before = await old.shape();
});

test.each([
  ['migrate', 'SIGINT', 1],
  ['serve', 'SIGTERM', 0],
] as const)('%s says what it waits for, and stops on %s', async (command, signal, status) => {
  const dump = await old.hold('lock table charity in access share mode');
  const { child, output, ended } = startCli([command], { DATABASE_URL: old.url, PORT: '0' });
  await eventually(() => expect(output.stderr).toMatch(/pg_dump.* holds charity/));
  child.kill(signal);
  expect(await ended).toEqual({ status, stdout: '', stderr: expect.stringContaining(STOPPED) });
  await dump.release();
  expect(await old.shape()).toEqual(before);
});

test.each([
  ['SIGTERM', 'directly'],
  ['SIGKILL', 'directly'],
  ...(hasPgBouncer ? [['SIGKILL', 'behind PgBouncer']] : []),
])('a long migration shows its progress, and leaves no lock after %s, %s', async (signal, way) => {
  const pooler = way === 'directly' ? undefined : await startPgBouncer(old.url, 1);
  const env = { DATABASE_URL: pooler?.urlOf(old.url) ?? old.url, AWKWARD: 'endless' };
  const { child, output, ended } = startCli(['migrate', ...AWKWARD], env);
  await eventually(async () => expect(await old.sql(SLEEPING)).toHaveLength(1));
  await eventually(() => expect(output.stderr).toMatch(/Applying Endless \((\d+) of \1\)/));
  child.kill(signal as NodeJS.Signals);
  expect((await ended).stderr.includes(STOPPED)).toBe(signal === 'SIGTERM');
  await eventually(async () => expect(await old.sql(SLEEPING)).toEqual([]));
  await pooler?.stop();
  expect(await old.shape()).toEqual(before);
});

test.each([[['migrate']], [['token', 'list']]])(
  'a feature whose schema cannot be built is refused before any table changes: %s',
  async (command) => {
    expect(await runCli([...command, ...AWKWARD], { DATABASE_URL: old.url })).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('untyped'),
    });
    expect(await old.shape()).toEqual(before);
  },
);
