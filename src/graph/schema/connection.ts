import 'reflect-metadata';
import { ArgsType, Field, Int, ObjectType, registerEnumType } from 'type-graphql';
import { DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE } from '../paging/page-shape.js';
import { declareNeed } from './fields.js';
import type { Listing } from './listing.js';
import type { EntityClass } from './needs.js';

const SIZE_RULE = `${DEFAULT_PAGE_SIZE} by default, ${LARGEST_PAGE_SIZE} at most`;

@ObjectType({ description: 'Where a page stands in its list.', simpleResolvers: true })
class PageInfo {
  @Field(() => Boolean, { description: 'Whether the list has rows after this page.' })
  hasNextPage!: boolean;

  @Field(() => Boolean, { description: 'Whether the list has rows before this page.' })
  hasPreviousPage!: boolean;

  @Field(() => String, { nullable: true, description: "The first row's cursor, for `before`." })
  startCursor!: string | null;

  @Field(() => String, { nullable: true, description: "The last row's cursor, for `after`." })
  endCursor!: string | null;
}

const edgeTypes = new WeakSet<object>();

export function isEdgeType(type: object): boolean {
  return edgeTypes.has(type);
}

/** Makes the types `<name>Connection` and `<name>Edge`. The edge has the fields of `link`. */
export function connectionType(
  name: string,
  rows: string,
  entity: EntityClass,
  link: EntityClass = Object,
): EntityClass {
  @ObjectType(`${name}Edge`, { description: `One row of ${rows}.`, simpleResolvers: true })
  class Edge extends link {
    @Field(() => String, { description: "This row's place in the list, for `after` or `before`." })
    cursor!: string;

    @Field(() => entity, { description: 'The record.' })
    node!: object;
  }
  edgeTypes.add(Edge);

  @ObjectType(`${name}Connection`, { description: `A page of ${rows}.`, simpleResolvers: true })
  class Connection {
    @Field(() => [entity], { description: "The page's records." })
    nodes!: object[];

    @Field(() => [Edge], { description: "The page's records, each with the facts of its row." })
    edges!: Edge[];

    @Field(() => PageInfo, { description: 'Where this page stands in the list.' })
    pageInfo!: PageInfo;

    @Field(() => Int, { description: 'How many rows match the filter, on all pages together.' })
    totalCount!: number;
  }

  for (const part of ['cursor', 'node']) declareNeed(Edge.prototype, part, { kind: 'part' });
  for (const part of ['nodes', 'edges', 'pageInfo']) {
    declareNeed(Connection.prototype, part, { kind: 'part' });
  }
  declareNeed(Connection.prototype, 'totalCount', { kind: 'aggregate', of: 'count' });
  return Connection;
}

/** Makes the arguments of every connection to one entity. */
export function connectionArgs(
  filter?: EntityClass,
  order?: object,
  defaultOrder?: string,
): EntityClass {
  @ArgsType()
  class ConnectionArgs {}

  const add = (name: string, type: object, description: string): void =>
    Field(() => type, { nullable: true, description })(ConnectionArgs.prototype, name);

  if (filter) add('filter', filter, 'Keeps the rows that meet every condition given.');
  if (order) add('orderBy', order, `The order of the list. The default is ${defaultOrder}.`);
  add('first', Int, `How many rows to take from the start: ${SIZE_RULE}.`);
  add('after', String, 'Keeps the rows after this cursor.');
  add('last', Int, 'How many rows to take from the end, in place of `first`.');
  add('before', String, 'Keeps the rows before this cursor.');
  return ConnectionArgs;
}

/** A listing whose first order is the default. Several orders become the enum `<Entity>Order`. */
export function listingOf(
  entity: EntityClass,
  parts: Pick<Listing, 'orders' | 'count' | 'where'> & {
    /** An `@InputType`, with a condition in `filters` for each of its fields. */
    filter?: EntityClass;
    filters?: Listing['filters'];
  },
): Listing {
  const { filter, filters = {}, orders, count, where } = parts;
  const names = Object.keys(orders);
  const [usual] = names;
  if (usual === undefined) throw new Error(`The listing of ${entity.name} needs an order.`);
  const order =
    names.length > 1 ? Object.fromEntries(names.map((name) => [name, name])) : undefined;
  if (order) {
    registerEnumType(order, {
      name: `${entity.name}Order`,
      description: `An order of ${entity.name} records.`,
    });
  }
  const args = connectionArgs(filter, order, usual);
  return { entity, args, filters, orders, count, where, chooseOrder: (asked) => asked ?? usual };
}
