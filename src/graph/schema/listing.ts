import type { ListSelect, Range } from '../sql/list-select.js';
import type { EntityClass } from './needs.js';

/** How an entity is filtered, ordered and counted, wherever it is listed. */
export interface Listing {
  entity: EntityClass;
  /** The arguments of its connections, from `connectionArgs`. */
  args: EntityClass;
  filters: Readonly<Record<string, Condition>>;
  orders: Readonly<Record<string, Order>>;
  /** The order to use, given the one asked for and the names of the filters in use. */
  chooseOrder: (asked: string | undefined, filters: readonly string[]) => string;
  /** `totalCount`, where something quicker than counting the matches gives it. */
  count?: Aggregate;
  /** False for lists that take no `where` and no `offset`, and that no `where` crosses. */
  where?: false | WhereOptions;
}

export interface WhereOptions {
  /** Its input type is this and "Where", if not the record's type and "Where". */
  name?: string;
  /** How many records to price a `where` for. */
  rows?: number;
  /** Tests of text under names of their own, or quicker forms of derived ones, such as "income.gte". */
  tests?: Readonly<Record<string, Condition & { description?: string }>>;
}

export interface ToMany {
  /** The entity whose rows are the edges: the listed entity itself, or a link entity. */
  edge: EntityClass;
  /** The edge's property that points at the parent. */
  parent: string;
  /** SQL for what `parent` holds, given SQL for the parent's key, where it is not that key. */
  parentAs?: (key: string) => string;
  /** A link entity's property that points at the listed entity. */
  node?: string;
  /** Properties of the listed entity that the link keeps a copy of, under the same name. */
  copied?: readonly string[];
  /** A MikroORM filter query that the listed records meet. */
  where?: Record<string, unknown>;
  /** How many records of one parent to price a `where` for. */
  most?: number;
  /** How many edges there are in all, if the sizes of its two ends do not tell. */
  total?: number;
  /** An entity that keeps the number of each parent's records. A parent with none need have no row. */
  counted?: { entity: EntityClass; parent: string; count: string };
}

/** Names things in SQL from entity metadata, so that a declaration holds no table or column. */
export interface SqlScope {
  /** A property of the listed entity. */
  column: (property: string) => string;
  /** The name of its primary key. */
  key: string;
  /** The placeholder for a filter's value; without a name, for this condition's own. */
  value: (filter?: string) => string;
  /** Set when the statement is prepared though its filter `isSkewed`: one plan must then suit every value. */
  isPlannedOnce: boolean;
  /** This condition's placeholder, for use inside a MikroORM filter query. */
  bound: () => unknown;
  /** SQL for a costly value, which is then worked out once however often the statement uses it. */
  once: (sql: string) => string;
  /** The listed entity's table, as a value for SQL functions. */
  table: string;
  /** A subquery for one property of another entity's matching rows. */
  select: (entity: EntityClass, property: string, where: Where) => string;
  /** In a list's filter: SQL for whether the list, but for this filter, has the record with that key. */
  alsoLists?: (key: string) => string;
}

/** A MikroORM filter query, or SQL where no operator says it. */
export type Where = Record<string, unknown> | string;

export interface Condition {
  /** The SQL type of the bound value. */
  type: string;
  /** Set when the value is a key of this entity, whose type then stands for `type`. */
  keyOf?: EntityClass;
  /** Without `bind`, the value is converted as this property's custom type converts it. */
  property?: string;
  where: (scope: SqlScope) => Where;
  /** `where` in a form that tests rows already in hand, and does not gather every match. */
  test?: (scope: SqlScope) => Where;
  /** Turns the client's value into the bound one, or throws an input error. */
  bind?: (value: never, argument: string) => unknown;
  /**
   * For a root list that PostgreSQL cannot plan well: SQL for the ids of some matching rows, among
   * which are all that the range holds. Each call of `newSelect` starts a select of the list.
   */
  candidates?: (newSelect: () => ListSelect, range: Range, list: ListScope) => string;
  /** Set when blank text or an empty list means no filter, as from an empty search box. */
  ignoresBlank?: boolean;
  /** Set when some values match far more rows than others, so that no one plan suits all. */
  isSkewed?: boolean;
  /** What it costs the database, in the units of MAX_WORK, if more than most filters. */
  work?: number;
  /** In a `where`: what testing one row costs, where a comparison is 1. */
  rowWeight?: number;
  /** In a `where`: set when an index serves it, though none starts with its column. */
  hasIndex?: boolean;
  /** In a `where`: set when no value changes the best plan. */
  isSteady?: boolean;
  /** Set when it is not the listing's own, but another feature's. */
  isAdded?: boolean;
  /** Set when a root list must gather its matches and sort them, not walk the order's index. */
  sortsAfterwards?: boolean;
}

export type KeyType = 'text' | 'date' | 'timestamptz' | 'numeric' | 'bigint' | 'uuid';

/** A total order: by one key that is never null, then by primary key in the same direction. */
export interface Order {
  key: (scope: SqlScope) => string;
  type: KeyType;
  direction: 'asc' | 'desc';
  /** What working out one row's key costs, where a comparison is 1, if no index gives it under a parent. */
  rowWeight?: number;
  /** MikroORM orders of the edges that come before `key`, in a list that has no cursors. */
  firstBy?: readonly object[];
  /** As a condition's `candidates`, for an order that no one index gives, at any depth, if it is needed. */
  candidates?: (newSelect: () => ListSelect, range: Range, list: ListScope) => string | undefined;
}

/** A value over all the matches of a list, and not just its page. */
export interface Aggregate {
  /** Unique among the aggregates of one connection. */
  name: string;
  /** A `select` of one value. For a list or an object, that value is JSON. */
  sql: (scope: AggregateScope) => string;
  /** What it costs, if not what a count does: a count is 1. */
  weight?: number;
}

export interface AggregateScope extends ListScope {
  /** A `select` over the matches, given its columns: `({ column }) => 'sum(' + column('x') + ')'`. */
  overMatches: (columns: (scope: SqlScope) => string, groupBy?: readonly string[]) => string;
  /** The names of the aggregates that can share a scan with this one, which is among them. */
  together: readonly string[];
  /** A table of a select's rows. Aggregates that are `together` and give one name get one table. */
  shared: (name: string, select: () => string) => string;
}

/** What decides a list's matches. */
export interface ListScope {
  isFiltered: boolean;
  /** Set by a `where`, or a filter that another feature added. Only `overMatches` knows those. */
  hasOtherTests: boolean;
  /** The placeholder for a filter's value; undefined if that filter is not in use. */
  filterValue: (filter: string) => string | undefined;
  /** Under a parent: the edge's property that points at it, and SQL for its key. */
  parent?: { property: string; key: string };
}
