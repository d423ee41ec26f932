import {
  DatabaseSchema,
  SchemaComparator,
  type EntityMetadata,
  type MikroORM,
} from '@mikro-orm/postgresql';
import { isOrExtends } from '../../graph/schema/declarations.js';
import { OperatorError } from '../../operator-error.js';
import { inBulkTransaction } from '../bulk-transaction.js';
import { storedEntities, tableOf } from '../entity-tables.js';
import { describeFailure } from '../errors.js';
import { runMigration } from './migrate.js';
import { migrationListsOf, type Storage } from './storage.js';

/**
 * The statements that lead from what a feature's migrations make to what its entities describe. It
 * runs those migrations, so `orm` is on a throwaway database that has had all the earlier ones.
 */
export async function draftMigration(orm: MikroORM, feature: Storage): Promise<string[]> {
  const before = await readSchema(orm);
  await inBulkTransaction(orm, {}, async (em) => {
    for (const migration of migrationListsOf([feature]).flatMap((list) => list.migrations)) {
      await runMigration(em, migration).catch((cause: unknown) => {
        throw new OperatorError(`${migration.name} fails: ${describeFailure(cause)}`, { cause });
      });
    }
  });
  const made = await readSchema(orm);
  const diff = new SchemaComparator(orm.em.getPlatform()).compare(
    made,
    orm.schema.getTargetSchema(),
  );

  const entities = storedEntities(orm.em);
  const own = entities.filter((meta) => isOwn(meta, feature, entities));
  const old = before.getTables().map((table) => bare(table.getShortestName()));
  const wanted = own.map((meta) => bare(tableOf(meta))).filter((table) => !old.includes(table));
  const isWanted = (table: string): boolean => wanted.includes(table);
  const enums = own.flatMap(({ props }) => props.flatMap((prop) => prop.nativeEnumName ?? []));
  const newNativeEnums = diff.newNativeEnums.filter(({ name, schema }) =>
    [name, `${schema}.${name}`].some((each) => enums.includes(each)),
  );
  const schemas = [...own, ...newNativeEnums].map(({ schema }) => schema);
  const oldEnums = Object.values(before.getNativeEnums());

  const sql = await orm.schema.diffToSQL(
    {
      ...diff,
      newTables: keep(diff.newTables, isWanted),
      changedTables: keep(diff.changedTables, isWanted),
      removedTables: keep(diff.removedTables, (table) => !old.includes(table)),
      // A table is dropped with `cascade`, which sees to these.
      orphanedForeignKeys: [],
      newNativeEnums,
      removedNativeEnums: diff.removedNativeEnums.filter(
        ({ name, schema }) =>
          !oldEnums.some((each) => each.name === name && each.schema === schema),
      ),
      newNamespaces: new Set([...diff.newNamespaces].filter((name) => schemas.includes(name))),
      // On a real server it may hold what others have put there.
      removedNamespaces: new Set(),
    },
    { wrap: false, dropTables: true },
  );
  // Each ends its line, outside any quoted text. The installation's own schema may have any name.
  return (sql.match(/(?:'[^']*'|[^'])+?;(?=\n|$)/g) ?? []).map((statement) =>
    statement.trim().replaceAll('"public".', ''),
  );
}

async function readSchema({ em, config, schema }: MikroORM): Promise<DatabaseSchema> {
  const schemas = schema.getTargetSchema().getNamespaces();
  return DatabaseSchema.create(em.getConnection(), em.getPlatform(), config, undefined, schemas);
}

function bare(table: string): string {
  return table.replace(/^public\./, '');
}

/** One of its entities, or the table of one's `@ManyToMany`. */
function isOwn(meta: EntityMetadata, feature: Storage, all: EntityMetadata[]): boolean {
  const isListed = (each: EntityMetadata): boolean =>
    feature.entities?.some((entity) => isOrExtends(entity, each.class)) ?? false;
  return (
    isListed(meta) ||
    all
      .filter(isListed)
      .some(({ props }) => props.some((prop) => prop.owner && prop.pivotEntity === meta.className))
  );
}

function keep<T>(byTable: Record<string, T>, isKept: (table: string) => boolean): typeof byTable {
  return Object.fromEntries(Object.entries(byTable).filter(([table]) => isKept(bare(table))));
}
