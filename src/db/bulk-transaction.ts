import type { Socket } from 'node:net';
import type {
  EntityManager,
  MikroORM,
  Transaction,
  TransactionOptions,
} from '@mikro-orm/postgresql';
import type pg from 'pg';
import { END_WITH_CLIENT, LIFT_TIME_LIMITS } from './connecting/session.js';
import { transactionClient } from './transaction-client.js';

/**
 * A transaction with no time limit, given both as an entity manager, never flushed, and as a
 * connection for COPY. Until the commit, `signal` ends it by closing that connection.
 */
export function inBulkTransaction<T>(
  orm: MikroORM,
  { signal, ...options }: TransactionOptions & { signal?: AbortSignal },
  work: (em: EntityManager, client: pg.ClientBase) => Promise<T>,
): Promise<T> {
  // Not `em.transactional`, whose AsyncLocalStorage would slow every later promise of the process.
  const em = orm.em.fork();
  return em.getConnection().transactional(async (transaction: Transaction<unknown>) => {
    em.setTransactionContext(transaction);
    const client = await transactionClient(em);
    await client.query(`${LIFT_TIME_LIMITS}; ${END_WITH_CLIENT}`);
    // A server drops a connection that stays silent, as this one does during a long statement.
    const socket = (client as pg.Client).connection.stream as Socket;
    const { timeout = 0 } = socket;
    socket.setTimeout(0);
    const hangUp = (): void => void socket.destroy();
    signal?.addEventListener('abort', hangUp);
    try {
      signal?.throwIfAborted();
      const result = await work(em, client);
      signal?.throwIfAborted();
      return result;
    } finally {
      signal?.removeEventListener('abort', hangUp);
      socket.setTimeout(timeout);
    }
  }, options);
}
