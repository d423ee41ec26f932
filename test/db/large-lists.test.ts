import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { loadRegularGraph } from '../support/regular-graph.js';

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
  await loadRegularGraph(api, { charities: 20, trustees: 1, events: 1 });
  await api.database.pool.query(`
    insert into charity (name, acronym, registration)
      values ('Z none', 'none', '1'), ('Z some', 'some', '2'), ('Z very many', 'many', '3');
    with made as (
      insert into event (title, description, furl, start_date, end_date, target_amount, proceeds, organiser_id)
      select 'Extra', '', 'x' || n, '2021-01-01', '2021-01-01', 0, 0, 1 from generate_series(1, 50002) n
      returning *)
    -- With the copies in place, the triggers need not write each row again.
    insert into beneficiary (event_id, charity_id, position, proceeds_share, target_share, start_date, end_date, sort_title)
      select id, case when furl in ('x1', 'x2') then 22 else 23 end, 0, 0, 0, start_date, end_date, sort_title from made;
    analyze`);
});
afterAll(() => api.stop());

test.each(['', '@load(via: POPULATE)', '@load(via: DATALOADER)'])(
  'with "%s", a page is cut in the database, for each parent',
  async (load) => {
    const { data, plan } = await api.explain(`query ${load} { charities(last: 3) { nodes {
      events(first: 2) { nodes { title } pageInfo { hasNextPage } } } } }`);
    const pages = data.charities.nodes.map(({ events }: any) => events);
    expect(pages.map(({ nodes }: any) => nodes.length)).toEqual([0, 2, 2]);
    expect(pages.map(({ pageInfo }: any) => pageInfo.hasNextPage)).toEqual([false, false, true]);
    expect(plan.steps.find(({ path }) => path === 'charities.events').rows).toBe(0 + 2 + 3);
  },
);
