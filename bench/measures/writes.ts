import { randomUUID } from 'node:crypto';
import type pg from 'pg';
import { Charity } from '../../src/features/charity/charity.entity.js';
import { toNodeId } from '../../src/graph/schema/node.js';
import {
  ADMIN_TOKEN,
  startServer,
  type Server,
  type ServerName,
} from '../contenders/start-server.js';
import { httpConnection } from '../load.js';
import { WORKLOADS, type Key, type Operation } from '../workloads.js';
import { takeTurns, type Contender, type Throughput, type Turns } from './turns.js';

/** Each request has a number of its own, so that it always changes something. */
type Write<Sent> = (charity: number, number: number) => Sent;

interface Writing {
  ours: Write<Operation>;
  peers: Write<Operation>;
  /** One prepared statement, which is its own transaction. */
  floor: Write<pg.QueryConfig>;
  /** Counts the writes that took effect in full. `was` has the charities as they were before. */
  done: string;
  undo: string;
}

const SOURCE = 'benchmark';
const missionOf = (number: number): string =>
  `To relieve poverty and advance education in the parish, under its plan ${number}.`;

const RECORDING = `(select set_config('charity_graph.history_batch', $1, true),
  set_config('charity_graph.history_actor', 'admin', true),
  set_config('charity_graph.history_action', 'floor', true),
  set_config('charity_graph.history_last_keys', 'null', true) offset 0) recording`;

export const WRITES = {
  edit: {
    ours: (charity, number) => ({
      query: `mutation edit($id: ID!, $mission: String) {
        charityUpdate(id: $id, input: { missionStatement: $mission }) {
          charity { name } userErrors { message } } }`,
      variables: { id: toNodeId(Charity, charity), mission: missionOf(number) },
    }),
    peers: (id, number) => ({
      query: `mutation edit($id: Int!, $mission: String) {
        updateCharityById(input: { id: $id, charityPatch: { missionStatement: $mission } }) {
          charity { name } } }`,
      variables: { id, mission: missionOf(number) },
    }),
    floor: (id, number) => ({
      name: 'edit',
      text: `update charity set mission_statement = $3, version = version + 1, updated_at = now()
        from ${RECORDING} where id = $2 returning name`,
      values: [randomUUID(), id, missionOf(number)],
    }),
    done: `select least(
      (select sum(charity.version - was.version) from charity join was using (id)),
      (select count(*) from history_entry where id > (select max(last_entry) from was)))::int count`,
    undo: `update charity set mission_statement = was.mission_statement, version = was.version
      from was where was.id = charity.id and was.version <> charity.version;
      delete from history_entry where id > (select max(last_entry) from was)`,
  },
  gift: {
    ours: (charity, number) => ({
      query: `mutation gift($charity: ID, $reference: String!, $amount: Money!) {
        donationRecord(input: {
          source: "${SOURCE}", reference: $reference, charityId: $charity, amount: $amount
        }) { donation { amount } userErrors { message } } }`,
      variables: { charity: toNodeId(Charity, charity), reference: `${number}`, amount: '10.01' },
    }),
    peers: (charity, number) => ({
      query: `mutation gift($charity: Int, $reference: String!, $amount: BigFloat!) {
        createDonation(input: { donation: {
          source: "${SOURCE}", reference: $reference, charityId: $charity, amount: $amount
        } }) { donation { amount } } }`,
      variables: { charity, reference: `${number}`, amount: '10.01' },
    }),
    floor: (charity, number) => ({
      name: 'gift',
      text: `insert into donation (source, reference, charity_id, amount)
        select '${SOURCE}', $2, $3, $4 from ${RECORDING} returning amount`,
      values: [randomUUID(), number, charity, '10.01'],
    }),
    done: `select count(*)::int from donation where source = '${SOURCE}'`,
    undo: `delete from donation where source = '${SOURCE}'`,
  },
} satisfies Record<string, Writing>;

export type WriteName = keyof typeof WRITES;

/** Runs one kind of write on every contender, checks that each was saved, and then undoes them all. */
export async function raceWrite(
  name: WriteName,
  pool: pg.Pool,
  servers: Map<ServerName, Server>,
  { keys, ...turns }: Turns & { keys: Key[] },
): Promise<Record<string, Throughput>> {
  const { ours, peers, floor, done, undo }: Writing = WRITES[name];
  let sent = 0;
  const next = <Sent>(write: Write<Sent>): Sent =>
    write((keys[sent % keys.length] as Key).id, ++sent);

  const header = `Authorization: Bearer ${ADMIN_TOKEN}\r\n`;
  const contenders: Contender[] = [...servers].map(([name, server]) => {
    const body = (): string => JSON.stringify(next(name === 'product' ? ours : peers));
    return { name, server, open: httpConnection(server.port, body, header) };
  });
  const connection = { send: () => pool.query(next(floor)), close: () => undefined };
  contenders.push({ name: 'floor', statements: 1, open: () => Promise.resolve(connection) });

  await pool.query(
    `create table was as
     select id, version, mission_statement, (select coalesce(max(id), 0) from history_entry) last_entry
     from charity where id = any('{${keys.map(({ id }) => id).join()}}')`,
  );
  try {
    const results = await takeTurns(contenders, turns);
    const { rows } = await pool.query<{ count: number }>(done);
    if (rows[0]?.count !== sent)
      throw new Error(`Of ${sent} writes, ${rows[0]?.count} were saved.`);
    return results;
  } finally {
    await pool.query(`${undo}; drop table was`);
    await pool.query('vacuum (analyze) charity, donation, history_entry');
  }
}

/** Races `detail` on two new servers, of which one has first created a record and deleted it. */
export async function raceAfterWriting(
  url: string,
  { keys, ...turns }: Turns & { keys: Key[] },
): Promise<Record<string, Throughput>> {
  const start = (): Promise<Server> => startServer('product', url, { RESULT_CACHE_MB: '0' });
  const servers = { 'before a mutation': await start(), 'after one': await start() };
  const mutate = (field: string): Promise<unknown> =>
    servers['after one'].query(JSON.stringify({ query: `mutation { result: ${field} }` }));
  try {
    const { result } = (await mutate(
      'organiserCreate(input: { name: "Fictional" }) { organiser { id } }',
    )) as { result: { organiser: { id: string } } };
    await mutate(`organiserDelete(id: "${result.organiser.id}") { deletedId }`);
    const bodies = keys.map((key) => JSON.stringify(WORKLOADS.detail.ours(key)));
    const contenders = Object.entries(servers).map(([name, server]) => ({
      name,
      server,
      open: httpConnection(server.port, bodies),
    }));
    return await takeTurns(contenders, turns);
  } finally {
    for (const server of Object.values(servers)) await server.stop();
  }
}
