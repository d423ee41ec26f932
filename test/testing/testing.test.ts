import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Migration } from '@mikro-orm/migrations';
import { Ctx, Int, Query, Resolver } from 'type-graphql';
import { defineFeature, type Context } from '../../src/feature.js';
import { createTestDatabase, createTestGraph, type TestGraph } from '../../src/testing/index.js';
import { query } from '../support/database.js';

class MakeTally extends Migration {
  override up() {
    this.addSql('create table tally as select 7 as total');
  }
}

@Resolver()
class TallyQuery {
  @Query(() => Int)
  async tally(@Ctx() { em }: Context) {
    return (await em.execute('select total from tally'))[0].total;
  }
}

const tally = defineFeature({ name: 'tally', resolvers: [TallyQuery], migrations: [MakeTally] });

const UPDATE = `mutation ($id: ID!, $text: String) {
  charityUpdate(id: $id, input: { missionStatement: $text }) { userErrors { code } }
}`;

let graph: TestGraph;
let own: string;
let other: string;

beforeAll(async () => {
  graph = await createTestGraph({ features: [tally], sample: true });
  const { data } = await graph.execute<any>('{ charities(first: 2) { nodes { id } } }');
  [own, other] = data.charities.nodes.map(({ id }: any) => id);
});
afterAll(() => graph.close());

test('each database is new, and has been through its own features’ migrations', async () => {
  await query(graph.url, 'insert into tally values (8)');
  const [same, plain] = await Promise.all([
    createTestDatabase({ features: [tally] }),
    createTestDatabase(),
  ]);
  expect(await query(same.url, 'select total from tally')).toEqual([{ total: 7 }]);
  expect(await query(same.url, 'select from charity')).toEqual([]);
  await expect(query(plain.url, 'select from tally')).rejects.toThrow('does not exist');
  await Promise.all([same.drop(), plain.drop()]);
  await expect(query(same.url, 'select')).rejects.toThrow('does not exist');
});

test('a migration that fails leaves no template to be taken for a finished one', async () => {
  class Fail extends Migration {
    override up() {
      this.addSql('select 1 / 0');
    }
  }
  const features = [defineFeature({ name: 'failing', migrations: [Fail] })];
  await expect(createTestDatabase({ features })).rejects.toThrow('division by zero');
  await expect(createTestDatabase({ features })).rejects.toThrow('division by zero');
});

test('a viewer of any kind needs no token', async () => {
  const outcome = async (viewer: any, id = own) => {
    const { data, errors } = await graph.execute<any>(UPDATE, { variables: { id }, viewer });
    return errors?.[0].extensions?.code ?? data.charityUpdate.userErrors[0]?.code ?? 'saved';
  };
  expect(await outcome(undefined)).toBe('UNAUTHENTICATED');
  expect(await outcome('anonymous')).toBe('UNAUTHENTICATED');
  expect(await outcome({})).toBe('FORBIDDEN');
  expect(await outcome({ charities: [own] })).toBe('saved');
  expect(await outcome({ charities: [own] }, other)).toBe('FORBIDDEN');
  expect(await outcome('admin')).toBe('saved');
  expect(await outcome({ isAdmin: true })).toBe('saved');
  await expect(outcome({ organisers: [own] })).rejects.toThrow('is the id of a Charity');
  await expect(outcome('editor')).rejects.toThrow('A viewer is');

  const { data } = await graph.execute('{ viewer { name canEdit } }', { viewer: { name: 'Pat' } });
  expect(data).toEqual({ viewer: { name: 'Pat', canEdit: false } });
});

test('the statements of the engine, of resolvers and of mutations are all seen', async () => {
  const read = () => graph.execute('{ charities { nodes { name } } }');
  expect(await graph.statementsOf(read)).toHaveLength(1);
  expect(await graph.statementsOf(read)).toHaveLength(1);
  expect(await graph.statementsOf(() => graph.execute('{ tally }'))).toEqual([
    'select total from tally',
  ]);
  const written = await graph.statementsOf(() =>
    graph.execute(UPDATE, { variables: { id: own, text: 'Fictional.' }, viewer: 'admin' }),
  );
  expect(written).toContainEqual(expect.stringMatching(/^update "charity"/));
  expect(written).not.toContainEqual(expect.stringMatching(/^(begin|commit)/i));
});
