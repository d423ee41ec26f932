import type { GraphQLField, GraphQLNamedType } from 'graphql';
import type { KeyForm } from './keys.js';
import type { ListAddition } from './list-additions.js';
import type { Aggregate, Condition, Listing, ToMany } from './listing.js';

/** What a field needs of the database. The planner works from these, and from nothing else. */
export type Need =
  | ColumnsNeed
  | ToOneNeed
  | ListNeed
  | LookupNeed
  | NodeNeed
  | ReloadNeed
  | AggregateNeed
  | PartNeed
  | ResolverNeed
  | AdditionNeed;

export type EntityClass<T = object> = new (...args: never[]) => T;

/** An entity's properties as `em.find` would give them, with each related record as its key. */
export type Row = Record<string, unknown>;

export interface ColumnsNeed {
  kind: 'columns';
  properties: readonly string[];
  /** Absent when the field is its one property as stored, or its expression. */
  value?: (row: Row, context: never) => unknown;
  expression?: Expression;
  /** Set when `value` depends on nothing but the row and the graph's settings, so that its result may be kept. */
  isPure?: boolean;
  /** Set when the field is a node's id, which starts with this. */
  idPrefix?: string;
}

/** A value that PostgreSQL works out from a row's properties. */
export interface Expression {
  name: string;
  sql: (scope: { column: (property: string) => string }) => string;
}

export interface ToOneNeed {
  kind: 'toOne';
  property: string;
  entity: () => EntityClass;
}

/** A connection: all of an entity at the root, or a to-many relation under a parent. */
export interface ListNeed {
  kind: 'list';
  listing: Listing;
  relation?: ToMany;
  /** The parent's native collection, from which `relation` is worked out when the schema is built. */
  collection?: string;
  /** Set when the field is no connection, but all the records, or the only one. */
  gives?: 'all' | 'one';
}

export interface LookupNeed {
  kind: 'lookup';
  entity: EntityClass;
  /** By argument; the client gives exactly one. */
  keys: Readonly<Record<string, Condition>>;
}

/** `node(id:)` or `nodes(ids:)`, where each id decides the entity. */
export interface NodeNeed {
  kind: 'node';
}

/** A field of an object made by a resolver, such as a payload, that holds an entity's key. */
export interface ReloadNeed {
  kind: 'reload';
  keyProperty: string;
}

/** A value over all of a connection's matches. Without a name, a group of them, or the count. */
export interface AggregateNeed {
  kind: 'aggregate';
  of: Aggregate | 'count' | 'group';
}

/** `nodes`, `edges` or `node`: a view of the rows that the connection has loaded. */
export interface PartNeed {
  kind: 'part';
}

/** A field with code of its own, or a plain one that holds entities. */
export interface ResolverNeed {
  kind: 'resolver';
  /** What it reads of its parent, if that is a record or an edge. */
  properties: readonly string[];
  /** Set when it gives this property as it is, once the entity's load hooks have run. */
  gives?: string;
}

/** Not a field for long: it carries a filter or an order to the lists that gain it. */
export interface AdditionNeed {
  kind: 'addition';
  addition: ListAddition;
}

/** What a resolver's list costs, where its arguments tell. */
export interface Price {
  /** The most items that it gives. What is selected of one is paid for so many times. */
  items: number;
  /** What its own statements cost, in the units of MAX_WORK. */
  work: number;
}

/** It may read only what `variableShape` records, such as a list's length, and may throw an input error. */
export type Pricing = (args: never) => Price;

/** Who may read a field, row by row. */
export interface Restriction<Context = never> {
  /** The properties of the parent that `check` looks at. */
  reads?: readonly string[];
  /** Throws the error that stands in the field's place. */
  check: (parent: Row, context: Context) => void | Promise<void>;
}

/** The entity behind an object type. */
export interface Stored {
  entity: EntityClass;
  key: KeyForm;
  /** The properties that are loaded whatever is selected, since its load hooks may read them. */
  always: readonly string[];
}

type Field = GraphQLField<unknown, unknown>;

export function needOf(field: Field): Need | undefined {
  return field.extensions.need as Need | undefined;
}

export function pricingOf(field: Field): Pricing | undefined {
  return field.extensions.price as Pricing | undefined;
}

export function restrictionOf(field: Field): Restriction | undefined {
  return field.extensions.restriction as Restriction | undefined;
}

/** Undefined for any type but a record's. An edge is not one, though it has a link's fields. */
export function storedAs(type: GraphQLNamedType): Stored | undefined {
  return type.extensions.stored as Stored | undefined;
}

export function isRelation(need: Need | undefined): need is ToOneNeed | ListNeed {
  return need?.kind === 'toOne' || (need?.kind === 'list' && need.relation !== undefined);
}
