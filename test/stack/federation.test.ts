import { getStitchedSchemaFromSupergraphSdl } from '@graphql-tools/federation';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { composeServices } from '@theguild/federation-composition';
import { buildSchema, execute, graphql, parse, print, printSchema } from 'graphql';
import { startApi, type TestApi } from '../support/api.js';
import { loadRegularGraph } from '../support/regular-graph.js';
import { schema as plain } from '../support/schema.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { FEDERATION: 'true', MAX_NODES: '20000' } });
  await loadRegularGraph(api, { charities: 500, trustees: 1, events: 1 });
  await api.database.pool.query("update charity set org_id = 'GB-CHC-' || registration");
});
afterAll(() => api.stop());

const orgIdOf = (n: number) => `GB-CHC-${200001 + n}`;
const idOf = (n: number) => `chr_${n.toString(36)}`;
const nameOf = (n: number) => `Charity ${String(n).padStart(3, '0')}`;
const entities = (selection: string) =>
  `query ($all: [_Any!]!) { _entities(representations: $all) { ${selection} } }`;

test.each([
  ['orgId', 'String', orgIdOf],
  ['id', 'ID!', idOf],
])(
  'a gateway joins 500 grants to their charities by %s, in one statement',
  async (key, type, keyOf) => {
    const numbers = Array.from({ length: 500 }, (_, n) => 500 - n);
    const typeDefs = `type Query { grants: [Grant!]! } type Grant { amount: Int! charity: Charity }
    type PageInfo @shareable { hasNextPage: Boolean! }
    type Charity @key(fields: "${key}", resolvable: false) { ${key}: ${type} }`;
    const link =
      'extend schema @link(url: "https://specs.apollo.dev/federation/v2.4", import: ["@key", "@shareable"])';
    const { sdl } = (await api.query('{ _service { sdl } }'))._service;
    const { supergraphSdl, errors } = composeServices([
      { name: 'charities', url: api.origin, typeDefs: parse(sdl) },
      { name: 'grants', url: api.origin, typeDefs: parse(link + typeDefs) },
    ]);
    expect(errors).toBeUndefined();

    const rootValue = { grants: numbers.map((n) => ({ amount: n, charity: { [key]: keyOf(n) } })) };
    const statements: number[] = [];
    const gateway = getStitchedSchemaFromSupergraphSdl({
      supergraphSdl: supergraphSdl!,
      onSubschemaConfig(subgraph) {
        subgraph.executor = async ({ document, variables }): Promise<any> => {
          if (/grants/i.test(subgraph.name))
            return execute({
              schema: buildSchema(typeDefs, { assumeValid: true }),
              document,
              rootValue,
            });
          const { plan, ...result } = await api.explain(print(document), variables);
          statements.push(plan.statements);
          return result;
        };
      },
    });
    const source = '{ grants { amount charity { name trustees { totalCount } } } }';
    expect(JSON.parse(JSON.stringify(await graphql({ schema: gateway, source })))).toEqual({
      data: {
        grants: numbers.map((n) => ({
          amount: n,
          charity: { name: nameOf(n), trustees: { totalCount: 2 } },
        })),
      },
    });
    expect(statements).toEqual([1]);
  },
);

test('entities come in the order given, in a statement for each type and key', async () => {
  const [trustee] = (await api.query('{ trustees(first: 1) { nodes { __typename id name } } }'))
    .trustees.nodes;
  const all = [
    { __typename: 'Charity', orgId: orgIdOf(7) },
    { __typename: 'Trustee', id: trustee.id },
    { __typename: 'Charity', id: idOf(9999) },
    { __typename: 'Charity', id: idOf(2) },
    { __typename: 'Charity', orgId: "GB-CHC-'" },
    { __typename: 'Charity', id: null, orgId: orgIdOf(7) },
  ];
  const query = entities('__typename ... on Charity { id orgId } ... on Trustee { id name }');
  const charity = (n: number) => ({ __typename: 'Charity', id: idOf(n), orgId: orgIdOf(n) });
  const data = { _entities: [charity(7), trustee, null, charity(2), null, charity(7)] };
  expect(await api.query(query, { all })).toEqual(data);
  expect(await api.explain(query, { all })).toMatchObject({ data, plan: { statements: 3 } });
});

test('what is batched, deferred or resolved under a charity is the same by either key', async () => {
  const query = entities(
    '... on Charity { viewerCanEdit events @load(via: DATALOADER) { nodes { title } } trustees { nodes { name } } }',
  );
  for (const text of [query, query.replace('viewerCanEdit', '')]) {
    const all = [{ orgId: orgIdOf(3) }, { id: idOf(3) }].map((key) => ({
      __typename: 'Charity',
      ...key,
    }));
    const [byOrgId, byId] = (await api.query(text, { all }))._entities;
    expect([byOrgId, byOrgId.events.nodes.length]).toEqual([byId, 2]);
  }
});

test.each([
  [{ __typename: 'Grant', id: 'x' }, /needs the "__typename"/],
  ['chr_1', /needs the "__typename"/],
  [{ __typename: 'Trustee', id: 'chr_1' }, /not an id that this API gave any Trustee/],
  [{ __typename: 'Charity', orgId: 7 }, /needs "id" or "orgId"/],
  [{ __typename: 'Charity', orgId: '\0' }, /needs "id" or "orgId"/],
])('the representation %j fails alone', async (bad, message) => {
  const all = [bad, { __typename: 'Charity', id: idOf(1) }];
  expect(await api.send(entities('... on Charity { name }'), { all })).toMatchObject({
    data: { _entities: [null, { name: nameOf(1) }] },
    errors: [{ message, path: ['_entities', 0], extensions: { code: 'BAD_USER_INPUT' } }].map(
      (each) => ({
        ...each,
        message: expect.stringMatching(message),
      }),
    ),
  });
});

test('every representation counts towards the cost', async () => {
  const all = Array(200).fill({ __typename: 'Charity', id: idOf(1) });
  const query = entities('... on Charity { trustees(first: 100) { nodes { id } } }');
  expect(await api.send(query, { all })).toMatchObject({
    errors: [{ extensions: { limit: 'MAX_NODES' } }],
    extensions: { cost: { possibleNodes: 20200 } },
  });
  expect(await api.query(query, { all: [] })).toEqual({ _entities: [] });
});

test('without the setting the schema has none of it', () => {
  expect(printSchema(api.schema)).toMatch(/_entities\(/);
  expect(printSchema(plain)).not.toMatch(/\b_(entities|service|Any|Entity)\b/);
});
