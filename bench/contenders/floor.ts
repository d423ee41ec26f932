import pg from 'pg';
import type { Statement } from '../../src/db/reader.js';
import type { OpenApi } from '../../src/http/open-api.js';
import type { Connection } from '../load.js';
import type { Operation } from '../workloads.js';

type Recording = (Statement & { values: unknown[] })[];

/** Records the statements that the product sends for each operation, to send them with no server. */
export async function recordFloor(api: OpenApi, operations: Operation[]): Promise<Recording[]> {
  const recordings: Recording[] = [];
  for (const operation of operations) {
    const recording: Recording = [];
    const context = api.contextFor({ authorization: undefined, explains: false, log: api.log });
    context.database = {
      ...api.database,
      read: (statement, values) => {
        recording.push({ ...statement, values });
        return api.database.read(statement, values);
      },
    };
    await api.apollo.executeOperation(operation, { contextValue: context });
    recordings.push(recording);
  }
  return recordings;
}

export interface Floor {
  connection: (recordings: Recording[]) => () => Promise<Connection>;
  close: () => Promise<void>;
}

export function openFloor(databaseUrl: string): Floor {
  const pool = new pg.Pool({ connectionString: databaseUrl, idleTimeoutMillis: 0 });
  return {
    close: () => pool.end(),
    connection: (recordings) => async () => {
      const client = await pool.connect();
      return {
        close: () => client.release(),
        async send(index) {
          for (const statement of recordings[index % recordings.length] ?? []) {
            await client.query(statement);
          }
        },
      };
    },
  };
}
