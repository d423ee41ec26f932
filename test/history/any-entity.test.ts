import {
  BigIntType,
  Collection,
  Embeddable,
  Embedded,
  Entity,
  ManyToMany,
  ManyToOne,
  PrimaryKey,
  Property,
} from '@mikro-orm/core';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import {
  adminsOnly,
  Charity,
  historyField,
  NodeType,
  Recorded,
  StoredField,
  type Context,
} from '../../src/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { draft } from '../support/drafting.js';
import { allChanges, CHANGE, fieldsOf } from '../support/history.js';

@ObjectType()
@Embeddable()
class Place {
  @Field(() => String, { name: 'town' })
  @Property({ type: 'text' })
  townName!: string;

  @Property({ type: 'text', nullable: true })
  code?: string;
}

@NodeType('top', 'Has a text key.')
@Entity()
class Topic {
  @PrimaryKey({ type: 'text' })
  slug!: string;

  @StoredField(() => String, 'Its label.')
  @Property({ type: 'text' })
  label!: string;

  @ManyToMany({ entity: () => Shelf, mappedBy: 'topics' })
  shelves = new Collection<Shelf>(this);
}

@NodeType('she', 'Has a uuid key, and a schema of its own.')
@Entity({ schema: 'lib' })
@Recorded({ withholds: ['sponsors'] })
class Shelf {
  @PrimaryKey({ type: 'uuid' })
  uuid!: string;

  @Field(() => Place, { nullable: true })
  @Embedded({ entity: () => Place, nullable: true })
  place?: Place;

  @Field(() => Place, { nullable: true })
  @Embedded({ entity: () => Place, nullable: true, object: true })
  origin?: Place;

  @Field(() => [Topic], { name: 'subjects' })
  @ManyToMany({ entity: () => Topic, inversedBy: 'shelves', fixedOrder: true })
  topics = new Collection<Topic>(this);

  @ManyToMany({ entity: () => Charity })
  sponsors = new Collection<Charity>(this);
}

@NodeType('vlm', 'Has a bigint key.')
@Entity()
@Recorded({ under: { shelf: 'volumes' }, shows: { topic: ['label'] } })
class Volume {
  @PrimaryKey({ type: new BigIntType('string') })
  serial!: string;

  @ManyToOne({ entity: () => Shelf })
  shelf!: any;

  @ManyToOne({ entity: () => Topic })
  topic!: any;
}

@NodeType('lon', 'Has a bigint key, and a history of its own.')
@Entity()
class Loan {
  @PrimaryKey({ type: new BigIntType('string') })
  id!: string;

  @StoredField(() => String, 'A note.')
  @Property({ type: 'text' })
  note!: string;
}

@Resolver()
class Writer {
  @Mutation(() => Boolean)
  async write(@Arg('sql', () => String) sql: string, @Ctx() { em }: Context) {
    await em.transactional((inner) => inner.execute(sql));
    return true;
  }
}

let api: TestApi;
beforeAll(async () => {
  const library = {
    name: 'library',
    entities: [Shelf, Topic, Volume, Loan],
    resolvers: [Writer, ...[Shelf, Topic, Loan].map((each) => historyField(each, adminsOnly))],
  };
  const { migration } = await draft('library', [library]);
  api = await startApi({ sample: true, features: [{ ...library, migrations: [migration] }] });
});
afterAll(() => api.stop());

const write = (sql: string) => api.mutate('mutation ($sql: String!) { write(sql: $sql) }', { sql });
const uuid = (n: number) => `00000000-0000-4000-8000-00000000000${n}`;

/** Each entry's fields, oldest first. The record's own field and `changes` must agree. */
async function historyOf(id: string) {
  const history = `{ history { nodes { ${CHANGE} } } }`;
  const { node } = await api.mutate(
    `query ($id: ID!) { node(id: $id) { ... on Shelf ${history} ... on Topic ${history} ... on Loan ${history} } }`,
    { id },
  );
  const entries = await allChanges(api, { recordId: id });
  expect(node.history.nodes.reverse()).toEqual(entries);
  return entries.map(fieldsOf);
}

test('a record of any key has its own history', async () => {
  await write(`insert into loan values (9007199254740992, 'a'), (9007199254740993, 'b'), (-37, 'c');
    insert into topic values ('12 é', 'Twelve')`);
  await write("update loan set note = upper(note); update topic set label = 'XII'");
  const changed = (name: string, from: string, to: string) => [
    [[name, null, from]],
    [[name, from, to]],
  ];
  expect(await historyOf('lon_2gosa7pa2gw')).toEqual(changed('note', 'a', 'A'));
  expect(await historyOf('lon_2gosa7pa2gx')).toEqual(changed('note', 'b', 'B'));
  expect(await historyOf('lon_-11')).toEqual(changed('note', 'c', 'C'));
  expect(await historyOf('top_12 é')).toEqual(changed('label', 'Twelve', 'XII'));
});

test('an embedded object is recorded part by part, without those that have no field', async () => {
  await write(`insert into lib.shelf (uuid, place_town_name, place_code, origin)
    values ('${uuid(1)}', 'Ayr', 'secret', '{"town_name": "Wick", "code": "secret"}')`);
  await write(`update lib.shelf set place_code = 'secret-2', origin = '{"town_name": "Oban"}'`);
  expect(await historyOf(`she_${uuid(1)}`)).toEqual([
    [
      ['place.town', null, 'Ayr'],
      ['origin.town', null, 'Wick'],
    ],
    [['origin.town', 'Wick', 'Oban']],
  ]);
});

test("a many-to-many, and rows under a record, stand in that record's history", async () => {
  const shelf = { id: `she_${uuid(2)}` };
  await api.database.pool.query(
    `insert into lib.shelf (uuid) values ('${uuid(2)}'); insert into topic values ('maps', 'Maps')`,
  );
  await write(`insert into lib.shelf_topics (shelf_uuid, topic_slug) values ('${uuid(2)}', 'maps');
    insert into lib.shelf_sponsors values ('${uuid(2)}', 1);
    insert into volume (serial, shelf_uuid, topic_slug) values (9007199254740993, '${uuid(2)}', 'maps')`);
  await write(
    "delete from lib.shelf_topics; update topic set label = 'Charts' where slug = 'maps'",
  );

  const volume = (label: string) => ({ id: 'vlm_2gosa7pa2gx', label });
  expect(await historyOf(shelf.id)).toEqual([
    [
      ['subjects', null, { id: 'top_maps' }],
      ['sponsors', null, null],
      ['volumes', null, volume('Maps')],
    ],
    [
      ['subjects', { id: 'top_maps' }, null],
      ['volumes', volume('Maps'), volume('Charts')],
    ],
  ]);
  expect(await historyOf('top_maps')).toEqual([
    [['shelves', null, shelf]],
    [
      ['shelves', shelf, null],
      ['label', 'Maps', 'Charts'],
    ],
  ]);
  expect(await allChanges(api, { recordId: 'chr_1' })).toEqual([]);
});
