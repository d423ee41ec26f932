import type pg from 'pg';
import type { Server } from '../contenders/start-server.js';
import { percentile } from '../load.js';
import { DIRECTORY_PAGE, DIRECTORY_TOTALS } from './facets.js';

const ROUNDS = 100;
const WARM_UP = 20;

/** One active charity in 113 gains a Scottish twin: 1,500 at full size. */
const TWINS = `
  with twin as (
    insert into charity (name, registration, regulator, org_id, latest_income, causes, audiences)
    select name, number, 'OSCR', 'GB-SC-' || number, latest_income, causes, audiences
    from (
      select *, 'SC' || lpad(id::text, 6, '0') number, row_number() over (order by id) place
      from charity where is_active and regulator = 'CCEW'
    ) numbered where place % 113 = 0
    returning org_id, substring(registration from 3)::int english_id
  )
  insert into registration_pair (org_id_a, org_id_b)
  select english.org_id, twin.org_id from twin join charity english on english.id = english_id`;

/** The directory's first screen, with and without `isMainRegistration`, in turns. */
export async function measureRegistrations(
  { port }: Pick<Server, 'port'>,
  pool: pg.Pool,
): Promise<Record<string, { p50: number; p95: number }>> {
  const { rowCount } = await pool.query('select from registration_pair limit 1');
  if (!rowCount) {
    await pool.query(TWINS);
    await pool.query('vacuum analyze registration_pair, registration_link');
    await pool.query('vacuum analyze charity');
  }

  const time = async (query: string): Promise<number> => {
    const start = performance.now();
    const response = await fetch(`http://127.0.0.1:${port}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });
    const text = await response.text();
    if (text.includes('"errors"')) throw new Error(text.slice(0, 500));
    return performance.now() - start;
  };

  const parts = { 'the page': DIRECTORY_PAGE, whole: `${DIRECTORY_PAGE} ${DIRECTORY_TOTALS}` };
  const filters = { 'every registration': '', 'main registrations': 'isMainRegistration: true' };
  const figures: Record<string, { p50: number; p95: number }> = {};
  for (const [part, selection] of Object.entries(parts)) {
    const ways = Object.entries(filters).map(([name, filter]) => ({
      name: `${part}: ${name}`,
      query: `{ charities(filter: { isActive: true ${filter} }, orderBy: INCOME_DESC, first: 24) { ${selection} } }`,
      times: [] as number[],
    }));
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      for (const { query, times } of round % 2 ? ways : ways.toReversed()) {
        const taken = await time(query);
        if (round >= 0) times.push(taken);
      }
    }
    for (const { name, times } of ways) {
      figures[name] = { p50: percentile(times, 50), p95: percentile(times, 95) };
    }
  }
  return figures;
}
