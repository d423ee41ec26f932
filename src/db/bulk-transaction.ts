import type { EntityManager, MikroORM, TransactionOptions } from '@mikro-orm/postgresql';
import type pg from 'pg';

interface KnexTransaction {
  client: { acquireConnection: () => Promise<pg.Client> };
}

/** A transaction with no time limit, given both as a unit of work and as a connection for COPY. */
export function inBulkTransaction<T>(
  orm: MikroORM,
  options: TransactionOptions,
  work: (em: EntityManager, client: pg.Client) => Promise<T>,
): Promise<T> {
  return orm.em.fork().transactional(async (em) => {
    const transaction = em.getTransactionContext() as KnexTransaction;
    const client = await transaction.client.acquireConnection();
    await client.query(`
      set local statement_timeout = 0;
      set local idle_in_transaction_session_timeout = 0;
      set local datestyle = iso`);
    return work(em, client);
  }, options);
}
