import { hash } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQL17Alpha9Handler } from '@apollo/client/incremental';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { getOperationAST } from 'graphql';
import sharp from 'sharp';
import { ADMIN_TOKEN, startApi, type TestApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { AS_ADMIN, fileOf, formOf } from '../support/editing.js';
import { eventually } from '../support/eventually.js';
import { allPayloads } from '../support/parts.js';
import { closeSockets, connect, socketUrl } from '../support/watching.js';

const NAME = 'query Name($acronym: String) { charity(acronym: $acronym) { name } }';
const FLAT = {
  watch: 'subscription { charity: charityChanged(id: "chr_1") { id } }',
  later: '{ charities { ... @defer { totalCount } } }',
  logo: 'mutation ($logo: Upload) { charityUpdate(id: "chr_1", input: { logo: $logo }) { userErrors { code } charity { logoUrl } } }',
};
const OTHER = '{ charities { totalCount } }';
const variables = { acronym: 'cruk' };
const data = { charity: { name: 'Cancer Research UK' } };
const byHash = (sha256Hash: string) => ({ persistedQuery: { version: 1, sha256Hash } });
const refused = (code: string) => ({
  errors: [{ message: expect.any(String), extensions: { code } }],
});
// The pages have a compiler configuration of their own.
const ofWeb = (path: string) => import(`../../src/web/${path}.js`);

let folder: string;
let open: TestApi;
let locked: TestApi;
let editor: string;

async function saved(name: string, content: unknown) {
  await writeFile(join(folder, name), JSON.stringify(content));
  return join(folder, name);
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'charity-graph-trusted-'));
  const operations = [{ id: 'name', name: 'Name', type: 'query', body: NAME }];
  const TRUSTED_DOCUMENTS = [
    await saved('apollo.json', {
      format: 'apollo-persisted-query-manifest',
      version: 1,
      operations,
    }),
    await saved('flat.json', FLAT),
    await saved('app.json', (await ofWeb('tools/manifest')).appManifest()),
  ].join();
  open = await startApi({ sample: true, env: { TRUSTED_DOCUMENTS } });
  const DATABASE_URL = open.env.DATABASE_URL!;
  locked = await startApi({
    env: { DATABASE_URL, TRUSTED_DOCUMENTS, ONLY_TRUSTED_DOCUMENTS: 'true' },
  });
  editor = (await runCli(['token', 'create', 'jo', '--charity', 'chr_1'], open.env)).stdout.trim();
});
afterAll(async () => {
  closeSockets();
  await locked.stop();
  await open.stop();
  await rm(folder, { recursive: true });
});

async function post({ origin }: TestApi, body: object, headers = {}) {
  const [answer] = await allPayloads(origin, body, headers);
  return answer;
}

