import { expect, test } from '@jest/globals';
import { ADMIN_TOKEN } from '../support/api.js';
import { startCli } from '../support/cli.js';
import { query } from '../support/database.js';
import { crashServer, scratchFolder, startServer } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';
import { expectPlainSums, giftTo, keyOf, pence } from '../support/giving.js';
import { seeded } from '../support/seeded.js';

const CLIENTS = 8;
const WRITES_BETWEEN_CRASHES = 80;

// More events than stay unsettled, so that settling races the gifts too.
const RECIPIENTS = `
  insert into charity (name, registration) select 'Fictional ' || n, '1' from generate_series(1, 5) n;
  insert into organiser (name) values ('Fictional Events');
  insert into event (title, furl, target_amount, proceeds, description, start_date, end_date, organiser_id)
  select 'Fictional', 'e' || n, 1, n * 0.01, '', '2026-01-01', '2026-01-01', 1 from generate_series(1, 30) n;
  insert into beneficiary (event_id, charity_id, position)
  select event.id, charity.id, charity.id from event, charity where (event.id + charity.id) % 3 > 0`;
const RECORD = `mutation ($input: DonationInput!) {
  result: donationRecord(input: $input) { donation { id } userErrors { code } } }`;
const REFUND = `mutation ($id: ID!, $total: Money!) {
  result: donationRefund(id: $id, total: $total) { userErrors { code } } }`;
const DELETE = 'mutation ($id: ID!) { result: donationDelete(id: $id) { userErrors { code } } }';

test('gifts, repeats, refunds and deletions at once outlive crashes of PostgreSQL', async () => {
  const dataDir = scratchFolder();
  const env = { DATA_DIR: dataDir, DATABASE_URL: '', PORT: '0', RATE_LIMIT: '0', ADMIN_TOKEN };
  const server = startCli(['serve'], env);
  const origin = await eventually(() => /http:\/\/[\d.:]+/.exec(server.output.stdout)![0]);
  // Only the server may start PostgreSQL again, so the test keeps no hold on it.
  const { url, release } = await startServer(dataDir);
  await release();
  await query(url, RECIPIENTS);

  const errorCodes = new Set<string>();
  let answered = 0;
  async function send(text: string, variables?: object) {
    const { data, errors = [] } = await fetch(`${origin}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${ADMIN_TOKEN}` },
      body: JSON.stringify({ query: text, variables }),
    }).then((response) => response.json());
    for (const { extensions } of errors) errorCodes.add(extensions.code);
    if (errors.length > 0) return undefined;
    answered++;
    return data;
  }

  const sent: any[] = [];
  const idsOf = new Map<string, Set<string>>();
  const refunds = new Map<string, number>();
  const [maybeDeleted, deleted] = [new Set<string>(), new Set<string>()];
  let isLoading = true;

  async function load(seed: number) {
    const { below, chance, pick } = seeded(seed);
    const newGift = () => {
      const id = pick(['evt_1', `evt_${(1 + below(30)).toString(36)}`, `chr_${1 + below(5)}`]);
      const receivedAt = new Date(Date.UTC(2026, 5, 29, below(96)));
      return giftTo({ id }, { amount: ((100 + below(900)) / 100).toFixed(2), receivedAt });
    };
    while (isLoading) {
      const input = sent.length > 0 && chance(0.4) ? pick(sent.slice(-12)) : newGift();
      sent.push(input);
      const id = (await send(RECORD, { input }))?.result.donation?.id;
      if (!id) continue;
      idsOf.set(input.reference, (idsOf.get(input.reference) ?? new Set()).add(id));
      if (chance(0.3)) {
        const total = below(101);
        const refund = await send(REFUND, { id, total: (total / 100).toFixed(2) });
        if (refund) refunds.set(id, Math.max(total, refunds.get(id) ?? 0));
      } else if (chance(0.15)) {
        maybeDeleted.add(id);
        if (await send(DELETE, { id })) deleted.add(input.reference);
      }
    }
  }

  function serviceGoesOn() {
    const wanted = answered + WRITES_BETWEEN_CRASHES;
    return eventually(() => expect(answered).toBeGreaterThan(wanted));
  }

  const clients = Array.from({ length: CLIENTS }, (_, seed) => load(seed));
  try {
    for (let crashes = 0; crashes < 2; crashes++) {
      await serviceGoesOn();
      await crashServer(dataDir, url);
    }
    await serviceGoesOn();
    isLoading = false;
    await Promise.all(clients);

    const rows = await query(url, 'select id::int, reference, refunded from donation');
    for (const [reference, ids] of idsOf) {
      const [id] = [...ids] as [string];
      const stored = rows.filter((row) => row.reference === reference);
      expect(ids.size).toBe(1);
      if (deleted.has(reference)) expect(stored).toEqual([]);
      if (maybeDeleted.has(id)) continue;
      expect(stored.map((row) => row.id)).toEqual([keyOf(id)]);
      expect(pence(stored[0].refunded)).toBeGreaterThanOrEqual(refunds.get(id) ?? 0);
    }
    expect(Math.min(deleted.size, refunds.size)).toBeGreaterThan(0);
    await expectPlainSums(send, (sql) => query(url, sql));
    for (const code of ['SAVED_NOT_READ', 'OUTCOME_UNKNOWN']) errorCodes.delete(code);
    expect([...errorCodes]).toEqual(['UNAVAILABLE']);
  } finally {
    isLoading = false;
    await Promise.allSettled(clients);
    server.child.kill('SIGTERM');
    await server.ended;
  }
});
