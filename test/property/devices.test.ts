import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { wrap } from '@mikro-orm/core';
import Fastify from 'fastify';
import { toNodeId } from '../../src/authoring.js';
import { createTestGraph, type TestGraph } from '../../src/testing/index.js';
import { eventually } from '../support/eventually.js';
import { seeded, seedsOf, type Seeded } from '../support/seeded.js';
import { closeSockets, connect, socketUrl } from '../support/watching.js';
import { ENTITIES, Funder, Grant, grants, ORDERS } from './grants-feature.js';
import { whereModel } from './where-model.js';

const SEEDS = seedsOf(40);
const LARGE = 9007199254740991n;
const funderKey = (n: number) => `00000000-0000-4000-8000-00000000000${n}`;
const grantId = (n: number) => toNodeId(Grant, String(LARGE + BigInt(n)));

let graph: TestGraph;
beforeAll(async () => {
  graph = await createTestGraph({
    features: [grants],
    settings: { RESULT_CACHE_MB: 8, MAX_NODES: 1e9, MAX_WORK: 1e9, RATE_LIMIT: 0 },
    context: (request) => ({ filterParams: { tenant: { id: Number(request?.headers.tenant) } } }),
  });
  await graph.orm.em.fork().execute(`
    insert into lib.funder select ('${funderKey(0).slice(0, -1)}' || n)::uuid, n % 2, 'Funder ' || n % 3,
      case when n > 1 then 'Town ' || n end, case when n > 2 then n * 1250 end,
      case when n % 3 = 0 then jsonb_build_object('town', 'Annex', 'rent', n * 50) end
      from generate_series(0, 5) n;
    insert into award select ${LARGE} + n, n % 5 = 0, 'Grant ' || lpad(n::text, 2, '0'), 1250 + n, 'go ' || n,
      ${LARGE} * 3 + n, timestamptz '2020-06-01Z' + n * interval '100 days',
      ('${funderKey(0).slice(0, -1)}' || n % 6)::uuid, case when n > 4 then ${LARGE} + n - 1 - n % 4 end
      from generate_series(1, 24) n;
    insert into theme values ('a|b'), ('é%7C'), ('c''d'), ('unused');
    insert into award_themes select serial, code from award, theme
      where code <> 'unused' and (serial + ascii(code)) % 3 > 0;
    insert into report select n, 'Report ' || n, n % 4, ${LARGE} + n from generate_series(1, 24) n where n % 3 > 0`);
});
afterAll(() => graph.close());

const ask = (text: string, tenant: number, options = {}): Promise<any> =>
  graph.execute(text, { context: { filterParams: { tenant: { id: tenant } } }, ...options });

/** The records that `em.find` gives a tenant, from a new entity manager each time. */
function find(type: string, tenant: number, where = {}, orderBy: any = {}): Promise<any[]> {
  const em = graph.orm.em.fork();
  em.setFilterParams('tenant', { id: tenant });
  // A report's grant is only seen along with its funder once the grant is loaded.
  const populate: any = type === 'Report' ? ['grant'] : [];
  return em.find(ENTITIES[type], where, { orderBy, populate, strategy: 'joined' });
}

const keyOf = (record: any) => wrap(record, true).getPrimaryKey();
const keyName = (type: string) => graph.orm.getMetadata().get(type).primaryKeys[0];
const office = (at: any) => (at ? { town: at.town ?? null, rent: at.rent ?? null } : null);

/** For each type's fields, the value that follows from the entity. */
const LEAVES: Record<string, Record<string, (entity: any, tenant: number) => unknown>> = {
  Funder: {
    name: (it) => it.name,
    'office { town rent }': (it) => office(it.office),
    'annex { town rent }': (it) => office(it.annex),
    rent: (it) => it.office?.rent ?? null,
    grantCount: async (it, tenant) => (await find('Grant', tenant, { funder: it.id })).length,
  },
  Grant: {
    serial: (it) => it.serial,
    title: (it) => it.title,
    amount: (it) => it.amount,
    motto: (it) => it.motto,
    reach: (it) => String(it.reach),
    summary: (it) => `${it.amount} in ${it.madeAt.getUTCFullYear()}`,
    doubled: (it) => it.amount * 2,
    themeCount: async (it, tenant) => (await find('Theme', tenant, { grants: it.serial })).length,
    funderName: async (it, tenant) => (await find('Funder', tenant, it.funder.id))[0].name,
  },
  Theme: { code: (it) => it.code },
  Report: { text: (it) => it.text, label: (it) => it.label },
};

/** For each relation: its type, the property that leads back, and a collection's own order. */
const RELATIONS: Record<string, Record<string, [string, string?, object?]>> = {
  Funder: { grants: ['Grant', 'funder', { title: 'desc' }] },
  Grant: {
    funder: ['Funder'],
    follows: ['Grant'],
    report: ['Report', 'grant'],
    themes: ['Theme', 'grants', { code: 'asc' }],
  },
  Theme: { grants: ['Grant', 'themes', { serial: 'asc' }] },
  Report: { grant: ['Grant'] },
};

