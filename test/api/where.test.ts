import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Entity, ManyToOne, PrimaryKey, Property, RawQueryFragment } from '@mikro-orm/core';
import { Migration } from '@mikro-orm/migrations';
import { Arg, Field, InputType, Int, Query, Resolver } from 'type-graphql';
import {
  aggregateField,
  Charity,
  connectionType,
  defineFeature,
  listingOf,
  listQuery,
  NodeType,
  NotInWhere,
  relationField,
  StoredField,
} from '../../src/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { closeSockets, connect, socketUrl } from '../support/watching.js';

@NodeType('vol', 'A helper.')
@Entity()
class Volunteer {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @StoredField(() => String, 'Tested.')
  @Property({ type: 'text' })
  name!: string;

  @NotInWhere()
  @StoredField(() => String, 'Shown, but not tested.')
  @Property({ type: 'text' })
  phone!: string;

  @ManyToOne({ entity: () => Charity })
  charity!: any;
}

// Names that a feature could take before any were derived.
@InputType()
class TextTest {
  @Field(() => String)
  own!: string;
}

@InputType()
class VolunteerWhere {
  @Field(() => TextTest)
  text!: TextTest;
}

@Resolver()
class OwnResolver {
  @Query(() => String)
  echo(@Arg('where', () => VolunteerWhere) where: VolunteerWhere) {
    return where.text.own;
  }
}

class Migration20300101000000_volunteers extends Migration {
  override up() {
    this
      .addSql(`create table volunteer (id serial primary key, name text not null, phone text not null,
      charity_id int not null references charity)`);
  }
}

const orders = {
  ID: { key: ({ column }: any) => column('id'), type: 'bigint', direction: 'asc' },
} as const;
const connection = connectionType('Volunteer', 'volunteers', Volunteer);
const list = { description: 'Helpers.', listing: listingOf(Volunteer, { orders }), connection };
const ofCharity = { ...list, on: Charity, relation: { edge: Volunteer, parent: 'charity' } };
const feature = defineFeature({
  name: 'volunteers',
  entities: [Volunteer],
  migrations: [Migration20300101000000_volunteers],
  resolvers: [
    OwnResolver,
    listQuery({ ...list, name: 'volunteers' }),
    listQuery({ ...list, name: 'rota', listing: listingOf(Volunteer, { orders, where: false }) }),
    relationField({ ...ofCharity, name: 'volunteers' }),
    relationField({ ...ofCharity, name: 'helpers', where: false }),
    aggregateField({
      on: connection,
      name: 'keptCount',
      description: 'Not worked out from the matches.',
      type: () => Int,
      sql: () => 'select 2',
    }),
  ],
});

let api: TestApi;
const sql = (text: string) => api.database.pool.query(text);
beforeAll(async () => {
  api = await startApi({ sample: true, features: [feature], env: { RESULT_CACHE_MB: '8' } });
  await sql(
    "insert into volunteer (name, phone, charity_id) values ('Ann', '1', 1), ('Bo', '2', 2)",
  );
});
afterAll(() => {
  closeSockets();
  return api.stop();
});

const COUNTED = 'query ($where: CharityWhere) { charities(where: $where) { totalCount } }';
const literal = (value: object) => JSON.stringify(value).replace(/"(\w+)":/g, '$1:');
const countOf = async (where: object) => (await api.query(COUNTED, { where })).charities.totalCount;
const workOf = async (text: string) =>
  (await api.send(text, {}, { 'x-explain': 'true' })).extensions.cost.work;

