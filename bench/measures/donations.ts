import type pg from 'pg';
import { Charity } from '../../src/features/charity/charity.entity.js';
import { FundraisingEvent } from '../../src/features/fundraising/event.entity.js';
import { encodeCursor } from '../../src/graph/paging/cursor.js';
import { toNodeId } from '../../src/graph/schema/node.js';
import { seeded } from '../../test/support/seeded.js';
import { ADMIN_TOKEN, startServer, type Server } from '../contenders/start-server.js';
import { applyLoad, httpConnection, type Sample } from '../load.js';
import { WORKLOADS } from '../workloads.js';
import {
  ALIKE,
  BUSY_CHARITY,
  GIVING,
  LOVED_CHARITY,
  LOVED_EVENT,
  withDonations,
} from './donation-data.js';
import { takeTurns, type Contender, type Throughput, type Turns } from './turns.js';

const REQUESTS = 600;
const WARM_UP = 50;
const PAGE = `nodes { id amount receivedAt donorName message }
  pageInfo { hasNextPage hasPreviousPage endCursor }`;
const TOTALS = 'totalCount totalAmount byMonth { month count amount }';
const RECORD = `mutation ($input: DonationInput!) {
  donationRecord(input: $input) { donation { id } userErrors { message } } }`;

export interface DonationFigures {
  reads: Record<string, { tenth: Sample; full: Sample }>;
  recording: Record<'one event' | '1,000 events', Throughput>;
}

const body = (query: string, variables = {}): string => JSON.stringify({ query, variables });

/** Reads at a tenth of the size and at all of it, with the cache off, and then recording. */
export async function measureDonations(scale: number, turns: Turns): Promise<DonationFigures> {
  const served = <T>(
    size: number,
    work: (server: Server, pool: pg.Pool) => Promise<T>,
  ): Promise<T> =>
    withDonations(size, async ({ url, pool }) => {
      const server = await startServer('product', url, { RESULT_CACHE_MB: '0' });
      return work(server, pool).finally(() => server.stop());
    });
  const tenth = await served(scale / 10, measureReads);
  return served(scale, async (server, pool) => {
    const full = Object.entries(await measureReads(server, pool));
    return {
      reads: Object.fromEntries(
        full.map(([name, sample]) => [name, { tenth: tenth[name] as Sample, full: sample }]),
      ),
      recording: await measureRecording(server, pool, turns),
    };
  });
}

async function measureReads(server: Server, pool: pg.Pool): Promise<Record<string, Sample>> {
  const detail = (id: number): string =>
    JSON.stringify(WORKLOADS.detail.ours({ id, sortName: '' }));
  const ofBusy = (selection: string): string[] => [
    body(`{ charity(id: "${toNodeId(Charity, BUSY_CHARITY)}") { ${selection} } }`),
  ];
  const workloads = {
    'detail: the charity with the donations': [detail(LOVED_CHARITY)],
    'detail: another': [detail(ALIKE / 2)],
    ...(await readsOf(pool, 'charity')),
    ...(await readsOf(pool, 'event')),
    'busy charity: totalProceeds and count': ofBusy('totalProceeds events { totalCount }'),
    'busy charity: totalRaised': ofBusy('totalRaised'),
  };
  // Readers work out the shares of events that are not settled, so leave the most that there can be.
  await pool.query(
    `update event set proceeds = proceeds + 0.01 where id - ${ALIKE} between 1 and 16`,
  );

  // The first pass compiles the server, so that no workload gains from coming late.
  const results: Record<string, Sample> = {};
  for (const isCounted of [false, true]) {
    for (const [name, bodies] of Object.entries(workloads)) {
      const load = isCounted ? { most: REQUESTS, from: WARM_UP } : { most: WARM_UP };
      const open = httpConnection(server.port, bodies);
      results[name] = await applyLoad(open, { connections: 1, seconds: 60, ...load });
    }
  }
  return results;
}

/** Each page starts at a random gift, and each range of days is a random one around that gift. */
async function readsOf(pool: pg.Pool, to: 'charity' | 'event'): Promise<Record<string, string[]>> {
  const { below } = seeded(15);
  const key = to === 'charity' ? LOVED_CHARITY : LOVED_EVENT;
  const id = toNodeId(to === 'charity' ? Charity : FundraisingEvent, key);
  const { from, days } = GIVING[to];
  const dayAt = (offset: number): string =>
    new Date(Date.parse(from) + offset * 86_400_000).toISOString().slice(0, 10);
  const offsets = Array.from({ length: REQUESTS + WARM_UP }, () => below(days));
  const { rows } = await pool.query<{ id: string; amount: string; at: string; day: number }>(
    `select gift.*, day from unnest($1::int[]) day, lateral (
       select id, amount, to_json(received_at) as at from donation
       where ${to}_id = ${key} and received_at >= $2::date + day order by received_at limit 1) gift`,
    [offsets, from],
  );

  const reads: Record<string, string[]> = {};
  for (const isFiltered of [false, true]) {
    const each = (selection: string, orderBy: string, first: number, extra = ''): string[] =>
      rows.map((gift, place) => {
        const filter = {
          receivedOnOrAfter: dayAt(below(gift.day + 1)),
          receivedOnOrBefore: dayAt(gift.day + below(days - gift.day)),
        };
        const sortKey = orderBy === 'AMOUNT_DESC' ? gift.amount : gift.at;
        const after = encodeCursor(`Donation ${orderBy}`, sortKey, Number(gift.id));
        return body(
          `query ($filter: DonationFilter, $after: String) { ${to}(id: "${id}") { ${extra}
            donations(filter: $filter, orderBy: ${orderBy}, first: ${first}, after: $after) { ${selection} } } }`,
          { filter: isFiltered ? filter : null, after: place % 4 === 0 ? null : after },
        );
      });
    const range = isFiltered ? ', between two days' : '';
    for (const orderBy of ['RECEIVED_DESC', 'RECEIVED_ASC', 'AMOUNT_DESC']) {
      reads[`${to}: 20 by ${orderBy}${range}`] = each(PAGE, orderBy, 20);
    }
    reads[`${to}: 100 by AMOUNT_DESC${range}`] = each(PAGE, 'AMOUNT_DESC', 100);
    const raised = to === 'charity' ? 'totalRaised' : 'raised charities { edges { raisedShare } }';
    reads[`${to}: every total${range}`] = each(TOTALS, 'RECEIVED_DESC', 0, raised);
  }
  return reads;
}

async function measureRecording(
  server: Server,
  pool: pg.Pool,
  turns: Turns,
): Promise<DonationFigures['recording']> {
  let sent = 0;
  const giving = (name: string, eventOf: () => number): Contender => {
    const gift = (): string => {
      const eventId = toNodeId(FundraisingEvent, eventOf());
      return body(RECORD, {
        input: { source: 'live', reference: String(++sent), eventId, amount: '10.01' },
      });
    };
    const open = httpConnection(server.port, gift, `Authorization: Bearer ${ADMIN_TOKEN}\r\n`);
    return { name, server, open };
  };
  const { below } = seeded(16);
  const results = await takeTurns(
    [giving('one event', () => LOVED_EVENT), giving('1,000 events', () => 1 + below(ALIKE))],
    turns,
  );
  const { rows } = await pool.query<{ count: number }>(
    "select count(*)::int from donation where source = 'live'",
  );
  if (rows[0]?.count !== sent) throw new Error('Some donations were refused.');
  return results as DonationFigures['recording'];
}
