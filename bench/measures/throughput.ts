import { deepStrictEqual } from 'node:assert';
import type { OpenApi } from '../../src/server/http/open-api.js';
import { openFloor, recordFloor } from '../contenders/floor.js';
import type { Server, ServerName } from '../contenders/start-server.js';
import { httpConnection } from '../load.js';
import { comparable, WORKLOADS, type Key, type WorkloadName } from '../workloads.js';
import { takeTurns, type Contender, type Throughput, type Turns } from './turns.js';

export interface Race extends Turns {
  api: OpenApi;
  /** The product comes first, with its cache off. */
  servers: Map<ServerName, Server>;
  keys: Key[];
}

const KEYS_COMPARED = 100;
const KEYS_RECORDED = 5000;

/** Runs one workload on every contender, with no cache. */
export async function race(
  workloadName: WorkloadName,
  { api, servers, keys, ...turns }: Race,
): Promise<Record<string, Throughput>> {
  const { ours, peers, populate } = WORKLOADS[workloadName];
  const entrants: Entrant[] = [];
  for (const [name, server] of servers) {
    if (peers && name !== 'product' && (populate || name !== 'textbook')) {
      entrants.push({
        name,
        server,
        operations: keys.map((key) => (name === 'textbook' ? ours : peers)(key)),
      });
    }
    if (name !== 'product') continue;
    entrants.push({ name, server, operations: keys.map((key) => ours(key)) });
    for (const via of ['POPULATE', 'DATALOADER']) {
      const operations = keys.map((key) => ours(key, `@load(via: ${via})`));
      entrants.push({ name: via.toLowerCase(), server, operations });
    }
  }
  const contenders = await admit(entrants);

  const recordings = await recordFloor(
    api,
    keys.slice(0, KEYS_RECORDED).map((key) => ours(key)),
  );
  const floor = await openFloor(api.database.url, recordings);
  const statements = recordings.flat().length / recordings.length;
  contenders.push({ name: 'floor', open: floor.connection, statements });
  return takeTurns(contenders, turns).finally(floor.close);
}

export interface Entrant {
  name: string;
  server: Server;
  operations: object[];
}

/** Makes contenders of servers whose first answers all equal those of the first. */
export async function admit(entrants: Entrant[]): Promise<Contender[]> {
  const contenders: Contender[] = [];
  let expected: unknown[] | undefined;
  for (const { name, server, operations } of entrants) {
    const bodies = operations.map((operation) => JSON.stringify(operation));
    const answers = [];
    for (const body of bodies.slice(0, KEYS_COMPARED))
      answers.push(comparable(await server.query(body)));
    deepStrictEqual(answers, (expected ??= answers), `${name} returns other data than the product`);
    contenders.push({ name, server, open: httpConnection(server.port, bodies) });
  }
  return contenders;
}