describe('a refusal names the part to blame', () => {
  const nested = (depth: number, wrap: (inner: object) => object): object =>
    depth === 0 ? { name: { contains: 'a' } } : wrap(nested(depth - 1, wrap));
  const gifts = { donations: { some: { amount: { gt: '1' }, refunded: { gt: '1' } } } };
  const ids = (length: number) => Array.from({ length }, () => 'chr_1');

  test.each([
    ['a null operand', { name: { eq: null } }, undefined, /^where\.name\.eq$/],
    [
      'a null test',
      { or: [{}, { trustees: { some: null } }] },
      undefined,
      /^where\.or\.1\.trustees\.some$/,
    ],
    [
      'a null count',
      { trustees: { count: { lt: null } } },
      undefined,
      /^where\.trustees\.count\.lt$/,
    ],
    ['the wrong id', { parent: { id: { in: ['evt_1'] } } }, undefined, /^where\.parent\.id\.in$/],
    ['a long list', { id: { in: ids(1001) } }, undefined, /^where\.id\.in$/],
    ['a long search', { search: 'a'.repeat(256) }, undefined, /^where\.search$/],
    ['too deep', nested(10, (not) => ({ not })), 'MAX_WHERE_DEPTH', /^where(\.not){10}$/],
    [
      'too large',
      { or: ids(61).map((eq) => ({ id: { eq } })) },
      'MAX_WHERE_TESTS',
      /^where\.or\.60\.id\.eq$/,
    ],
    [
      'too dear',
      { isActive: { eq: true }, or: [gifts, gifts, gifts, gifts] },
      'MAX_WORK',
      /^where\.or\.0\.donations\.some\.amount\.gt$/,
    ],
  ])('for %s, written or in a variable', async (_name, where, limit, argument) => {
    const written = `{ charities(where: ${literal(where)}) { totalCount } }`;
    for (const { errors } of [await api.send(written), await api.send(COUNTED, { where })]) {
      expect(errors).toHaveLength(1);
      expect(errors[0].extensions).toMatchObject({
        ...(limit ? { code: 'LIMIT_EXCEEDED', limit } : { code: 'BAD_USER_INPUT' }),
        argument: expect.stringMatching(argument),
      });
    }
  });
});

test('a variable that is not sent leaves its test out, and a null one is refused', async () => {
  const text = `query ($name: String, $board: TrusteeWhere) {
    charities(where: { acronym: { eq: $name }, trustees: { none: $board } }) { totalCount }
  }`;
  expect((await api.query(text)).charities.totalCount).toBe(11);
  expect((await api.query(text, { name: 'cruk' })).charities.totalCount).toBe(1);
  expect((await api.send(text, { name: null })).errors[0].extensions.argument).toBe(
    'where.acronym.eq',
  );
});

test('a search has every word, and forgives nothing', async () => {
  const searches = [
    'RESEARCH',
    'the cancer resea',
    'research (kidney)',
    'cancr research',
    ' ',
    "'\\ & !",
  ];
  const counts = await Promise.all(searches.map((search) => countOf({ search })));
  expect(counts).toEqual([3, 2, 1, 0, 11, 0]);
  for (const [place, search] of searches.entries()) {
    expect(await countOf({ not: { search } })).toBe(11 - counts[place]);
  }
});

describe('the price', () => {
  test("is far higher for a charity's donations than for its board", async () => {
    const under = (text: string) => workOf(`{ charity(id: "chr_1") { ${text} { nodes { id } } } }`);
    const board = await under('trustees(where: { kind: { eq: PERSON } })');
    expect(await under('donations(where: { refunded: { gt: 0 } })')).toBeGreaterThan(100 * board);
  });

  test.each([
    'causes: { hasAll: [HEALTH, EDUCATION] }, not: { causes: { hasAny: [RELIGION] } }',
    'trustees: { count: { lt: 3 } }, areas: { some: { name: { eq: "Fife" } } }, search: "trust"',
    'events: { some: { startDate: { lte: "2022-01-31" }, endDate: { gte: "2022-01-01" } } }',
    'trustees: { some: { charities: { some: { id: { eq: "chr_1" } } } } }',
    'trustees: { some: { name: { contains: "smith" } } }, latestIncome: { gte: 100 }',
    'events: { count: { gte: 2 } }',
    'financialYears: { some: { income: { gt: 1000000 } } }',
  ])('allows a late page, with every facet, of %s', async (where) => {
    const { errors } =
      await api.send(`{ charities(where: { ${where} }, orderBy: RAISED_DESC, offset: 780) {
      nodes { name trustees { totalCount } } pageInfo { hasPreviousPage } totalCount totalIncome
      facets { causes { count } audiences { count } regulators { count } incomeBands { count } }
    } }`);
    expect(errors).toBeUndefined();
  });

  test('comes in the plan, with which tests have an index', async () => {
    const where = {
      latestIncome: { gt: '5' },
      website: { eq: 'a' },
      events: { some: { startDate: { gte: '2022-01-01' } } },
    };
    const { plan } = await api.explain(COUNTED, { where });
    const { tests } = plan.steps[0].where;
    expect(Object.fromEntries(tests.map(({ path, hasIndex }: any) => [path, hasIndex]))).toEqual({
      'where.latestIncome.gt': true,
      'where.website.eq': false,
      'where.events.some': true,
      'where.events.some.startDate.gte': true,
    });
    expect([plan.statements, tests.every(({ work }: any) => work > 0)]).toEqual([1, true]);
  });
});