/** A selection, and how to answer it from entities. */
type Part = { text: string; answer: (entity: any, tenant: number) => Promise<unknown> };

function objectOf(parts: Part[]): Part {
  const entry = async (part: Part, entity: any, tenant: number) => [
    /\w+/.exec(part.text)![0],
    await part.answer(entity, tenant),
  ];
  return {
    text: `{ ${parts.map(({ text }) => text).join(' ')} }`,
    answer: async (entity, tenant) =>
      entity
        ? Object.fromEntries(await Promise.all(parts.map((part) => entry(part, entity, tenant))))
        : null,
  };
}

const eachOf = (part: Part, entities: any[], tenant: number) =>
  Promise.all(entities.map((entity) => part.answer(entity, tenant)));

function record(random: Seeded, type: string, depth: number): Part {
  const id = (entity: any) => toNodeId(ENTITIES[type], keyOf(entity) as string);
  const leaves = random.some(Object.entries({ id, ...LEAVES[type] }), 1 + random.below(3));
  const relations = depth > 0 ? random.some(Object.entries(RELATIONS[type]), random.below(3)) : [];
  return objectOf([
    ...leaves.map(([text, value]) => ({ text, answer: async (it, tenant) => value(it, tenant) })),
    ...relations.map(([name, [target, back, order]]): Part => {
      const where = (it: any) => (back ? { [back]: keyOf(it) } : it[name] ? [keyOf(it[name])] : []);
      if (order && random.chance(0.5)) return page(random, `${name}Page`, target, depth - 1, where);
      const below = record(random, target, depth - 1);
      return {
        text: `${name} ${below.text}`,
        async answer(it, tenant) {
          const found = await find(target, tenant, where(it), order);
          return order ? eachOf(below, found, tenant) : below.answer(found[0], tenant);
        },
      };
    }),
  ]);
}

function page(random: Seeded, name: string, type: string, depth: number, where: any): Part {
  const [below, size, direction] = [
    record(random, type, depth),
    1 + random.below(3),
    random.pick(['ASC', 'DESC']),
  ];
  const isGrant = type === 'Grant';
  const least = isGrant && random.chance(0.3) ? 12.6 : undefined;
  const args = `first: ${size}, orderBy: OWN_${direction} ${least ? `filter: { least: ${least} }` : ''}`;
  return {
    text: `${name}(${args}) { totalCount ${isGrant ? 'pence' : ''} nodes ${below.text} }`,
    async answer(parent, tenant) {
      const matching = { ...where(parent), ...(least && { amount: { $gte: least } }) };
      const all = await find(type, tenant, matching, {
        [ORDERS[type]]: direction,
        [keyName(type)]: direction,
      });
      return {
        totalCount: all.length,
        ...(isGrant && {
          pence: all.reduce((sum, { amount }) => sum + Math.round(amount * 100), 0),
        }),
        nodes: await eachOf(below, all.slice(0, size), tenant),
      };
    },
  };
}

async function root(random: Seeded, way: number): Promise<Part> {
  const type = random.pick(Object.keys(ENTITIES));
  if (way === 0) return page(random, `all${type}s`, type, 2, () => ({}));
  const below = record(random, type, 2);
  if (way === 1 && type !== 'Theme') {
    const order = { [keyName(type)]: 'asc' };
    return {
      text: `found${type}s ${below.text}`,
      answer: async (_root, tenant) => eachOf(below, await find(type, tenant, {}, order), tenant),
    };
  }
  const key = keyOf(
    random.pick(await graph.orm.em.fork().find(ENTITIES[type], {}, { filters: false })),
  );
  const id = JSON.stringify(toNodeId(ENTITIES[type], key as string));
  return {
    text:
      way === 2
        ? `one${type}(id: ${id}) ${below.text}`
        : `node(id: ${id}) { ... on ${type} ${below.text} }`,
    answer: async (_root, tenant) => below.answer((await find(type, tenant, [key]))[0], tenant),
  };
}

test.each(SEEDS)('random selection %i gives what em.find does', async (seed) => {
  const { text, answer } = objectOf([await root(seeded(seed), seed % 4)]);
  const expected = [await answer({}, 0), await answer({}, 1)];
  for (const via of ['POPULATE', 'DATALOADER']) {
    // The later rounds come from the cache, where they can; an explained one from graphql-js.
    for (const [tenant, explain] of [[0], [1], [0], [1], [seed % 2, true]] as const) {
      const { data, errors } = await ask(`query @load(via: ${via}) ${text}`, tenant, { explain });
      expect({ text, via, tenant, data, errors }).toEqual({
        text,
        via,
        tenant,
        data: expected[tenant],
      });
    }
  }
});

