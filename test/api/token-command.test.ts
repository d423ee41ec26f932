import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { runCli } from '../support/cli.js';
import { createMigratedDatabase, query } from '../support/database.js';

let database: Awaited<ReturnType<typeof createMigratedDatabase>>;
const token = (...args: string[]) => runCli(['token', ...args], { DATABASE_URL: database.url });

beforeAll(async () => {
  database = await createMigratedDatabase();
  await token('list');
  await query(
    database.url,
    `insert into charity (name, registration, org_id, acronym) values
      ('Parent', '1200001', 'GB-CHC-1200001', null), ('Linked', '1200001', 'GB-CHC-1200001-1', null),
      ('Scottish', 'SC039042', null, null), ('Irish', '100012', 'GB-NIC-100012', 'club100'),
      ('North', '200002', null, null), ('South', '200002', null, null),
      ('Numbered', '200003', null, null), ('Lookalike', '200004', null, '200003')`,
  );
});
afterAll(() => database.drop());

test('--charity takes a number, as an import does', async () => {
  const keys = ['1200001', '1200001-1', 'sc 39042', 'NI100012', 'club100'];
  const created = await token('create', 'Ada', ...keys.flatMap((key) => ['--charity', key]));
  expect(created.status).toBe(0);
  const [{ isAdmin, charities }] = JSON.parse((await token('list', '--json')).stdout);
  expect(isAdmin).toBe(false);
  expect(charities.map(({ name }) => name)).toEqual(['Parent', 'Linked', 'Scottish', 'Irish']);
});

test.each([
  ['200002', '"200002" could be "North" or "South". Name the charity by its acronym or org id.'],
  ['200003', '"200003" could be "Numbered" or "Lookalike".'],
  ['200099', 'No charity has the number, org id or acronym "200099".'],
])('--charity %s is refused', async (key, cause) => {
  const { status, stdout, stderr } = await token('create', 'Refused', '--charity', key);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(cause);
  expect(await query(database.url, "select from access_token where name = 'Refused'")).toEqual([]);
});
