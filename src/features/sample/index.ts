import type { MikroORM } from '@mikro-orm/postgresql';
import { advisoryKey } from '../../db/advisory-key.js';
import { inTransaction } from '../../db/writing/entity-manager.js';
import type { Feature } from '../../feature.js';
import { Charity } from '../charity/charity.entity.js';
import { FundraisingOrganiser } from '../fundraising/organiser.entity.js';
import { PastUse } from './past-use.entity.js';

/** Fills a database that has never held data with each feature's part, and leaves any other alone. */
export async function loadSample(orm: MikroORM, features: readonly Feature[]): Promise<void> {
  const em = orm.em.fork();
  await inTransaction(em, async () => {
    await em.execute(`select pg_advisory_xact_lock(${advisoryKey('sample')})`);
    for (const { name } of [Charity, FundraisingOrganiser, PastUse]) {
      if ((await em.findAll(name, { limit: 1 })).length > 0) return;
    }
    for (const { sample } of features) {
      await sample?.(em);
      await em.flush();
    }
  });
}
