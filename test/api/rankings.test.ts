import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { pence, pounds } from '../property/naive-rules.js';
import { startApi, type TestApi } from '../support/api.js';
import { giverOf, keyOf } from '../support/giving.js';
import { loadTangledGraph } from '../support/tangled-graph.js';

let api: TestApi;
let giver: ReturnType<typeof giverOf>;
beforeAll(async () => {
  api = await startApi();
  giver = giverOf(api);
  await loadTangledGraph(api.database.orm, 10);
  // They have no board and have raised nothing.
  await giver.sql(
    "insert into charity (name, registration, is_active) select 'River ' || n, n, n % 2 = 0 from generate_series(1, 20) n",
  );
});
afterAll(() => api.stop());

const giftsTo = (table: string, test: string, source: string) => `
  insert into donation (${table}_id, amount, source, reference)
  select id, id % 5 * 10 + 0.01, '${source}', '${table}' || id from ${table} where ${test}`;

/** Each list's keys in its order, from the rows themselves. */
async function plainRankings() {
  const [charities, events, gifts, parts, seats] = await Promise.all(
    [
      'select id, is_active from charity',
      'select id, proceeds::text from event',
      'select charity_id, event_id, (amount - refunded)::text net from donation',
      'select event_id, charity_id from beneficiary order by position, charity_id',
      'select charity_id, trustee_id from trusteeship',
    ].map((text) => giver.sql(text)),
  );
  const given = (column: string, id: number) =>
    gifts.filter((gift) => gift[column] === id).reduce((sum, { net }) => sum + pence(net), 0n);
  for (const charity of charities) {
    charity.raised = given('charity_id', charity.id);
    charity.board = seats.filter((seat) => seat.charity_id === charity.id).length;
  }
  for (const event of events) {
    event.raised = pence(event.proceeds) + given('event_id', event.id);
    const sharers = parts.filter((part) => part.event_id === event.id);
    for (const [place, part] of sharers.entries()) {
      const count = BigInt(sharers.length);
      charities.find(({ id }) => id === part.charity_id).raised +=
        event.raised / count + (BigInt(place) < event.raised % count ? 1n : 0n);
    }
  }
  const by = (figure: string, rows: any[]) =>
    rows.toSorted((a, b) => Number(b[figure] - a[figure]) || b.id - a.id);
  return {
    raised: by('raised', charities),
    boards: by('board', charities),
    events: by('raised', events),
    parts,
  };
}

const idsOf = (rows: any[]) => rows.map(({ id }) => id);
const keysOf = ({ nodes }: any) => nodes.map(({ id }: any) => keyOf(id));

async function expectRight() {
  const plain = await plainRankings();
  const data = await api.query(`{
    raised: charities(orderBy: RAISED_DESC, first: 100) { nodes { id totalRaised } }
    top: charities(orderBy: RAISED_DESC, first: 3) { nodes { id } }
    boards: charities(orderBy: BOARD_SIZE_DESC, first: 100) { nodes { id } }
    small: charities(orderBy: BOARD_SIZE_DESC, first: 100, where: { trustees: { count: { lt: 3 } } }) { nodes { id } }
    events(orderBy: RAISED_DESC, first: 100) { nodes { id } }
    topEvents: events(orderBy: RAISED_DESC, first: 3) { nodes { id } }
  }`);
  expect(data.raised.nodes.map(({ id, totalRaised }: any) => [keyOf(id), totalRaised])).toEqual(
    plain.raised.map(({ id, raised }) => [id, pounds(raised)]),
  );
  expect([data.top, data.boards, data.small, data.events, data.topEvents].map(keysOf)).toEqual(
    [
      plain.raised.slice(0, 3),
      plain.boards,
      plain.boards.filter(({ board }) => board < 3),
      plain.events,
      plain.events.slice(0, 3),
    ].map(idsOf),
  );
}

