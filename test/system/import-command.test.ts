import { expect, test } from '@jest/globals';
import { runCli, startCli } from '../support/cli.js';
import { eventually } from '../support/eventually.js';
import { asTxt, ccewCharity, ccewSeat } from '../support/extracts.js';
import { lockTable } from '../support/table-lock.js';
import { boardOf, countsOf, problem, useDirectory } from '../support/importing.js';

const directory = useDirectory();
const { load, save, charities } = directory;

const OLD = [asTxt([ccewCharity(1)]), asTxt([ccewSeat(1, 7)])];
const NEW = [
  asTxt([ccewCharity(1, { charity_name: 'A NEW NAME' }), ccewCharity(2)]),
  asTxt([ccewSeat(1, 8)]),
];

const cli = (...args: string[]) => runCli(['import', ...args], directory.api.env);

const waiters = (count: number) => directory.editor.untilWaiting(count);

/** Makes an import stop half way: the charities are written, and the boards are not. */
async function stopHalfWay() {
  const client = await directory.api.database.pool.connect();
  await client.query('begin; select from register_seat for update');
  return async () => {
    await client.query('rollback');
    client.release();
  };
}

test('--json prints one object, and the exit status tells what happened', async () => {
  const [good, partial] = [await save(OLD[0]!), await save('Name,regno\nTwo,300002\nNone,')];
  const [taken, skipped, refused, ...misused] = await Promise.all([
    cli(good),
    cli('--json', partial),
    cli('--json', `${good}-missing`),
    cli(),
    cli('--map', 'Name=colour', partial),
  ]);
  expect([taken, skipped, refused, ...misused].map(({ status }) => status)).toEqual([
    0, 1, 1, 2, 2,
  ]);
  expect(taken.stdout).toBe(
    `${good}: ccew-charities, 1 read, 1 created, 0 updated, 0 unchanged, 0 skipped\n`,
  );
  expect(JSON.parse(skipped.stdout)).toEqual({
    files: [
      {
        file: partial,
        format: 'charities-sheet',
        read: 2,
        created: 1,
        updated: 0,
        unchanged: 0,
        skipped: 1,
        problems: [problem(3, 'regno', "needs the charity's number or its name")],
      },
    ],
  });
  expect(JSON.parse(refused.stdout).files[0].problems).toEqual([
    problem(null, null, 'no such file'),
  ]);
  expect(misused[1]!.stderr).toContain('no field "colour"');
});

test('an import killed half way leaves the database as it was, and the next one works', async () => {
  await load(OLD);
  const before = await charities();
  const resume = await stopHalfWay();
  const { child, ended } = startCli(
    ['import', ...(await Promise.all(NEW.map(save)))],
    directory.api.env,
  );
  await waiters(1);
  child.kill('SIGKILL');
  await ended;
  await resume();
  expect(await charities()).toEqual(before);
  expect(countsOf(await load(NEW))).toEqual(['1/1/0/0', '1/0/0/0']);
});

test('an import that loses its connection says so', async () => {
  await load(OLD);
  const resume = await stopHalfWay();
  const failed = expect(load(NEW)).rejects.toThrow('none of it is kept: terminating connection');
  await waiters(1);
  await directory.editor.sql(
    "select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'",
  );
  await failed;
  await resume();
  expect(await charities()).toMatchObject([{ name: 'CHARITY 1' }]);
});

test('readers see the old state, a second import queues, and an edit waits and is kept', async () => {
  await load(OLD);
  const before = await charities();
  const resume = await stopHalfWay();
  const first = load(NEW);
  await waiters(1);
  const second = load(NEW);
  const edit = directory.editor.run('charityUpdate', {
    id: before[0].id,
    input: { missionStatement: 'Ours.' },
  });
  await waiters(3);
  expect(await charities()).toEqual(before);

  await resume();
  expect(countsOf(await first)).toEqual(['1/1/0/0', '1/0/0/0']);
  expect(countsOf(await second)).toEqual(['0/0/2/0', '0/0/1/0']);
  await edit;
  const [after] = await charities();
  expect(after).toMatchObject({ version: 3, name: 'A NEW NAME', missionStatement: 'Ours.' });
  expect(boardOf(after)).toEqual(['Trustee 8']);
});

/** Runs a query that reads charities before an import commits, and trustees after. */
async function straddleImport(query: string, untilCharitiesAreRead = async () => {}) {
  await load(OLD);
  const resume = await stopHalfWay();
  const imported = load(NEW);
  await waiters(1);
  // This queues behind the import, and the reading of trustees behind this.
  const queuedLock = lockTable(directory.api.database.url, 'trustee');
  await waiters(2);
  const answer = directory.api.explain(query);
  await waiters(3);
  await untilCharitiesAreRead();
  await resume();
  await (await queuedLock).release();
  await imported;
  const { data, plan } = await answer;
  return {
    names: JSON.stringify(data)
      .match(/(?<="name":")[^"]+/g)
      ?.sort(),
    statements: plan.statements,
  };
}

const READ_AGAIN = { names: ['A NEW NAME', 'CHARITY 2', 'Trustee 8'], statements: 4 };

test('a batched relation never mixes the old state and the new', async () => {
  const query =
    '{ charities { nodes { name trustees @load(via: DATALOADER) { nodes { name kind } } } } }';
  expect(await straddleImport(query)).toEqual(READ_AGAIN);
});

test('two root fields never mix the old state and the new', async () => {
  const query = '{ charities { nodes { name removedOn } } trustees { nodes { name } } }';
  const finished = `select from pg_stat_activity where datname = current_database()
    and state = 'idle' and query ~ 'as "name", \\S+ as "removedOn"'`;
  const untilRead = () =>
    eventually(async () => expect(await directory.editor.sql(finished)).toHaveLength(1));
  expect(await straddleImport(query, untilRead)).toEqual(READ_AGAIN);
});

test('an import gives way to a write that took its locks in another order', async () => {
  await load(OLD);
  const writer = await directory.api.database.pool.connect();
  await writer.query("begin; update trustee set kind = 'ORGANISATION'");
  const imported = load(NEW);
  await waiters(1);
  await writer.query("update charity set postcode = 'EH1 1AA'; commit");
  writer.release();
  await imported;
  expect((await charities())[0]).toMatchObject({ name: 'A NEW NAME', postcode: 'EH1 1AA' });
});
