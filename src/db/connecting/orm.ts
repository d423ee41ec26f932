import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { MikroORM } from '@mikro-orm/postgresql';
import pg from 'pg';
import type { Logger } from 'pino';
import { concealOrmValues } from '../conceal-values.js';
import { CONNECTION_WAIT_MS } from './connection.js';
import { ormOptions } from './orm-options.js';
import { SessionClient, type SessionClientConfig } from './session-client.js';
import type { Storage } from '../migrating/storage.js';
import { PreparingDriver } from '../writing/driver.js';
import { FlushingEntityManager } from '../writing/entity-manager.js';

/** MikroORM on the given connections, which it opens as it needs them. */
export async function createOrm(
  features: readonly Storage[],
  connection: SessionClientConfig,
  dbName: string,
  poolSize: number,
  log: Logger,
): Promise<MikroORM> {
  // Knex would print to the console what it also throws, and SQL with values in it.
  const note = (): void => log.debug('A connection of the ORM failed');
  const orm = await MikroORM.init({
    ...ormOptions(features),
    dbName,
    driver: PreparingDriver,
    entityManager: FlushingEntityManager,
    // Its trial connection would be of pg's own class, and stay in the pool.
    connect: false,
    pool: { min: 0, max: poolSize, acquireTimeoutMillis: CONNECTION_WAIT_MS },
    driverOptions: {
      connection: { ...connection, beginsAhead: true },
      compileSqlOnError: false,
      log: { warn: note, error: note },
    },
  });
  // Knex has no setting for the class of its connections.
  (orm.em.getKnex().client as { driver: unknown }).driver = { ...pg, Client: SessionClient };
  concealOrmValues(orm);
  return orm;
}

/**
 * From now on, fails a statement that gets no answer for so long, as after a failover. pg's own
 * `query_timeout` would cut migrations short, and leave the dead connection in knex's pool.
 */
export function dropSilentConnections(orm: MikroORM, afterMs: number): void {
  const { pool } = orm.em.getKnex().client as { pool: Pick<EventEmitter, 'on'> };
  pool.on('acquireSuccess', (_event, client: pg.Client & { readyForQuery: boolean }) => {
    const socket = client.connection.stream as Socket;
    if (socket.timeout) return;
    socket.setTimeout(afterMs).on('timeout', () => {
      if (!client.readyForQuery) socket.destroy();
    });
  });
}
