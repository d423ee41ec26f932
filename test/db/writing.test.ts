import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import { Migration } from '@mikro-orm/migrations';
import { from as copyFrom } from 'pg-copy-streams';
import { Ctx, Mutation, Resolver } from 'type-graphql';
import * as product from '../../src/index.js';
import type { Context, Edit } from '../../src/index.js';
import { createTestGraph } from '../../src/testing/index.js';

const { defineFeature, DeletePayload, lockRows, transact, transactionClient } = product;

@Entity()
class Ticket {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text', nullable: true })
  holder?: string | null;

  @Property({ type: 'integer', nullable: true })
  seat?: number;

  @Property({ type: 'boolean', default: false })
  isUsed = false;

  @Property({ type: 'datetime', nullable: true })
  soldAt?: Date;
}

class CreateTickets extends Migration {
  up() {
    this.addSql(`
      create table ticket (id serial primary key, holder text, seat int,
        is_used boolean not null default false, sold_at timestamptz);
      insert into ticket (id) select generate_series(1, 5)`);
  }
}

let work: (edit: Edit, context: Context) => unknown;

@Resolver()
class Tickets {
  @Mutation(() => DeletePayload, { nullable: true })
  doWork(@Ctx() context: Context) {
    return transact(context, async (edit) => (await work(edit, context), {}));
  }
}

let graph: Awaited<ReturnType<typeof createTestGraph>>;
beforeAll(async () => {
  const parts = { entities: [Ticket], migrations: [CreateTickets], resolvers: [Tickets] };
  const features = [defineFeature({ name: 'tickets', ...parts })];
  graph = await createTestGraph({ features, settings: { LOG_LEVEL: 'silent' } });
});
afterAll(() => graph.close());

async function asAdmin(query: string, variables?: Record<string, unknown>): Promise<any> {
  const { data, errors } = await graph.execute(query, { variables, viewer: 'admin' });
  if (errors) throw new Error(errors[0].extensions.code as string);
  return data;
}
async function run<T>(given: (edit: Edit) => T): Promise<Awaited<T>> {
  let result;
  work = async (edit) => (result = await given(edit));
  await asAdmin('mutation { doWork { deletedId } }');
  return result;
}
const sql = (text: string) => run(({ em }) => em.execute(text));
const change = (id: number, changes: Partial<Ticket>) =>
  run(async ({ em }) => Object.assign((await lockRows(em, Ticket, [id], 'edit')).get(id), changes));

test('a statement that is repeated takes each call its own values', async () => {
  const soldAt = (day: number) => new Date(Date.UTC(2026, 5, day, 23, 30));
  // The first has a seat that equals its key, so neither can be told from the other.
  const sales = [
    { id: 1, holder: 'Ann', seat: 1, isUsed: true, soldAt: soldAt(1) },
    { id: 2, holder: 'Bo', seat: 7, isUsed: true, soldAt: soldAt(2) },
    { id: 3, holder: "O'Hara ? $1", seat: 2, isUsed: true, soldAt: soldAt(3) },
    { id: 4, holder: '', seat: 4, isUsed: true, soldAt: soldAt(4) },
  ];
  const sent = await graph.statementsOf(async () => {
    for (const { id, ...sale } of sales) await change(id, sale);
  });
  expect(sent.at(-1)).toMatch(/^update "ticket" .* where "id" = \$4$/);
  await change(2, { holder: null });
  await change(4, { isUsed: false });
  expect(await run(({ em }) => em.find(Ticket, [1, 2, 3, 4], { orderBy: { id: 'asc' } }))).toEqual([
    sales[0],
    { ...sales[1], holder: null },
    sales[2],
    { ...sales[3], isUsed: false },
  ]);
});

test('a mutation outlives a change to its table', async () => {
  for (const seat of [11, 12, 13]) await change(5, { seat });
  await sql('alter table ticket add column note text');
  await change(5, { seat: 14 });
  expect(await sql('select seat from ticket where id = 5')).toEqual([{ seat: 14 }]);
});

test("COPY may be a transaction's first statement, and is rolled back with it", async () => {
  const copy = async ({ em }: Edit, id: number) => {
    const client = await transactionClient(em);
    await pipeline(
      Readable.from([`${id}\n`]),
      client.query(copyFrom('copy ticket (id) from stdin')),
    );
  };
  await run((edit) => copy(edit, 20));
  await run(async (edit) => (await copy(edit, 21), edit.problems.add('INVALID', [], 'No.')));
  expect(await sql('select id from ticket where id >= 20')).toEqual([{ id: 20 }]);
});

test("the global entity manager is the transaction's, inside one", async () => {
  work = async ({ problems }, { database }) => {
    await database.orm.em.insert(Ticket, { id: 30 });
    problems.add('INVALID', [], 'No.');
  };
  await asAdmin('mutation { doWork { deletedId } }');
  expect(await sql('select from ticket where id = 30')).toEqual([]);
});

test('a flush from within a flush is refused, and does not hang', async () => {
  const flushing = run(async ({ em }) => {
    em.getEventManager().registerSubscriber({ beforeUpdate: () => em.flush() });
    (await em.findOneOrFail(Ticket, 5)).seat = 99;
  });
  await expect(flushing).rejects.toThrow('INTERNAL_SERVER_ERROR');
  expect(await sql('select from ticket where seat = 99')).toEqual([]);
});

test("a board's update takes as many statements for 60 seats as for 3", async () => {
  const counts = [];
  for (const size of [3, 60]) {
    const trustees = Array.from({ length: size }, (_, place) => ({ name: `Person ${place}` }));
    const { charityCreate } = await asAdmin(
      `mutation ($input: CharityCreateInput!) { charityCreate(input: $input) {
        charity { id version trustees(first: 100) { nodes { id } } } } }`,
      { input: { name: `Board of ${size}`, registration: `${size}`, trustees } },
    );
    const { id, version, trustees: seated } = charityCreate.charity;
    const seats = seated.nodes.slice(1).map((node) => ({ ...node, role: 'Patron' }));
    const sent = await graph.statementsOf(async () => {
      const { charityTrusteesSet } = await asAdmin(
        `mutation ($id: ID!, $version: Int!, $seats: [TrusteeSeatInput!]!) {
          charityTrusteesSet(id: $id, version: $version, trustees: $seats) {
            charity { trustees { totalCount } } } }`,
        { id, version, seats: [...seats, ...trustees] },
      );
      expect(charityTrusteesSet.charity.trustees.totalCount).toBe(size * 2 - 1);
    });
    counts.push(sent.length);
  }
  expect(counts[1]).toBe(counts[0]);
});

test("one document's mutations share a plan only where their payloads ask the same", async () => {
  const create = (name: string, first: number, isNamed: boolean) =>
    asAdmin(
      `mutation ($input: CharityCreateInput!, $first: Int, $isNamed: Boolean!) {
        charityCreate(input: $input) {
          charity { name @include(if: $isNamed) trustees(first: $first) { nodes { name } } } } }`,
      {
        input: { name, registration: '1', trustees: [{ name: 'A' }, { name: 'B' }] },
        first,
        isNamed,
      },
    ).then(({ charityCreate: { charity } }) => [charity.name, charity.trustees.nodes.length]);
  expect(await create('One', 1, true)).toEqual(['One', 1]);
  expect(await create('Two', 2, true)).toEqual(['Two', 2]);
  expect(await create('Three', 2, false)).toEqual([undefined, 2]);
  expect(await create('Four', 1, true)).toEqual(['Four', 1]);
});
