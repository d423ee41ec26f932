import type { EntityManager } from '@mikro-orm/postgresql';
import type pg from 'pg';

/** The connection of an open transaction, for values that must be bound: MikroORM inlines them. */
export function transactionClient(em: EntityManager): Promise<pg.ClientBase> {
  const transaction = em.getTransactionContext<{
    client: { acquireConnection: () => Promise<pg.ClientBase> };
  }>();
  if (!transaction) throw new Error('Expected a transaction to be open.');
  return transaction.client.acquireConnection();
}
