import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { open, query } from '../support/database.js';
import { scratchFolder, startServer } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';
import { fillEveryTable, observe } from '../support/every-table.js';
import { expectPlainSums, giverOf } from '../support/giving.js';
import { startRelay } from '../support/relay.js';

const SETTINGS = {
  wal_level: 'logical',
  wal_retrieve_retry_interval: '20ms',
  wal_writer_delay: '10ms',
};

let server: Awaited<ReturnType<typeof startServer>>;
let relay: Awaited<ReturnType<typeof startRelay>>;
let source: TestApi;
let tables: string[];
beforeAll(async () => {
  const folder = scratchFolder();
  server = await startServer(folder);
  for (const [name, value] of Object.entries(SETTINGS)) {
    await query(server.url, `alter system set ${name} = '${value}'`);
  }
  await server.release();
  server = await startServer(folder);
  // The server may run as a user who cannot reach its own socket by its path.
  relay = await startRelay(server.url);
  source = await startApi({ sample: true, env: { DATABASE_URL: server.url } });
  await fillEveryTable(source, scratchFolder());
  const found = await query(
    server.url,
    `select relname from pg_class
     where relnamespace = 'public'::regnamespace and relkind = 'r' and relpersistence = 'p'`,
  );
  tables = found.map(({ relname }) => relname);
});
afterAll(async () => {
  await source.stop();
  await relay.close();
  await server.release();
});

function rowsOf(url: string) {
  const each = tables.map(
    (table) => `array(select t::text from ${table} t order by 1) as ${table}`,
  );
  return query(url, `select ${each.join()}`);
}

const LINKS = /^(trusteeship|beneficiary|donation|charity_area)$/;

test.each([
  ['links', (table: string) => LINKS.test(table)],
  ['records', (table: string) => !LINKS.test(table)],
])('a copy whose %s come first gives the same answers and totals', async (name, isFirst) => {
  const url = server.url.replace('/postgres?', `/${name}?`);
  await query(server.url, `create database ${name}`);
  await (await open({ DATABASE_URL: url })).close();
  await query(url, 'truncate charity_graph_migration');

  const untilCopied = () =>
    eventually(async () => {
      expect(await query(url, "select from pg_subscription_rel where srsubstate <> 'r'")).toEqual(
        [],
      );
    });
  await query(server.url, `create publication ${name} for table ${tables.filter(isFirst).join()}`);
  // Within one server, a subscription cannot make its own slot.
  await query(server.url, `select pg_create_logical_replication_slot('${name}', 'pgoutput')`);
  await query(
    url,
    `create subscription ${name} connection '${relay.url}?sslmode=disable&gssencmode=disable'
     publication ${name} with (create_slot = false)`,
  );
  await untilCopied();
  const giver = giverOf(source);
  await giver.addCharity({ trustees: [{ name: `Seated between the ${name}` }] });
  await query(server.url, `alter publication ${name} set table ${tables.join()}`);
  await query(url, `alter subscription ${name} refresh publication`);
  await untilCopied();

  const copy = await startApi({ env: { DATABASE_URL: url } });
  async function expectSame() {
    await eventually(async () => expect(await rowsOf(url)).toEqual(await rowsOf(server.url)));
    expect(await observe(copy)).toEqual(await observe(source));
    await expectPlainSums(copy.query, (text) => query(url, text));
  }
  try {
    await expectSame();

    const event = await giver.addEvent(3);
    const gift = await giver.give(event, { amount: '10.01' });
    await giver.run('donationRefund', { id: gift.id, total: '0.02' });
    await giver.give(event.charities[0]);
    await giver.sql('select settle_events()');
    await giver.run('donationDelete', { id: (await giver.give(event)).id });
    await giver.sql(`
      update trustee set name = name || ' Ø';
      update event set title = title || ' é', proceeds = proceeds + 0.01;
      update charity set name = name || ' ß', mission_statement = 'Arts/culture';
      insert into charity (name, registration, org_id)
      values ('Branch', '1', 'GB-${name}-1-1'), ('Parent', '1', 'GB-${name}-1');
      update trusteeship set trustee_id = (select max(id) from trustee)
      where (charity_id, trustee_id) = (select charity_id, trustee_id from trusteeship order by 1, 2 limit 1)`);
    await expectSame();

    // Only the truncation fires a trigger on the copy, whose cache must not trust that alone.
    await giver.sql("truncate financial_year; update organiser set name = name || '!'");
    await expectSame();

    await query(url, `drop subscription ${name}`);
    const [, settingSequences] = /-Atc "(.*?)"/.exec(readFileSync('docs/database.md', 'utf8'))!;
    for (const { format } of await query(server.url, settingSequences)) await query(url, format);
    const mover = giverOf(copy);
    await mover.give(await mover.addEvent(2));
    await mover.give(event);
    await expectPlainSums(copy.query, (text) => query(url, text));
  } finally {
    await copy.stop();
  }
});
