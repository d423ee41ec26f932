import type { TestApi } from './api.js';

/**
 * Fictional charities c1, c2 and so on. Each has `trustees` seats and `events` events of its own,
 * and shares its first trustee and its first event with the next charity.
 */
export async function loadRegularGraph(
  { database }: TestApi,
  { charities, trustees, events }: Record<'charities' | 'trustees' | 'events', number>,
) {
  const each = (count: number) =>
    `from generate_series(1, ${charities}) c, generate_series(1, ${count}) n`;
  const links = (count: number) =>
    `(select c, (c - 1) * ${count} + n id, 0 place ${each(count)}
      union all select c % ${charities} + 1, (c - 1) * ${count} + 1, 1 ${each(1)}) link`;
  await database.pool.query(`
    insert into charity (name, acronym, registration, latest_income)
      select 'Charity ' || to_char(c, 'FM000'), 'c' || c, 200001 + c, c * 1000 ${each(1)} order by c;
    insert into trustee (name)
      select 'Trustee ' || to_char(c, 'FM000') || '.' || n ${each(trustees)} order by c, n;
    insert into trusteeship (charity_id, trustee_id, is_chair)
      select c, id, place = 1 from ${links(trustees)};
    insert into organiser (name) values ('Organiser A'), ('Organiser B');
    insert into event (title, description, furl, start_date, end_date, target_amount, proceeds, organiser_id)
      select format('Event %s.%s', c, n), 'Fictional.', format('e%s-%s', c, n), date '2020-01-01' + n,
        date '2020-01-08' + n, 100, 0.05, n % 2 + 1 ${each(events)} order by c, n;
    insert into beneficiary (charity_id, event_id, position) select c, id, place from ${links(events)};
    analyze`);
}