test('random wheres obey the filters and the custom types, in a list and under em.find', async () => {
  const query = async (text: string, variables?: object) => {
    const { data, errors } = await ask(text, 0, { variables });
    expect({ variables: JSON.stringify(variables), errors }).toEqual({
      variables: JSON.stringify(variables),
    });
    return data;
  };
  const model = await whereModel(graph.schema, query, ['allGrants', 'allFunders']);
  const type = model.whereOf(graph.schema.getQueryType()!.getFields().allGrants);
  const all = (await query('{ allGrants { nodes { id } } }')).allGrants.nodes;
  const text = `query ($where: GrantWhere) { allGrants(where: $where) { nodes { id } } askedGrants(where: $where) { id } }`;
  const odd = { not: { title: { in: ["it's ? \\? $1", '"{,}"'], contains: '?' } } };
  const random = SEEDS.map((seed) => model.randomWhere(seeded(seed), type, 3));
  // A test sees the stored text of a report, and not what its load hook makes of it.
  for (const where of [odd, ...random.filter((each) => !JSON.stringify(each).includes('"text"'))]) {
    const nodes = all.filter(({ id }: any) => model.holds(type, where, model.records.get(id)));
    const about = JSON.stringify(where);
    expect({ about, ...(await query(text, { where })) }).toEqual({
      about,
      allGrants: { nodes },
      askedGrants: nodes,
    });
  }
});

test('values and large keys are exact, and each tenant has its own cached result', async () => {
  const text = `{ oneGrant(id: "${grantId(2)}") { id serial amount motto reach summary } }`;
  const oneGrant = {
    id: 'gra_2gosa7pa2gx',
    serial: '9007199254740993',
    amount: 12.52,
    motto: 'GO 2',
    reach: '27021597764222975',
    summary: '12.52 in 2020',
  };
  const askBoth = async () => {
    const sent = await graph.statementsOf(async () => {
      expect((await ask(text, 0)).data).toEqual({ oneGrant });
      expect((await ask(text, 1)).data).toEqual({ oneGrant: null });
    });
    return sent.filter((sql) => sql.includes('"award"')).length;
  };
  expect(await askBoth()).toBe(2);
  // Any commit on the server ends a filtered table's results, and other test files share it.
  await eventually(async () => {
    await askBoth();
    expect(await askBoth()).toBe(0);
  });
});

test('a filter with no parameters gives an error and no rows, and spoils no other list', async () => {
  const context = { filterParams: {} };
  const { data, errors } = await ask(
    `{ oneFunder(id: "fun_${funderKey(0)}") { name } charities { totalCount } }`,
    0,
    { context },
  );
  expect(data).toEqual({ oneFunder: null, charities: { totalCount: 0 } });
  expect(errors).toHaveLength(1);
});

test.each(['Funder', 'Grant', 'Theme'])('cursors page through each %s once', async (type) => {
  const ids = [];
  for (let after = null, isMore = true; isMore;) {
    const { data } = await ask(
      `{ list: all${type}s(first: 1, after: ${JSON.stringify(after)}) { nodes { id } pageInfo { endCursor hasNextPage } } }`,
      0,
    );
    ids.push(...data.list.nodes);
    ({ endCursor: after, hasNextPage: isMore } = data.list.pageInfo);
  }
  expect(ids).toEqual((await ask(`{ list: all${type}s { nodes { id } } }`, 0)).data.list.nodes);
  expect(ids.length).toBeGreaterThan(2);
});

test.each([
  ['allGrants { nodes { themeCount } }'],
  ['allFunders { nodes { grantCount } }'],
  ['allGrants { nodes { funderName } }'],
  ['allFunders { nodes { grants @load(via: DATALOADER) { themes { code } } } }'],
])('%s takes two statements', async (selection) => {
  const sent = await graph.statementsOf(() => ask(`{ ${selection} }`, 0, { explain: true }));
  expect(sent).toHaveLength(2);
});

test('a plain list is counted in the cost', async () => {
  const { extensions } = await ask('{ allFunders(first: 2) { nodes { grants { title } } } }', 0);
  expect(extensions.cost.possibleNodes).toBe(2 + 2 * 100);
});

test("a mutation finds only its tenant's records, by their exact keys", async () => {
  const text = `mutation { grantRetitle(id: "${grantId(2)}", title: "Grant 02 ") {
    grant { serial title } userErrors { code } } }`;
  expect((await ask(text, 1, { viewer: 'admin' })).data).toEqual({
    grantRetitle: { grant: null, userErrors: [{ code: 'NOT_FOUND' }] },
  });
  expect((await ask(text, 0, { viewer: 'admin' })).data).toEqual({
    grantRetitle: { grant: { serial: '9007199254740993', title: 'Grant 02 ' }, userErrors: [] },
  });
});

test('two tenants that watch one record do not share an answer', async () => {
  const app = Fastify();
  await app.register(graph.plugin);
  const url = socketUrl(await app.listen({ host: '127.0.0.1', port: 0 }));
  try {
    const text = `subscription { funderChanged(id: "${toNodeId(Funder, funderKey(0))}") { name } }`;
    for (const [tenant, seen] of [
      ['0', { name: 'Funder 0' }],
      ['1', null],
    ] as const) {
      await (await connect(url, { headers: { tenant } })).watch(text).sees(seen);
    }
  } finally {
    closeSockets();
    await app.close();
  }
});