test('a shape that recurs gives the answer for its own values, before it is prepared and after', async () => {
  const text = 'query ($id: ID) { charities(where: { id: { eq: $id } }) { nodes { id } } }';
  for (let sent = 0; sent < 30; sent++) {
    const id = `chr_${(sent % 9) + 1}`;
    expect((await api.explain(text, { id })).data.charities.nodes).toEqual([{ id }]);
  }
});

test('the cache and a subscription follow a column that is read only through a relation', async () => {
  const where = { volunteers: { some: { name: { eq: 'Cy' } } } };
  const watch = (await connect(socketUrl(api.origin)))
    .watch(`subscription { eventChanged(id: "evt_1") {
    charities(where: { events: { some: { organiser: { name: { eq: "Renamed" } } } } }, first: 1) { nodes { __typename } }
  } }`);
  await watch.sees({ charities: { nodes: [] } });
  expect([await countOf(where), await countOf(where)]).toEqual([0, 0]);

  await sql("update volunteer set name = 'Cy' where id = 1");
  expect(await countOf(where)).toBe(1);
  await sql(
    "update organiser set name = 'Renamed' where id = (select organiser_id from event where id = 1)",
  );
  await watch.sees({ charities: { nodes: [{ __typename: 'Charity' }] } });
});

describe('a feature', () => {
  const fieldsOf = (name: string) => (api.schema.getType(name) as any).getFields();
  const argumentsOf = (type: string, field: string) =>
    fieldsOf(type)[field].args.map(({ name }: any) => name);

  test('keeps the names that it owns, and gets a where under others', async () => {
    expect(
      await api.query(
        '{ echo(where: { text: { own: "mine" } }) volunteers(where: { name: { startsWith: "b" } }) { nodes { name } } }',
      ),
    ).toEqual({ echo: 'mine', volunteers: { nodes: [{ name: 'Bo' }] } });
  });

  test('can leave out a field, a relation or a list', () => {
    expect(Object.keys(fieldsOf('VolunteerWhere_'))).toEqual(['and', 'or', 'not', 'id', 'name']);
    expect(['volunteers', 'helpers'].filter((name) => name in fieldsOf('CharityWhere'))).toEqual([
      'volunteers',
    ]);
    expect(argumentsOf('Charity', 'helpers')).not.toContain('where');
    expect(argumentsOf('Query', 'rota')).not.toContain('where');
  });

  test('has an aggregate refused that cannot obey a where, and MikroORM keeps no SQL of it', async () => {
    const { errors } = await api.send(
      '{ charities { nodes { volunteers(where: { name: { eq: "Bo" } }) { keptCount } } } }',
    );
    expect(errors[0].extensions).toMatchObject({ code: 'BAD_USER_INPUT', argument: 'where' });
    expect(RawQueryFragment.checkCacheSize()).toBe(0);
  });
});
