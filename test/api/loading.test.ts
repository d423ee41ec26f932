import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { loadRegularGraph } from '../support/regular-graph.js';
import { lockTable } from '../support/table-lock.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  await loadRegularGraph(api, { charities: 20, trustees: 30, events: 100 });
});
afterAll(() => api.stop());

const stepAt = (plan: any, path: string) => plan.steps.find((step: any) => step.path === path);
const sqlOf = (plan: any) => plan.steps.map(({ sql }: any) => sql ?? '').join('\n');

describe.each(['', '@load(via: POPULATE)', '@load(via: DATALOADER)'])('with "%s"', (load) => {
  const onFirst = (fields: string, rest = '') =>
    api.explain(`query ${load} { charity(acronym: "c1") { ${fields} } } ${rest}`);

  test('each alias gives what it would give alone', async () => {
    const a = 'a: events(first: 1) { nodes { title } }';
    const b = 'b: events(first: 2, orderBy: START_DESC) { nodes { title } }';
    expect((await onFirst(`${a} ${b}`)).data.charity).toEqual({
      a: { nodes: [{ title: 'Event 1.1' }] },
      b: { nodes: [{ title: 'Event 1.100' }, { title: 'Event 1.99' }] },
    });
  });

  test('a relation spread over fragments costs what the flattened query does', async () => {
    const flat = await onFirst('trustees { nodes { name kind } totalCount }');
    const spread = await onFirst(
      '...Names ... on Node { ... on Charity { trustees { nodes { kind } totalCount } } }',
      'fragment Names on Charity { trustees { nodes { name } } }',
    );
    expect(spread.data).toEqual(flat.data);
    expect(spread.plan.statements).toBe(flat.plan.statements);
    expect(sqlOf(spread.plan)).toBe(sqlOf(flat.plan));
  });

  test('a skipped edge costs no SQL, whatever variables came before', async () => {
    const query = `query ($x: Boolean = false) ${load} {
      charity(acronym: "c1") { name trustees @include(if: $x) { totalCount } } }`;
    for (const x of [undefined, true, true, true, true, false, undefined, true]) {
      const { data, plan } = await api.explain(query, { x });
      expect(data.charity.trustees).toEqual(x ? { totalCount: 31 } : undefined);
      expect(sqlOf(plan).includes('trusteeship')).toBe(x === true);
    }
  });

  test('one fragment under two aliases obeys opposite conditions', async () => {
    const query = `query ($x: Boolean!) ${load} {
      a: charity(acronym: "c1") { name ...Board @include(if: $x) }
      b: charity(acronym: "c2") { name ...Board @skip(if: $x) } }
      fragment Board on Charity { trustees { totalCount } }`;
    for (const x of [true, true, true, true, false, false, false, false]) {
      const { data, plan } = await api.explain(query, { x });
      expect(['trustees' in data.a, 'trustees' in data.b]).toEqual([x, !x]);
      expect(plan.steps).toHaveLength(3);
    }
  });

  test('selections with no stored field still give the right number of rows', async () => {
    const { data, plan } = await onFirst(`
      types: trustees(first: 3) { nodes { __typename } }
      cursors: trustees(first: 4) { edges { cursor } }
      info: trustees(first: 30) { pageInfo { hasNextPage hasPreviousPage } }
      count: trustees { totalCount }
      bare: trustees { __typename }`);
    expect(data.charity.types.nodes).toEqual(Array(3).fill({ __typename: 'Trustee' }));
    expect(new Set(data.charity.cursors.edges.map(({ cursor }: any) => cursor)).size).toBe(4);
    expect(data.charity.info.pageInfo).toEqual({ hasNextPage: true, hasPreviousPage: false });
    expect(data.charity.count).toEqual({ totalCount: 31 });
    expect(data.charity.bare).toEqual({ __typename: 'CharityTrusteeConnection' });
    expect(stepAt(plan, 'charity.count').rows).toBe(0);
  });

  test('field order never changes what a charity reached twice gives', async () => {
    const cycle = 'trustees(first: 1) { nodes { charities(first: 1) { nodes { latestIncome } } } }';
    const expected = {
      name: 'Charity 001',
      trustees: { nodes: [{ charities: { nodes: [{ latestIncome: '1000.00' }] } }] },
    };
    expect((await onFirst(`name ${cycle}`)).data.charity).toEqual(expected);
    expect((await onFirst(`${cycle} name`)).data.charity).toEqual(expected);
  });

  test("a parent's filter does not trim the child list", async () => {
    const { charities } = await api.query(`query ${load} {
      charities(filter: { trusteeId: "tru_1" }) { nodes { acronym trustees(first: 100) { nodes { id } } } } }`);
    const boards = charities.nodes.map((each: any) => [each.acronym, each.trustees.nodes.length]);
    expect(boards).toEqual([
      ['c1', 31],
      ['c2', 31],
    ]);
  });

  test('rows grow as a sum, not a product', async () => {
    const { plan } = await api.explain(`query ${load} { charities { nodes {
      trustees(first: 30) { nodes { name } } events(first: 100) { nodes { title } } } } }`);
    expect(plan.rows).toBe(20 + 20 * 30 + 20 * 100);
  });

  test('a hundred relations under one parent all load', async () => {
    const aliases = Array.from({ length: 100 }, (_, n) => `a${n}: trustees { totalCount }`);
    const { data } = await onFirst(aliases.join(' '));
    expect(Object.values(data.charity)).toEqual(Array(100).fill({ totalCount: 31 }));
  });
});

