import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  await api.database.pool.query(`
    insert into charity (name, acronym, registration, latest_income)
      values ('A', 'a', '1', 21474836.48), ('B', 'b', '2', 999999999999.99), ('C', 'c', '3', null),
        ('D', 'd', '4', null), ('E', 'e', '5', null);
    insert into organiser (name) values ('Fictional Organiser');
    insert into event (title, furl, target_amount, proceeds, description, start_date, end_date, organiser_id)
      select furl, furl, target, proceeds, '', '2022-01-01', '2022-01-01', 1
      from (values ('split', 0.02, 100), ('tenth', 0, 0.10), ('fifth', 0, 0.20)) made (furl, target, proceeds);
    insert into beneficiary (event_id, charity_id, position)
      values (1, 3, 0), (1, 1, 1), (1, 2, 2), (2, 4, 0), (3, 4, 0)`);
});
afterAll(() => api.stop());

async function shares(args = 'first: 20') {
  const { event } = await api.query(
    `{ event(furl: "split") { charities(${args}) { edges { node { name } proceedsShare targetShare } } } }`,
  );
  return event.charities.edges.map(
    (e: any) => `${e.node.name} ${e.proceedsShare} ${e.targetShare}`,
  );
}

test('odd pennies go to the charities listed first', async () => {
  expect(await shares()).toEqual(['A 33.33 0.01', 'B 33.33 0.00', 'C 33.34 0.01']);
});

test('paging, filters and the side that asks never change a share', async () => {
  expect(await shares('last: 1')).toEqual(['C 33.34 0.01']);
  expect(await shares('filter: { registration: "2" }')).toEqual(['B 33.33 0.00']);
  expect(
    await api.query('{ charity(acronym: "c") { events { edges { proceedsShare } } } }'),
  ).toEqual({
    charity: { events: { edges: [{ proceedsShare: '33.34' }] } },
  });
});

test('amounts are exact', async () => {
  const { charities } = await api.query('{ charities { nodes { latestIncome totalProceeds } } }');
  expect(charities.nodes.map(Object.values)).toEqual([
    ['21474836.48', '33.33'],
    ['999999999999.99', '33.33'],
    [null, '33.34'],
    [null, '0.30'],
    [null, '0.00'],
  ]);
  const exactly =
    '{ charities(filter: { minIncome: 21474836.48, maxIncome: "21474836.48" }) { totalCount } }';
  expect(await api.query(exactly)).toEqual({ charities: { totalCount: 1 } });
});

test("shares follow an operator's own SQL", async () => {
  const { pool } = api.database;
  await pool.query('update event set proceeds = 0.04 where id = 1');
  expect(await shares()).toEqual(['A 0.01 0.01', 'B 0.01 0.00', 'C 0.02 0.01']);
  await pool.query('update beneficiary set position = -1 where charity_id = 2');
  expect(await shares()).toEqual(['A 0.01 0.00', 'B 0.02 0.01', 'C 0.01 0.01']);
  await pool.query('delete from beneficiary where charity_id = 3');
  expect(await shares()).toEqual(['A 0.02 0.01', 'B 0.02 0.01']);
});

test('both sides of a link see that an event has moved', async () => {
  const runningAt = async (day: string) => {
    const { charity, charities, event } = await api.query(
      `query ($day: Date) {
        charity(acronym: "d") { events(filter: { runningAt: $day }) { totalCount } }
        charities(filter: { hasEventRunningAt: $day }) { totalCount }
        event(furl: "tenth") { charities(filter: { hasEventRunningAt: $day }) { totalCount } }
      }`,
      { day },
    );
    return [charity.events.totalCount, charities.totalCount, event.charities.totalCount];
  };
  expect(await runningAt('2022-01-02')).toEqual([0, 0, 0]);
  await api.mutate(
    'mutation { eventUpdate(id: "evt_2", input: { endDate: "2022-01-02" }) { event { id } } }',
  );
  expect(await runningAt('2022-01-02')).toEqual([1, 1, 1]);
  expect(await runningAt('2022-01-03')).toEqual([0, 0, 0]);
});
