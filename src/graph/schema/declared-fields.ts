import 'reflect-metadata';
import {
  Args,
  ArgsType,
  createParameterDecorator,
  Field,
  FieldResolver,
  ID,
  Query,
  Resolver,
  Subscription,
} from 'type-graphql';
import type { GraphContext } from '../execution/graph-context.js';
import { LARGEST_PAGE_SIZE } from '../paging/page-shape.js';
import { resolverFor } from '../resolving/declared-resolvers.js';
import { byId } from './conditions.js';
import { connectionType } from './connection.js';
import { declareNeed, NotInWhere, Restricted, type TypeThunk } from './fields.js';
import type { Aggregate, Condition, Listing, ToMany } from './listing.js';
import type { EntityClass, Expression, Need, Restriction, Row } from './needs.js';
import { Node } from './node.js';
import { MoneyScalar } from './scalars.js';

// Fields that are added to a type from outside it. Each function gives a TypeGraphQL resolver
// class, to be listed beside hand-written ones.

export interface Declared {
  name: string;
  description: string;
  nullable?: boolean | 'items';
  /** A restricted field is nullable. */
  restricted?: Restriction;
  /** False does as `@NotInWhere()` does. */
  where?: false;
}

/** A root field that pages through all of an entity. */
export function listQuery(
  field: Declared & { listing: Listing; connection: EntityClass },
): EntityClass {
  const { listing, connection } = field;
  return declare(
    { ...field, type: () => connection, args: listing.args },
    { kind: 'list', listing },
  );
}

/** A field of `on` that pages through a to-many relation. */
export function relationField(
  field: Declared & {
    on: EntityClass;
    listing: Listing;
    /** Or the name of one of its own collections. */
    relation: ToMany | string;
    /** A connection type, or the name and the rows of a new one whose edges are the link's. */
    connection: EntityClass | { name: string; rows: string };
  },
): EntityClass {
  const { listing, relation, connection } = field;
  const isNative = typeof relation === 'string';
  const link = isNative || relation.node === undefined ? undefined : relation.edge;
  const type =
    typeof connection === 'function'
      ? connection
      : connectionType(connection.name, connection.rows, listing.entity, link);
  return declare(
    { ...field, type: () => type, args: listing.args },
    { kind: 'list', listing, ...(isNative ? { collection: relation } : { relation }) },
  );
}

/** A root field that finds one record by its id or by one of its other keys. */
export function lookupQuery(
  field: Declared & {
    entity: EntityClass;
    otherKeys?: Record<string, Condition & { description: string }>;
    root?: typeof Query;
  },
): EntityClass {
  const { entity, otherKeys } = field;

  @ArgsType()
  class Keys {
    @Field(() => ID, { description: 'Its id.', nullable: otherKeys !== undefined })
    id!: string;
  }
  for (const [name, { description }] of Object.entries(otherKeys ?? {})) {
    Field(() => String, { description, nullable: true })(Keys.prototype, name);
  }

  return declare(
    { ...field, type: () => entity, args: Keys, nullable: true },
    { kind: 'lookup', entity, keys: { id: byId(entity), ...otherKeys } },
  );
}

/** A look-up on `Subscription`. It is planned as a query is, and run again whenever data changes. */
export function lookupSubscription(
  field: Omit<Parameters<typeof lookupQuery>[0], 'root'>,
): EntityClass {
  return lookupQuery({ ...field, root: Subscription as typeof Query });
}

/** A field of an entity, or of a link's edges, that PostgreSQL works out from what it `reads`. */
export function sqlField(
  field: Declared & {
    on: EntityClass;
    type: TypeThunk;
    reads: readonly string[];
    sql: Expression['sql'];
  },
): EntityClass {
  const { name, type, reads, sql } = field;
  const expression: Expression = { name, sql: (scope) => exactly(type, sql(scope)) };
  return declare(field, { kind: 'columns', properties: reads, expression });
}

/** A field of a connection, or of an `aggregateGroup`, that is worked out over every match. */
export function aggregateField(
  field: Declared & Omit<Aggregate, 'name'> & { on: EntityClass; type: TypeThunk },
): EntityClass {
  const { name, type, sql, weight } = field;
  const of: Aggregate = { name, weight, sql: (scope) => `select ${exactly(type, sql(scope))}` };
  return declare(field, { kind: 'aggregate', of });
}

/** A field of a connection whose own fields are aggregates. Only the selected ones are worked out. */
export function aggregateGroup(
  field: Declared & { on: EntityClass; type: TypeThunk },
): EntityClass {
  return declare(field, { kind: 'aggregate', of: 'group' });
}

/** Amounts travel as text, since a JSON number would pass through a binary fraction. */
function exactly(type: TypeThunk, sql: string): string {
  return type() === MoneyScalar ? `round((${sql})::numeric, 2)::text` : `(${sql})`;
}

@ArgsType()
class NodeArgs {
  @Field(() => ID, { description: 'The id of a record of any type.' })
  id!: string;
}

@ArgsType()
class NodesArgs {
  @Field(() => [ID], { description: `Up to ${LARGEST_PAGE_SIZE} ids of records of any types.` })
  ids!: string[];
}

export const nodeQueries = [
  declare(
    {
      name: 'node',
      description: 'The record with this id, or null when there is none.',
      type: () => Node,
      args: NodeArgs,
      nullable: true,
    },
    { kind: 'node' },
  ),
  declare(
    {
      name: 'nodes',
      description: 'The records with these ids, in the same order, with null where there is none.',
      type: () => [Node],
      args: NodesArgs,
      nullable: 'items',
    },
    { kind: 'node' },
  ),
];

/** Makes the class that a hand-written resolver for this field would be. */
export function declare(
  field: Declared & {
    /** The type that gains the field; without it, the root type that `root` names. */
    on?: EntityClass;
    root?: typeof Query;
    type: TypeThunk;
    args?: EntityClass;
  },
  need: Need,
): EntityClass {
  const { on, root = Query, name, description, restricted, type, args } = field;
  const resolve = resolverFor(need);
  const resolver = class {
    [name](result: unknown): unknown {
      return result;
    }
  };
  const { prototype } = resolver;
  createParameterDecorator<GraphContext>(({ root, args, context, info }) =>
    resolve(root as Row, args, context, info),
  )(prototype, name, 0);
  if (args) Args(() => args)(prototype, name, 1);
  const method = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
  const nullable = restricted ? true : field.nullable;
  (on ? FieldResolver : root)(type, { description, nullable })(prototype, name, method);
  declareNeed(prototype, name, need);
  if (field.where === false) NotInWhere()(prototype, name);
  if (restricted) Restricted(restricted)(prototype, name);
  (on ? Resolver(() => on) : Resolver())(resolver);
  return resolver;
}