test.each([
  ['raised', 'charities(orderBy: RAISED_DESC', () => true],
  ['boards', 'charities(orderBy: BOARD_SIZE_DESC', () => true],
  ['events', 'events(orderBy: RAISED_DESC', () => true],
  [
    'raised',
    'charities(orderBy: RAISED_DESC, filter: { isActive: true }',
    (row: any) => row.is_active,
  ],
  [
    'boards',
    'charities(orderBy: BOARD_SIZE_DESC, where: { isActive: { eq: false } }',
    (row: any) => !row.is_active,
  ],
] as const)('%s are paged both ways and by offset in %s)', async (name, list, isKept) => {
  await giver.give({ id: 'chr_c' });
  await giver.give({ id: 'evt_3' });
  const expected = idsOf((await plainRankings())[name].filter(isKept));
  const text = `query ($first: Int, $after: String, $last: Int, $before: String, $offset: Int) {
    list: ${list}, first: $first, after: $after, last: $last, before: $before, offset: $offset) {
      nodes { id } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  } }`;
  for (const isForward of [true, false]) {
    const seen: number[] = [];
    for (let cursor = null, goesOn = true; goesOn;) {
      const paging = isForward ? { first: 4, after: cursor } : { last: 4, before: cursor };
      const { list: page } = await api.query(text, paging);
      expect(page.pageInfo[isForward ? 'hasPreviousPage' : 'hasNextPage']).toBe(cursor !== null);
      seen[isForward ? 'push' : 'unshift'](...keysOf(page));
      cursor = page.pageInfo[isForward ? 'endCursor' : 'startCursor'];
      goesOn = page.pageInfo[isForward ? 'hasNextPage' : 'hasPreviousPage'];
    }
    expect(seen).toEqual(expected);
  }
  expect(keysOf((await api.query(text, { first: 6, offset: 7 })).list)).toEqual(
    expected.slice(7, 13),
  );
});

test('a nested list, and a search, are in the same order', async () => {
  const { raised, events, parts } = await plainRankings();
  const data = await api.query(`{
    charity(id: "chr_1") { events(orderBy: RAISED_DESC, offset: 1) { nodes { id } } }
    all: charities(filter: { search: "river" }, first: 100) { nodes { id } }
    found: charities(filter: { search: "river" }, orderBy: RAISED_DESC, first: 9) { nodes { id } }
  }`);
  const own = events.filter(({ id }) =>
    parts.some((part) => part.event_id === id && part.charity_id === 1),
  );
  expect(keysOf(data.charity.events)).toEqual(idsOf(own).slice(1));
  expect(keysOf(data.found)).toEqual(
    idsOf(raised)
      .filter((id) => keysOf(data.all).includes(id))
      .slice(0, 9),
  );
});

test('the orders follow gifts, refunds, edits and deletions', async () => {
  const event = await giver.addEvent(3, { proceeds: '0.04' });
  const [one, other] = event.charities;
  const [own, shared] = [
    await giver.give(one, { amount: '99999999.99' }),
    await giver.give(event, { amount: '999999999.01' }),
  ];
  await expectRight();
  const edits = [
    ['donationRefund', { id: shared.id, total: '999999999.00' }],
    ['donationDelete', { id: own.id }],
    ['donationDelete', { id: shared.id }],
    [
      'eventUpdate',
      { id: event.id, input: { proceeds: '88888888.88', charityIds: [other.id, 'chr_k'] } },
    ],
    [
      'charityUpdate',
      { id: other.id, input: { trustees: [...'abcdefghijk'].map((name) => ({ name })) } },
    ],
    ['charityUpdate', { id: 'chr_1', input: { trustees: [] } }],
    ['eventDelete', { id: event.id }],
    ['charityDelete', { id: other.id }],
  ] as const;
  for (const [mutation, variables] of edits) {
    await giver.run(mutation, variables);
    await expectRight();
  }
});

test.each(['commit', 'rollback'] as const)(
  'gifts wait neither for one another nor for a writer that ranks and ends in %s',
  async (end) => {
    const [importer, slow] = [await giver.begin(), await giver.begin()];
    await giver.give({ id: 'chr_3' });
    await slow.sql(giftsTo('charity', 'id in (2, 3)', `slow ${end}`));
    await importer.sql(giftsTo('charity', 'true', end));
    await importer.sql(giftsTo('event', 'true', end));
    await slow.sql(giftsTo('charity', 'id = 4', `slow ${end}`));
    // More than leave a mark each, so one of them tries to rank too.
    const { charities } = await api.query('{ charities(first: 20) { nodes { id } } }');
    await Promise.all([...charities.nodes, { id: 'evt_1' }].map((each) => giver.give(each)));
    await expectRight();
    await importer.end(end);
    await expectRight();

    await giver.sql(giftsTo('charity', 'true', `after ${end}`));
    await slow.end('commit');
    await expectRight();
    expect((await giver.sql('select from unranked')).length).toBeLessThanOrEqual(16);
  },
);

