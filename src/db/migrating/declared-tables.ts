import { ReferenceKind, type EntityManager, type EntityMetadata } from '@mikro-orm/postgresql';
import type { Logger } from 'pino';
import { OperatorError } from '../../operator-error.js';
import { storedEntities } from '../entity-tables.js';

interface DeclaredTable {
  meta: EntityMetadata;
  /** Null if the database lacks it. */
  id: number | null;
  quoted: string;
  /** Whether it is a table, and this user may alter it. */
  isOwn: boolean | null;
  columns: string[];
}

// Not to_regclass, whose cache may be older than the wait for the migrations' lock.
const TABLES = `
  select pg_class.oid as id, quote_ident(nspname) || '.' || quote_ident(relname) as quoted,
    relkind in ('r', 'p') and pg_has_role(relowner, 'usage') as "isOwn",
    array(select attname::text from pg_attribute where attrelid = pg_class.oid) as columns
  from json_array_elements(?::json) with ordinality declared (name, place)
    left join pg_namespace on nspname = coalesce(name ->> 0, current_schema())
    left join pg_class on relnamespace = pg_namespace.oid and relname = (name ->> 1)::name
  order by place`;

/** What the database has of each entity's table. */
export async function findTables(em: EntityManager): Promise<DeclaredTable[]> {
  // The schema `*` is chosen at each use.
  const metas = storedEntities(em).filter((meta) => meta.root === meta && meta.schema !== '*');
  const names = JSON.stringify(metas.map(({ schema, tableName }) => [schema, tableName]));
  const rows = await em.execute<DeclaredTable[]>(TABLES, [names]);
  return rows.map((row, place) => ({ ...row, meta: metas[place] as EntityMetadata }));
}

/** Refuses an entity that no migration has given a table, and warns of one that lacks a column. */
export async function requireTables(em: EntityManager, log: Logger): Promise<void> {
  const tables = await findTables(em);
  const missing = tables
    .filter(({ id }) => id === null)
    .map(({ meta }) => `The table "${meta.tableName}" of the entity ${meta.className} is missing.`);
  if (missing.length > 0) {
    const advice = "Nothing was changed. Make it in one of its feature's `migrations`.";
    throw new OperatorError([...missing, advice].join('\n'));
  }
  for (const { meta, columns } of tables) {
    for (const column of columnsOf(meta).filter((name) => !columns.includes(name))) {
      log.warn(
        `The column "${column}" of the entity ${meta.className} is missing: add a migration`,
      );
    }
  }
}

function columnsOf({ props }: EntityMetadata): string[] {
  return props
    .filter(({ kind }) => kind === ReferenceKind.SCALAR || kind === ReferenceKind.MANY_TO_ONE)
    .filter(({ persist, formula, embedded }) => persist !== false && !formula && !embedded)
    .flatMap(({ fieldNames }) => fieldNames);
}
