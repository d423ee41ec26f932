import type { MikroORM } from '@mikro-orm/postgresql';

/** Applies pending migrations, and gives their names. */
export async function migrate(orm: MikroORM): Promise<string[]> {
  // MikroORM's migrator takes no lock, and two servers may start at once.
  return orm.em.fork().transactional(async (em) => {
    await em.execute("select pg_advisory_xact_lock(hashtext('charity-graph migrations'))");
    const applied = await orm.migrator.up();
    return applied.map(({ name }) => name);
  });
}
