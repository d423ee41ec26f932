import type pg from 'pg';
import { Charity } from '../../src/features/charity/charity.entity.js';
import { toNodeId } from '../../src/graph/schema/node.js';
import type { Server } from '../contenders/start-server.js';
import { applyLoad, httpConnection, type Sample } from '../load.js';
import { askUs, QUESTIONS } from '../questions.js';
import type { Key, Operation } from '../workloads.js';

const REQUESTS = 100;
const WARM_UP = 10;

const CONNECTED = `query ($id: ID) { charity(id: $id) { connectedCharities {
  totalCount edges { sharedTrusteeCount node { id name } } } } }`;

/** Each question as a page, and with its count; and a charity's network. On one connection. */
export async function measureQuestions(
  server: Server,
  pool: pg.Pool,
  keys: Key[],
): Promise<Record<string, Sample>> {
  const some = keys.slice(0, REQUESTS + WARM_UP);
  const { rows: busiest } = await pool.query<Key>(
    'select charity_id id from trusteeship where trustee_id = 1',
  );
  const connected = (of: Key[]): Operation[] =>
    of.map(({ id }) => ({ query: CONNECTED, variables: { id: toNodeId(Charity, id) } }));
  const workloads: [string, Operation[]][] = [
    ...Object.entries(QUESTIONS).flatMap(([name, question]): [string, Operation[]][] => [
      [name, some.map((key) => askUs(question, key))],
      [`${name}, counted`, some.map((key) => askUs(question, key, '', 'totalCount'))],
    ]),
    ['connected charities', connected(some)],
    ['the same, through the trustee on 161 boards', connected(busiest)],
  ];

  const results: Record<string, Sample> = {};
  for (const [name, operations] of workloads) {
    const open = httpConnection(
      server.port,
      operations.map((each) => JSON.stringify(each)),
    );
    await applyLoad(open, { connections: 1, seconds: 30, most: WARM_UP, from: REQUESTS });
    results[name] = await applyLoad(open, { connections: 1, seconds: 60, most: REQUESTS });
  }
  return results;
}