test('connected charities have the most shared first, and follow the boards', async () => {
  const text = `query ($id: ID, $where: CharityWhere, $filter: CharityFilter, $after: String, $offset: Int) {
    charity(id: $id) { connectedCharities(where: $where, filter: $filter, after: $after, offset: $offset) {
      totalCount edges { cursor sharedTrusteeCount node { name } }
  } } }`;
  const names = ['Ours', 'Zed', 'éclair', 'Apart', 'Bee', 'Fig'];
  const ids = [];
  for (const name of names) ids.push((await giver.addCharity({ name })).id);
  const [ours, zed, eclair, apart, bee, fig] = ids.map(keyOf);
  const trustees = idsOf(
    await giver.sql("insert into trustee (name) values ('A'), ('B'), ('C') returning id"),
  );
  const boards = [
    [ours, zed, eclair, fig],
    [ours, zed, bee],
    [apart, zed],
  ];
  const seats = boards.flatMap((board, n) => board.map((key) => `(${key}, ${trustees[n]})`));
  await giver.sql(`insert into trusteeship (charity_id, trustee_id) values ${seats}`);
  const ask = async (variables = {}) =>
    (await api.query(text, { id: ids[0], ...variables })).charity.connectedCharities;
  const listed = async (variables = {}) => {
    const { totalCount, edges } = await ask(variables);
    return `${totalCount}: ${edges.map((edge: any) => `${edge.node.name} ${edge.sharedTrusteeCount}`).join(', ')}`;
  };

  expect(await listed()).toBe('4: Zed 2, Bee 1, éclair 1, Fig 1');
  expect(await listed({ after: (await ask()).edges[0].cursor, offset: 1 })).toBe(
    '4: éclair 1, Fig 1',
  );
  expect(await listed({ where: { not: { search: 'ECLAIRS' } } })).toBe('3: Zed 2, Bee 1, Fig 1');
  expect(await listed({ filter: { trusteeId: `tru_${trustees[1].toString(36)}` } })).toBe(
    '2: Zed 2, Bee 1',
  );
  expect((await api.explain(text, { id: ids[0] })).plan.statements).toBe(1);
  await giver.sql(
    `delete from trusteeship where trustee_id = ${trustees[1]} and charity_id = ${ours}`,
  );
  expect(await listed()).toBe('3: éclair 1, Fig 1, Zed 1');
});

test("the orders are right after each statement of an operator's own", async () => {
  const statements = [
    'update donation set refunded = amount where id % 3 = 0',
    'update donation set event_id = null, charity_id = 15 where id % 7 = 0',
    'update event set proceeds = id % 4 * 1000.01',
    `insert into event (title, furl, target_amount, proceeds, description, start_date, end_date, organiser_id)
     select 'Many', 'many-' || n, 1, n * 1e9, '', '2026-01-01', '2026-01-01', 1 from generate_series(0, 20) n;
     insert into beneficiary (event_id, charity_id, position) select id, id % 20 + 1, 0 from event where title = 'Many'`,
    'update trusteeship set charity_id = 16 where charity_id = 2',
    'delete from trusteeship where trustee_id % 3 = 0',
    `insert into trusteeship (charity_id, trustee_id) select 3, id from trustee
     on conflict (charity_id, trustee_id) do update set is_chair = true`,
    'delete from donation where id % 2 = 0',
    `update charity_rank set amount = 1; delete from event_rank; insert into charity_rank values (999, 1);
     update board_size set size = 50; select recount_totals()`,
    "delete from event where title = 'Many' and id % 2 = 0",
    'truncate donation',
    giftsTo('event', 'true', 'again'),
    'select settle_events()',
    'truncate event, trusteeship cascade',
  ];
  for (const [place, statement] of statements.entries()) {
    const operator = await giver.begin(place % 3 === 2 ? 'repeatable read' : 'read committed');
    await operator.sql(statement);
    await operator.end('commit');
    await expectRight();
  }
});
