import {
  EntityManager,
  EventType,
  TransactionEventBroadcaster,
  type Transaction,
} from '@mikro-orm/postgresql';

// Before Node 24, the first use of an AsyncLocalStorage slows every later promise of the process,
// and so every read. MikroORM uses one in `transactional` and one in `flush`. These do neither.

/** Runs `work` in a new transaction of this entity manager, and does not flush. */
export function inTransaction<T>(
  em: EntityManager,
  work: (transaction: Transaction<object>) => Promise<T>,
): Promise<T> {
  const events = new TransactionEventBroadcaster(em, undefined, { topLevelTransaction: true });
  return em
    .getConnection('write')
    .transactional(
      (transaction: Transaction<object>) => {
        em.setTransactionContext(transaction);
        return work(transaction);
      },
      { eventBroadcaster: events },
    )
    .finally(() => em.resetTransactionContext());
}

const DURING_FLUSH = Object.values(EventType).filter((event) =>
  /Flush|Create|Update|Delete/.test(event),
);

/** What `UnitOfWork.commit` itself uses. */
interface Committing {
  working: boolean;
  flushQueue: (() => Promise<void>)[];
  doCommit: () => Promise<void>;
  postCommitCleanup: () => void;
}

const hooked = new WeakMap<object, boolean>();

export class FlushingEntityManager extends EntityManager {
  /** MikroORM's storage only catches a hook that flushes, so it is needed only where there are hooks. */
  override async flush(): Promise<void> {
    const unit = this.getUnitOfWork() as unknown as Committing;
    if (unit.working || this.hasHooks()) return super.flush();
    try {
      unit.working = true;
      await unit.doCommit();
      while (unit.flushQueue.length > 0) await unit.flushQueue.shift()?.();
    } finally {
      unit.postCommitCleanup();
      unit.working = false;
    }
  }

  private hasHooks(): boolean {
    const storage = this.getMetadata();
    if (!hooked.has(storage)) {
      const metas = Object.values(storage.getAll());
      hooked.set(storage, metas.map(({ hooks }) => hooks).some(listensToFlush));
    }
    const subscribers = [...this.getEventManager().getSubscribers()];
    return hooked.get(storage) === true || subscribers.some(listensToFlush);
  }
}

function listensToFlush(listener: object): boolean {
  return DURING_FLUSH.some((event) => event in listener);
}