async function get({ origin }: TestApi, params: object, more = '') {
  const texts = Object.entries(params).map(([name, value]): [string, string] => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return (await fetch(`${origin}/graphql?${new URLSearchParams(texts)}${more}`)).json();
}

describe.each([
  ['beside other documents', () => open],
  ['alone', () => locked],
])('trusted documents, %s', (_name, api) => {
  test.each([
    { documentId: 'name' },
    { documentId: `sha256:${hash('sha256', NAME)}` },
    { extensions: byHash('name') },
    { extensions: byHash(hash('sha256', NAME)) },
    { query: NAME },
    { query: NAME, extensions: byHash('name') },
  ])('run by POST and by GET as %j', async (naming) => {
    expect(await post(api(), { ...naming, variables })).toMatchObject({ data });
    expect(await get(api(), { ...naming, variables })).toMatchObject({ data });
  });

  test('an unknown id fails alone in its batch', async () => {
    const answers = await post(api(), [
      { documentId: 'constructor' },
      { documentId: 'name', variables },
    ]);
    expect(answers).toMatchObject([refused('PERSISTED_QUERY_NOT_FOUND'), { data }]);
  });

  test('come in parts', async () => {
    const [, last] = await allPayloads(api().origin, { documentId: 'later' });
    expect(last.incremental[0].data).toEqual({ totalCount: 11 });
  });

  test.each([
    { documentId: 'watch' },
    { query: '', extensions: byHash('watch') },
    { query: FLAT.watch },
  ])('are watched as %j', async (payload) => {
    const { send, messages } = await connect(socketUrl(api().origin));
    send({ id: '1', type: 'subscribe', payload });
    await eventually(() => expect(messages[1].payload.data).toEqual({ charity: { id: 'chr_1' } }));
  });
});

test('without ONLY_TRUSTED_DOCUMENTS, other texts and automatic persisted queries run', async () => {
  const extensions = byHash(hash('sha256', OTHER));
  expect(await post(open, { extensions })).toEqual(refused('PERSISTED_QUERY_NOT_FOUND'));
  expect(await post(open, { query: OTHER, extensions })).toHaveProperty('data.charities');
  expect(await get(open, { extensions })).toHaveProperty('data.charities');
});

describe('with ONLY_TRUSTED_DOCUMENTS', () => {
  test.each([
    { query: OTHER },
    { query: `${NAME} query Other ${OTHER}`, operationName: 'Other' },
    { query: '{ __schema { types { name } } }' },
    { query: OTHER, documentId: 'name' },
    { query: OTHER, extensions: byHash('name') },
    { query: OTHER, extensions: byHash(hash('sha256', OTHER)) },
    { query: [NAME] },
  ])('%j is refused', async (request) => {
    expect(await post(locked, request)).toEqual(refused('FORBIDDEN'));
    expect(await post(locked, [request])).toEqual([refused('FORBIDDEN')]);
    expect(await get(locked, request)).toEqual(refused('FORBIDDEN'));
  });

  test('of a repeated parameter, what runs is what was checked', async () => {
    const again = (query: string) => `&query=${encodeURIComponent(query)}`;
    expect(await get(locked, { query: OTHER, variables }, again(NAME))).toMatchObject({ data });
    expect(await get(locked, { query: NAME, variables }, again(OTHER))).toEqual(
      refused('FORBIDDEN'),
    );
  });

  test("only an admin's token runs another, and what an admin has persisted stays theirs", async () => {
    const extensions = byHash(hash('sha256', OTHER));
    expect(await post(locked, { query: OTHER, extensions }, AS_ADMIN)).toHaveProperty(
      'data.charities',
    );
    expect(await post(locked, { extensions }, AS_ADMIN)).toHaveProperty('data.charities');
    expect(await get(locked, { extensions })).toEqual(refused('PERSISTED_QUERY_NOT_FOUND'));
    for (const token of [editor, 'wrong']) {
      const answer = await post(locked, { query: OTHER }, { authorization: `Bearer ${token}` });
      expect(answer).toEqual(refused('FORBIDDEN'));
    }
  });

  test('nobody joins a subscription that an admin watches', async () => {
    const query = 'subscription { charity: charityChanged(id: "chr_1") { isActive } }';
    const url = socketUrl(locked.origin);
    await (await connect(url, { token: ADMIN_TOKEN })).watch(query).sees({ isActive: true });
    for (const token of ['', editor]) {
      const refusal = await (await connect(url, { token })).watch(query).refusal();
      expect(refusal.extensions.code).toBe('FORBIDDEN');
    }
  });

  test("an editor's upload runs by id, and not by another text", async () => {
    const create = { width: 8, height: 8, channels: 3, background: 'red' } as const;
    const file = fileOf(await sharp({ create }).png().toBuffer());
    async function upload(naming: object) {
      const body = formOf({ ...naming, variables: { logo: null } }, [['variables.logo']], [file]);
      const headers = { authorization: `Bearer ${editor}`, 'apollo-require-preflight': 'true' };
      return (await fetch(`${locked.origin}/graphql`, { method: 'POST', headers, body })).json();
    }
    expect(await upload({ query: `${FLAT.logo} ` })).toEqual(refused('FORBIDDEN'));
    expect(await upload({ documentId: 'logo' })).toMatchObject({
      data: { charityUpdate: { userErrors: [], charity: { logoUrl: expect.any(String) } } },
    });
  });

  test("Apollo's PersistedQueryLink gets a trusted document in one GET", async () => {
    const methods: unknown[] = [];
    const link = ApolloLink.from([
      new PersistedQueryLink({ generateHash: () => 'name', useGETForHashedQueries: true }),
      new HttpLink({
        uri: `${locked.origin}/graphql`,
        fetch: (url, options) => (methods.push(options?.method), fetch(url, options)),
      }),
    ]);
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    const result = await client.query({ query: gql(NAME), variables, fetchPolicy: 'no-cache' });
    expect([result.data, methods]).toEqual([data, ['GET']]);
  });

  test('every operation of the app passes, as Apollo Client sends it', async () => {
    const client = new ApolloClient({
      link: new HttpLink({ uri: `${locked.origin}/graphql` }),
      cache: new InMemoryCache(),
      incrementalHandler: new GraphQL17Alpha9Handler(),
    });
    const documents = Object.values<any>(await ofWeb('app/api.generated')).filter((each) =>
      getOperationAST(each),
    );
    const isRefused = (query: any) =>
      new Promise((resolve) => {
        const type = getOperationAST(query)!.operation as string;
        const judge = ({ error }: any) =>
          resolve(/only its trusted/.test(`${error?.message} ${error?.bodyText}`));
        if (type === 'subscription') client.subscribe({ query }).subscribe(judge);
        else {
          const result =
            type === 'query' ? client.query({ query }) : client.mutate({ mutation: query });
          result.then(judge, (error) => judge({ error }));
        }
      });
    expect(documents.length).toBeGreaterThan(30);
    expect(await Promise.all([gql(OTHER), ...documents].map(isRefused))).toEqual([
      true,
      ...documents.map(() => false),
    ]);
  });
});

test('a manifest that is missing, malformed or at odds with another stops the start', async () => {
  const start = (TRUSTED_DOCUMENTS: string) =>
    startApi({
      env: { DATABASE_URL: open.env.DATABASE_URL!, DATA_DIR: folder, TRUSTED_DOCUMENTS },
    });
  await expect(start(join(folder, 'none.json'))).rejects.toThrow(
    /Cannot read the manifest .*none.json/,
  );
  await expect(start(await saved('list.json', [NAME]))).rejects.toThrow(/list.json is no manifest/);
  const clashing = [join(folder, 'flat.json'), await saved('other.json', { watch: OTHER })];
  await expect(start(clashing.join())).rejects.toThrow(
    /other.json gives the id "watch" to a second/,
  );
});
