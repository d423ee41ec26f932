import { hash } from 'node:crypto';
import {
  raw,
  ReferenceKind,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
  type ForkOptions,
} from '@mikro-orm/postgresql';
import type { GraphContext, Statement } from '../execution/graph-context.js';
import { isHeldElsewhere } from '../schema/collections.js';
import type { Row } from '../schema/needs.js';
import { partsOf } from './values.js';

// A QueryBuilder applies no filter unless asked, and a filter's condition can differ for each
// request. So a statement is written once without them, and each table in it that has hidden rows
// then gives way to a select of those that this request may see.

/** A table, as MikroORM names one. */
const TABLE = /\b((?:from|join) \(*)((?:"[^"]+"\.)?"[^"]+")(?= as "\w+")/g;

/** An entity manager for one request. */
export function forkFor(
  em: EntityManager,
  { filterParams = {} }: Pick<GraphContext, 'filterParams'>,
  options?: ForkOptions,
): EntityManager {
  const fork = em.fork(options);
  for (const [name, params] of Object.entries(filterParams)) fork.setFilterParams(name, params);
  return fork;
}

/** Gives the rows that a request may see; undefined if no entity has a default filter. */
export type VisibilityFor = (context: GraphContext) => Visibility | undefined;

export function createVisibility(em: EntityManager): VisibilityFor {
  const metas = Object.values(em.getMetadata().getAll()).filter(
    (meta) => meta.root === meta && !meta.embeddable,
  );
  // `addFilter` can add to these at any time.
  const { filters: added } = em as unknown as { filters: EntityMetadata['filters'] };
  let known: { added: number; tables: Map<string, EntityMetadata> } | undefined;
  const filtersOf = (meta: EntityMetadata): Filter[] =>
    [...Object.values(added), ...Object.values(meta.filters)].filter(
      ({ entity, default: isOn }) => isOn && (!entity || [entity].flat().includes(meta.className)),
    );

  return (context) => {
    const count = Object.keys(added).length;
    if (known?.added !== count) {
      const hasHidden = (meta: EntityMetadata): boolean => hidesRows(meta, filtersOf);
      const affected = metas.filter((meta) => hasHidden(meta) || targetsOf(meta).some(hasHidden));
      known = { added: count, tables: new Map(affected.map((meta) => [tableOf(meta), meta])) };
    }
    return known.tables.size > 0 ? new Visibility(known.tables, filtersOf, em, context) : undefined;
  };
}

type Filter = EntityMetadata['filters'][string];
type FiltersOf = (meta: EntityMetadata) => Filter[];

export class Visibility {
  private readonly selects = new Map<EntityMetadata, Promise<string>>();
  private fork: EntityManager | undefined;
  /** Set once a condition has come from a function, and so may be this request's alone. */
  private isPersonal = false;

  constructor(
    private readonly tables: ReadonlyMap<string, EntityMetadata>,
    private readonly filtersOf: FiltersOf,
    private readonly em: EntityManager,
    private readonly context: GraphContext,
  ) {}

  affects(sqls: readonly string[]): boolean {
    return [...sqls.join(' ').matchAll(TABLE)].some(([, , table = '']) => this.tables.has(table));
  }

  /** A cache key that only requests with the same conditions share; none if a condition fails. */
  addToKey(key: string, sqls: readonly string[]): Promise<string | undefined> {
    return this.narrow(sqls.join(' ')).then(
      (text) => `${key} ${hash('sha256', text)}`,
      () => undefined,
    );
  }

  async narrow(sql: string): Promise<string> {
    const selects = new Map<string, string>();
    for (const [, , table = ''] of sql.matchAll(TABLE)) {
      const meta = this.tables.get(table);
      if (!meta) continue;
      if (!this.selects.has(meta)) this.selects.set(meta, this.asFound(meta));
      selects.set(table, `(${await this.selects.get(meta)})`);
    }
    return sql.replace(
      TABLE,
      (_all, start: string, table: string) => start + (selects.get(table) ?? table),
    );
  }

  async narrowStatement(statement: Statement): Promise<Statement> {
    const text = await this.narrow(statement.text);
    if (text === statement.text) return statement;
    // MikroORM puts a filter's values in the text, and a connection keeps each text that has a name.
    const name = statement.name && !this.isPersonal ? hash('sha1', text) : undefined;
    return { ...statement, text, name, valueTypes: undefined };
  }

  /** The visible rows. As under `em.find`, a key that may be null is null when its record is hidden. */
  private async asFound(meta: EntityMetadata): Promise<string> {
    const rows = await this.visibleRows(meta, []);
    const optional = this.toHidden(meta).filter((key) => key.nullable);
    if (optional.length === 0) return rows;
    const columns = new Map(columnsOf(meta).map((name) => [name, `own."${name}"`]));
    let from = `(${rows}) own`;
    for (const [n, { fieldNames, referencedColumnNames, targetMeta }] of optional.entries()) {
      const [own, theirs] = [`own."${fieldNames[0]}"`, `ref${n}."${referencedColumnNames[0]}"`];
      const visible = await this.visibleRows(targetMeta as EntityMetadata, []);
      from += ` left join (${visible}) ref${n} on ${theirs} = ${own}`;
      columns.set(fieldNames[0] ?? '', `${theirs} as "${fieldNames[0]}"`);
    }
    return `select ${[...columns.values()].join(', ')} from ${from}`;
  }

  /** The rows that pass their own filters, and need no record that is hidden. */
  private async visibleRows(meta: EntityMetadata, above: EntityMetadata[]): Promise<string> {
    const em = (this.fork ??= forkFor(this.em, this.context));
    this.isPersonal ||= this.filtersOf(meta).some(({ cond }) => typeof cond === 'function');
    const alias = `f${above.length}`;
    const select = em.createQueryBuilder<Row, string>(meta.className, alias);
    await select.select(raw(`"${alias}".*`)).applyFilters();
    let sql = select.getFormattedQuery();
    const tests: string[] = [];
    // A condition on a collection gives a row for each item that meets it.
    if (/ join /.test(sql)) {
      const key = meta
        .getPrimaryProps()
        .flatMap(({ fieldNames }) => `"${fieldNames.join('", "')}"`);
      tests.push(`(${key.join()}) in (select ${key.join()} from (${sql}) passing)`);
      sql = `select * from ${tableOf(meta)}`;
    }
    for (const key of above.includes(meta) ? [] : this.toHidden(meta)) {
      const target = key.targetMeta as EntityMetadata;
      if (!hidesOwner(key, this.filtersOf)) continue;
      const visible = await this.visibleRows(target, [...above, meta]);
      const own = `seen${alias}."${key.fieldNames[0]}"`;
      const isThere = `exists (select from (${visible}) ref where ref."${key.referencedColumnNames[0]}" = ${own})`;
      tests.push(key.nullable ? `(${own} is null or ${isThere})` : isThere);
    }
    return tests.length > 0
      ? `select * from (${sql}) seen${alias} where ${tests.join(' and ')}`
      : sql;
  }

  private toHidden(meta: EntityMetadata): EntityProperty[] {
    return foreignKeysOf(meta).filter(({ targetMeta }) =>
      hidesRows(targetMeta as EntityMetadata, this.filtersOf),
    );
  }
}

function hidesRows(
  meta: EntityMetadata,
  filtersOf: FiltersOf,
  above: EntityMetadata[] = [],
): boolean {
  if (filtersOf(meta).length > 0) return true;
  return (
    !above.includes(meta) &&
    foreignKeysOf(meta).some(
      (key) =>
        hidesOwner(key, filtersOf) &&
        hidesRows(key.targetMeta as EntityMetadata, filtersOf, [...above, meta]),
    )
  );
}

/** Whether a row is hidden along with the record that this key leads to. */
function hidesOwner({ nullable, targetMeta }: EntityProperty, filtersOf: FiltersOf): boolean {
  return !nullable || filtersOf(targetMeta as EntityMetadata).some(({ strict }) => strict);
}

function foreignKeysOf({ relations }: EntityMetadata): EntityProperty[] {
  return relations.filter(
    ({ kind, owner, persist, object, fieldNames }) =>
      (kind === ReferenceKind.MANY_TO_ONE || (kind === ReferenceKind.ONE_TO_ONE && owner)) &&
      persist !== false &&
      !object &&
      fieldNames.length === 1,
  );
}

function targetsOf(meta: EntityMetadata): EntityMetadata[] {
  return foreignKeysOf(meta).flatMap(({ targetMeta }) => targetMeta ?? []);
}

function columnsOf({ props }: EntityMetadata): string[] {
  return props
    .filter((each) => !each.embedded && !isHeldElsewhere(each))
    .flatMap(partsOf)
    .flatMap(({ persist, formula, fieldNames }) =>
      persist === false || formula ? [] : fieldNames,
    );
}

function tableOf({ schema, tableName }: EntityMetadata): string {
  return schema && schema !== 'public' ? `"${schema}"."${tableName}"` : `"${tableName}"`;
}
