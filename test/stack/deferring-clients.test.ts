import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { Defer20220824Handler, GraphQL17Alpha9Handler } from '@apollo/client/incremental';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { cacheExchange, Client, fetchExchange } from '@urql/core';
import { typePolicies } from '../../src/apollo/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { lockTable } from '../support/table-lock.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ sample: true, env: { RESULT_CACHE_MB: '0', LOG_LEVEL: 'silent' } });
});
afterAll(() => api.stop());

type Seen = { data: any; isDone: boolean; errors?: readonly any[] };

const apollo = (Handler: any) => (query: string, seen: Seen[]) =>
  new ApolloClient({
    cache: new InMemoryCache({ typePolicies }),
    link: new HttpLink({ uri: `${api.origin}/graphql` }),
    incrementalHandler: new Handler(),
  })
    .watchQuery({ query: gql(query), errorPolicy: 'all' })
    .subscribe(({ data, loading, error }) => {
      if (data || error)
        seen.push({ data, isDone: !loading, errors: (error as any)?.errors ?? error });
    });

const urql = (query: string, seen: Seen[]) =>
  new Client({ url: `${api.origin}/graphql`, exchanges: [cacheExchange, fetchExchange] })
    .query(query, {})
    .subscribe(({ data, hasNext, error }) =>
      seen.push({ data, isDone: !hasNext, errors: error?.graphQLErrors }),
    );

const bare = (data: unknown) =>
  JSON.parse(JSON.stringify(data, (key, value) => (key === '__typename' ? undefined : value)));

const NESTED = `{
  charities(first: 4) {
    nodes { id name ...Board @defer(label: "board") }
    ... @defer { totalCount }
  }
  ... @defer { areas(first: 2) { nodes { id name } } }
}
fragment Board on Charity {
  trustees { nodes { id name ... @defer { charities { totalCount } } } }
}`;

describe.each([
  ['Apollo Client with Defer20220824Handler', apollo(Defer20220824Handler)],
  ['Apollo Client with GraphQL17Alpha9Handler', apollo(GraphQL17Alpha9Handler)],
  ['urql', urql],
])('%s', (_name, watch) => {
  async function last(seen: Seen[]) {
    await eventually(() => expect(seen.at(-1)?.isDone).toBe(true));
    return seen.at(-1)!;
  }

  test('shows the list while a part waits, and ends with the whole answer', async () => {
    const seen: Seen[] = [];
    const lock = await lockTable(api.env.DATABASE_URL!, 'trusteeship');
    const watching = watch(NESTED, seen);
    try {
      await lock.untilWaiting(1);
      await eventually(() => expect(seen.at(-1)!.data.charities.totalCount).toBe(11));
      expect(seen.at(-1)!.isDone).toBe(false);
      expect(Object.keys(bare(seen.at(-1)!.data).charities.nodes[0])).toEqual(['id', 'name']);
    } finally {
      await lock.release();
    }
    const { data, errors } = await last(seen);
    watching.unsubscribe();
    expect([bare(data), errors]).toEqual([await api.query(NESTED), undefined]);
  });

  test('takes an answer that comes whole', async () => {
    const [seen, query] = [
      [] as Seen[],
      '{ charities(first: 0) { nodes { id ... @defer { name } } } }',
    ];
    watch(query, seen);
    expect(bare((await last(seen)).data)).toEqual({ charities: { nodes: [] } });
  });

  test('keeps the other parts when one fails', async () => {
    const seen: Seen[] = [];
    await api.database.pool.query('alter table trusteeship rename to hidden');
    try {
      watch(
        '{ charity(acronym: "cruk") { id ... @defer { trustees { totalCount } } ... @defer { name } } }',
        seen,
      );
      const { data, errors } = await last(seen);
      expect(bare(data)).toEqual({
        charity: { id: expect.any(String), name: 'Cancer Research UK' },
      });
      expect(errors).toMatchObject([
        { path: ['charity'], extensions: { code: 'INTERNAL_SERVER_ERROR' } },
      ]);
    } finally {
      await api.database.pool.query('alter table hidden rename to trusteeship');
    }
  });
});