test('a column, join or count that was not selected is not fetched', async () => {
  const { plan } = await api.explain('{ events { nodes { title } } }');
  expect(sqlOf(plan)).not.toMatch(/description|proceeds|join|count|organiser/);
});

test('the plan holds no bound value, and is absent unless asked for', async () => {
  const query = '{ charities(filter: { search: "secretword", minIncome: 98765 }) { totalCount } }';
  expect(JSON.stringify((await api.explain(query)).plan)).not.toMatch(/secretword|98765/);
  expect((await api.send(query)).extensions.loadPlan).toBeUndefined();
});

test('@load on a field wins over @load on the query', async () => {
  const { plan } = await api.explain(`query @load(via: DATALOADER) { charity(acronym: "c1") {
    trustees @load(via: POPULATE) { totalCount } events { totalCount } } }`);
  expect(plan.steps.map(({ path, via, sql }: any) => [path, via, sql !== null])).toEqual([
    ['charity', 'ROOT', true],
    ['charity.trustees', 'POPULATE', false],
    ['charity.events', 'DATALOADER', true],
  ]);
});

test('two places that disagree about one edge give the same plan in either order', async () => {
  const places = ['POPULATE', 'DATALOADER'].map(
    (via) => `events @load(via: ${via}) { totalCount }`,
  );
  for (const fields of [places, places.toReversed()]) {
    const { plan } = await api.explain(`{ charity(acronym: "c1") { ${fields.join(' ')} } }`);
    expect(stepAt(plan, 'charity.events').via).toBe('DATALOADER');
  }
});

test('a related record that goes between two statements gives no error', async () => {
  await api.database.pool.query(`
    with made as (insert into organiser (name) values ('Leaving') returning id)
    insert into event (title, description, furl, start_date, end_date, target_amount, proceeds, organiser_id)
    select 'Handed on', '', 'handed-on', '2031-01-01', '2031-01-01', 0, 0, id from made`);
  const lock = await lockTable(api.database.url, 'organiser');
  const answer = api.query(
    '{ event(furl: "handed-on") { organiser @load(via: DATALOADER) { name } } }',
  );
  await lock.untilWaiting(1);
  await lock.commit(`update event set organiser_id = 1 where furl = 'handed-on';
    delete from organiser where name = 'Leaving'`);
  expect(await answer).toEqual({ event: { organiser: { name: 'Organiser A' } } });
});

test('a loader fetches a repeated parent once', async () => {
  const { data, plan } = await api.explain(
    '{ events(first: 50) { nodes { organiser @load(via: DATALOADER) { name } } } }',
  );
  expect(data.events.nodes).toHaveLength(50);
  expect(stepAt(plan, 'events.organiser').rows).toBe(2);
});

test.each([
  '{ charities @load(via: POPULATE) { totalCount } }',
  '{ charities { nodes @load(via: POPULATE) { name } } }',
  '{ charities { nodes { name @load(via: DATALOADER) } } }',
])('@load on what is not a relation fails validation: %s', async (query) => {
  const { errors } = await api.send(query);
  expect(errors).toMatchObject([
    {
      message: expect.stringContaining('@load applies to a relation'),
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED' },
    },
  ]);
});
