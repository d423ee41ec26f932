import pg from 'pg';
import type { Statement } from '../../src/graph/execution/graph-context.js';
import type { OpenApi } from '../../src/server/http/open-api.js';
import type { Connection } from '../load.js';
import type { Operation } from '../workloads.js';
import { POOL_SIZE } from './start-server.js';

type Recording = (Statement & { values: unknown[] })[];

/** Records the statements that the product sends for each operation, to send them with no server. */
export async function recordFloor(api: OpenApi, operations: Operation[]): Promise<Recording[]> {
  const recordings: Recording[] = [];
  for (const operation of operations) {
    const recording: Recording = [];
    const context = api.contextFor({ authorization: undefined, explains: false, log: api.log });
    context.source = () => ({
      read: (statement, values) => {
        recording.push({ ...statement, values });
        return api.database.read(statement, values);
      },
    });
    await api.apollo.executeOperation(operation, { contextValue: context });
    recordings.push(recording);
  }
  return recordings;
}

export interface Floor {
  connection: () => Promise<Connection>;
  close: () => Promise<void>;
}

/** Sends the recordings through pg alone, pipelined over a connection a core. */
export async function openFloor(databaseUrl: string, recordings: Recording[]): Promise<Floor> {
  // The JSON stays text: parsing it is a server's work.
  const config = {
    connectionString: databaseUrl,
    pipeline: true,
    types: { getTypeParser: () => String },
  };
  const clients = Array.from({ length: POOL_SIZE }, () => new pg.Client(config));
  for (const client of clients) await client.connect();
  const send = async (index: number): Promise<void> => {
    for (const statement of recordings[index % recordings.length] ?? []) {
      await clients[index % clients.length]?.query(statement);
    }
  };
  return {
    connection: () => Promise.resolve({ send, close: () => undefined }),
    async close() {
      for (const client of clients) await client.end();
    },
  };
}
