import 'reflect-metadata';
import { Migrator } from '@mikro-orm/migrations';
import { defineConfig, type Options } from '@mikro-orm/postgresql';
import { CHANGE_LOG } from '../../graph/caching/change-log.js';
import { ExplainingLogger } from '../../graph/resolving/own-resolvers.js';
import { HISTORY_TABLE, PRODUCT, SHARED_HISTORY_TABLE } from '../migrating/history.js';
import { migrationListsOf, type Storage } from '../migrating/storage.js';

/** MikroORM's options for these features, without a connection. */
export function ormOptions(features: readonly Storage[]): Options {
  return defineConfig({
    entities: features.flatMap(({ entities = [] }) => entities),
    extensions: [Migrator],
    forceUtcTimezone: true,
    ensureDatabase: false,
    // A resolver's `reference.load()` and `collection.load()` are then batched.
    dataloader: true,
    loggerFactory: (options) => new ExplainingLogger(options),
    schemaGenerator: { skipTables: [SHARED_HISTORY_TABLE, CHANGE_LOG] },
    migrations: {
      tableName: HISTORY_TABLE,
      path: 'migrations',
      migrationsList: migrationListsOf(features).find(({ owner }) => owner === PRODUCT)?.migrations,
      snapshot: false,
      silent: true,
      // Turning them off needs a superuser, which a managed server does not grant.
      disableForeignKeys: false,
    },
  });
}
