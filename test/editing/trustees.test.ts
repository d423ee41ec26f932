import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import pg from 'pg';
import { startApi, type TestApi } from '../support/api.js';
import { query } from '../support/database.js';
import { editorOf, type Editor } from '../support/editing.js';
import { seeded } from '../support/seeded.js';

let api: TestApi;
let edit: Editor;

beforeAll(async () => {
  api = await startApi();
  edit = editorOf(api);
});
afterAll(() => api.stop());

const versionsOf = (...charities: any[]) =>
  Promise.all(charities.map(async ({ id }) => (await edit.readCharity(id)).version));

async function addTrustee() {
  const charity = await edit.addCharity({ trustees: [{ name: 'Ada Example' }] });
  return { charity, id: charity.trustees.edges[0].node.id };
}

test('trusteeUpdate raises the version of each of their boards, if it changes anything', async () => {
  const { charity: first, id } = await addTrustee();
  const second = await edit.addCharity({ trustees: [{ id }] });
  const { charity: other } = await addTrustee();

  const update = (input: object) => edit.run('trusteeUpdate', { id, input });
  expect(await update({ name: ' Ada Ltd ' })).toEqual({ id, name: 'Ada Ltd', kind: 'PERSON' });
  expect(await update({ kind: 'ORGANISATION' })).toEqual({
    id,
    name: 'Ada Ltd',
    kind: 'ORGANISATION',
  });
  await update({ name: 'Ada Ltd' });
  await update({});
  expect(await versionsOf(first, second, other)).toEqual([3, 3, 1]);
});

test('trusteeUpdate gives every problem, and writes nothing', async () => {
  const { charity, id } = await addTrustee();
  for (const [variables, problems] of [
    [{ id, input: { name: null, kind: null } }, ['REQUIRED input.name', 'REQUIRED input.kind']],
    [{ id, input: { name: 'x'.repeat(256), kind: 'ORGANISATION' } }, ['TOO_LONG input.name']],
    [{ id: charity.id, input: { name: ' ' } }, ['NOT_FOUND id', 'REQUIRED input.name']],
  ] as const) {
    expect(await edit.refusal('trusteeUpdate', variables)).toEqual(problems);
  }
  expect(await edit.readCharity(charity.id)).toEqual(charity);
});

test('only trusteeAppoint has a trustee in its payload', async () => {
  const { charity, id } = await addTrustee();
  const selection = '{ charity { version } trustee { id name charities { totalCount } } }';
  const appoint = (input: string) => `trusteeAppoint(charityId: $c, input: ${input}) ${selection}`;
  const { fresh, sitting, refused, removed } = await api.mutate(
    `mutation ($c: ID!, $t: ID!) {
      fresh: ${appoint('{ name: "Ada Example" }')}
      sitting: ${appoint('{ id: $t, name: "Ada Renamed" }')}
      refused: ${appoint('{ id: $t, name: "" }')}
      removed: trusteeRemove(charityId: $c, trusteeId: $t) ${selection}
    }`,
    { c: charity.id, t: id },
  );
  const [{ node }] = (await edit.readCharity(charity.id)).trustees.edges;
  const charities = { totalCount: 1 };
  expect([fresh, sitting, refused, removed]).toEqual([
    { charity: { version: 2 }, trustee: { id: node.id, name: 'Ada Example', charities } },
    { charity: { version: 3 }, trustee: { id, name: 'Ada Renamed', charities } },
    { charity: null, trustee: null },
    { charity: { version: 4 }, trustee: null },
  ]);
});

describe("a board shows its trustees' own names, in order", () => {
  const namesOn = async ({ id }: any) => {
    const board = 'query ($id: ID) { charity(id: $id) { trustees { nodes { name } } } }';
    return (await api.query(board, { id })).charity.trustees.nodes.map(({ name }: any) => name);
  };
  const keyOf = (id: string) => parseInt(id.slice(4), 36);
  const addBoard = () => edit.addCharity({ trustees: [{ name: 'Bea' }, { name: 'Cy' }] });
  const seat = (charity: any, trustee: string) =>
    `insert into trusteeship (charity_id, trustee_id) values (${keyOf(charity.id)}, ${keyOf(trustee)})`;
  const rename = (trustee: string) =>
    `update trustee set name = 'Zoë' where id = ${keyOf(trustee)}`;

  test.each(['origin', 'replica'])("after an operator's SQL, in the role %s", async (role) => {
    const [board, { id }, other] = [await addBoard(), await addTrustee(), await addTrustee()];
    const admin = new URL(process.env.TEST_DATABASE_URL!);
    admin.pathname = new URL(api.database.url).pathname;
    const write = (sql: string) =>
      query(admin.href, `set session_replication_role = ${role}; ${sql}`);
    await write(seat(board, id));
    expect(await namesOn(board)).toEqual(['Ada Example', 'Bea', 'Cy']);
    await write(rename(id));
    expect(await namesOn(board)).toEqual(['Bea', 'Cy', 'Zoë']);
    await write(`update trusteeship set trustee_id = ${keyOf(other.id)}
      where (charity_id, trustee_id) = (${keyOf(board.id)}, ${keyOf(id)})`);
    expect(await namesOn(board)).toEqual(['Ada Example', 'Bea', 'Cy']);
  });

  test.each(['seating', 'renaming'])('when the two overlap, %s first', async (first) => {
    const [board, { id }] = [await addBoard(), await addTrustee()];
    const writes = [seat(board, id), rename(id)];
    if (first === 'renaming') writes.reverse();
    const open = new pg.Client(api.database.url);
    await open.connect();
    await open.query(`begin isolation level read committed; ${writes[0]}`);
    const second = edit.sql(writes[1]);
    await edit.untilWaiting(1);
    await open.query('commit').finally(() => open.end());
    await second;
    expect(await namesOn(board)).toEqual(['Bea', 'Cy', 'Zoë']);
  });

  test('with the longest name and role, in the widest characters', async () => {
    const { below } = seeded(3);
    const widest = () =>
      String.fromCodePoint(...Array.from({ length: 255 }, () => 0x20000 + below(0xa000)));
    const name = widest();
    const board = await edit.addCharity({ trustees: [{ name, role: widest() }] });
    expect(await namesOn(board)).toEqual([name]);
  });
});
