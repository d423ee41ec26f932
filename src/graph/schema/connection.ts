import 'reflect-metadata';
import { ArgsType, Field, Int, ObjectType } from 'type-graphql';
import { DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE } from '../paging/page-shape.js';
import { declareNeed } from './fields.js';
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
  declareNeed(Edge.prototype, 'node', { kind: 'edgeNode' });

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
  return Connection;
}

/** Makes the arguments of every connection to one entity. */
export function connectionArgs(
  filter: EntityClass,
  order: object,
  defaultOrder: string,
): EntityClass {
  const optional = (description: string): object => ({ nullable: true, description });

  @ArgsType()
  class ConnectionArgs {
    @Field(() => filter, optional('Keeps the rows that meet every condition given.'))
    filter?: object;

    @Field(() => order, optional(`The order of the list. The default is ${defaultOrder}.`))
    orderBy?: string;

    @Field(() => Int, optional(`How many rows to take from the start: ${SIZE_RULE}.`))
    first?: number;

    @Field(() => String, optional('Keeps the rows after this cursor.'))
    after?: string;

    @Field(() => Int, optional(`How many rows to take from the end, in place of \`first\`.`))
    last?: number;

    @Field(() => String, optional('Keeps the rows before this cursor.'))
    before?: string;
  }
  return ConnectionArgs;
}
