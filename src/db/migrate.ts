import type { Configuration, MigrationObject, MikroORM, Transaction } from '@mikro-orm/postgresql';
import { OperatorError } from '../operator-error.js';
import { describeFailure } from './errors.js';

/** Applies pending migrations, all or none, and gives their names. */
export async function migrate(orm: MikroORM): Promise<string[]> {
  try {
    return await orm.em.fork().transactional(async (em) => {
      await em.execute('set local statement_timeout = 0');
      // MikroORM's migrator takes no lock, and two servers may start at once.
      await em.execute("select pg_advisory_xact_lock(hashtext('charity-graph migrations'))");
      const executed = await orm.migrator.getExecutedMigrations();
      refuseNewer(
        orm,
        executed.map(({ name }) => name),
        'database',
      );
      const applied = await orm.migrator.up({
        transaction: em.getTransactionContext<Transaction<unknown>>(),
      });
      return applied.map(({ name }) => name);
    });
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(
      `Cannot bring the tables up to date: ${describeFailure(error)}. ` +
        'charity-graph needs a database of its own, and a user who owns it.',
      { cause: error },
    );
  }
}

/** Refuses a database or a backup that has been through a migration unknown to this release. */
export function refuseNewer(orm: MikroORM, executed: string[], what: string): void {
  const known = knownMigrations(orm.config).map(({ name }) => name);
  const unknown = executed.filter((name) => !known.includes(name));
  if (unknown.length === 0) return;
  throw new OperatorError(
    `This ${what} is from a newer release of charity-graph: it has been through ` +
      `${unknown.join(', ')}. Upgrade charity-graph to open it.`,
  );
}

/** This release's migrations, in order. */
export function knownMigrations(config: Configuration): MigrationObject[] {
  return config.get('migrations').migrationsList as MigrationObject[];
}
