import type { Migration } from '@mikro-orm/migrations';
import type { EntityManager, MigrationObject } from '@mikro-orm/postgresql';
import type pg from 'pg';

/** What a feature keeps in the database. */
export interface Storage {
  /** Its migrations are recorded under this name, so it never changes. */
  name: string;
  entities?: readonly (new (...args: never[]) => object)[];
  /** In order. Each is recorded by its class's name. */
  migrations?: readonly (new (...args: ConstructorParameters<typeof Migration>) => Migration)[];
  /**
   * Runs at every start, in the migrations' transaction, for what follows from all the entities.
   * Like a migration, it is rolled back and run again if it meets another's lock.
   */
  afterMigrating?: (em: EntityManager, client: pg.ClientBase) => Promise<void>;
}

/** Migrations with a history of their own. */
export interface MigrationList {
  owner: string;
  /** In order. */
  migrations: MigrationObject[];
}

export function migrationListsOf(features: readonly Storage[]): MigrationList[] {
  return features.map(({ name: owner, migrations = [] }) => ({
    owner,
    migrations: migrations.map((each) => ({ name: each.name, class: each })),
  }));
}
