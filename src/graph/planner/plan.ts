import type { FieldNode, GraphQLError, GraphQLField } from 'graphql';
import type { PageShape } from '../paging/page-shape.js';
import type { Aggregate, Condition, Listing, Order, ToMany } from '../schema/listing.js';
import type { LoadVia } from '../schema/load-directive.js';
import type { Expression, ListNeed, Price, Stored } from '../schema/needs.js';
import type { Question } from '../where/question.js';

/** A load plan: plain data that holds no value of any request, so that requests can share it. */
export interface Plan {
  /** The fields where loading starts, with a step for each entity that the field can give. */
  entries: Map<FieldNode, readonly Step[] | GraphQLError>;
  relations: Map<FieldNode, Step>;
  /** The path of each field that has a resolver of its own. */
  resolvers: Map<FieldNode, string>;
  /** The `where` of each of those that takes one. */
  questions: Map<FieldNode, Question>;
  /** Those of the fields that state their own price. */
  prices: Map<FieldNode, Price>;
}

export type Step = ListStep | ToOneStep | LookupStep | KeyStep;

/** What is loaded of one entity's rows. */
export interface Columns {
  /** The primary key always comes too. */
  properties: readonly string[];
  expressions: readonly Expression[];
}

export interface StepBase extends Stored, Columns {
  /** Response keys from the root, without the connections' own: "charity.trustees". */
  path: string;
  /** The GraphQL type of its records. */
  typeName: string;
  via: 'ROOT' | LoadVia;
  reason: string;
  /** The key under which a statement returns this step's result. */
  slot: string;
  children: readonly Step[];
  /** For a relation: the property of a parent row that it is fetched by. */
  parentKey: string;
  /** Where its arguments are. */
  field: GraphQLField<unknown, unknown>;
  node: FieldNode;
}

export interface ListStep extends StepBase {
  kind: 'list';
  listing: Listing;
  relation: ToMany | undefined;
  /** What is loaded of the link entity. */
  edge: Columns;
  filters: readonly string[];
  question: Question | undefined;
  order: string;
  page: PageShape;
  wants: Wants;
  aggregates: readonly Aggregate[];
  gives: ListNeed['gives'];
}

/** The parts of a connection that were selected. */
export interface Wants {
  records: boolean;
  edges: boolean;
  edgeCursors: boolean;
  endCursors: boolean;
  hasNextPage: boolean;
  hasPreviousPage: boolean;
}

export interface ToOneStep extends StepBase {
  kind: 'toOne';
  property: string;
}

export interface LookupStep extends StepBase {
  kind: 'lookup';
  argument: string;
  condition: Condition;
}

/** Records by primary keys that are known only when the field resolves, fetched in one batch. */
export interface KeyStep extends StepBase {
  kind: 'key';
  /** How many keys one use of the field can give. */
  mostKeys: number;
}

/** Whether a row beyond the page is fetched, to tell if the list goes on. */
export function looksAhead({ wants, page }: ListStep): boolean {
  return page.isBackward ? wants.hasPreviousPage : wants.hasNextPage;
}

export function orderOf({ listing, order }: ListStep): Order {
  const found = listing.orders[order];
  if (!found) throw new Error(`Expected ${listing.entity.name} to have the order ${order}.`);
  return found;
}

export function conditionsOf({ listing, filters }: ListStep): [string, Condition][] {
  return Object.entries(listing.filters).filter(([name]) => filters.includes(name));
}

export function isFiltered({ filters, question }: ListStep): boolean {
  return filters.length > 0 || question !== undefined;
}

export function fetchesRows(step: ListStep): boolean {
  return step.wants.records || step.wants.endCursors || looksAhead(step);
}

export function wantsCursors({ wants }: ListStep): boolean {
  return wants.edgeCursors || wants.endCursors;
}

export function hasSeveralStatements({ entries, relations }: Plan): boolean {
  const steps = [...entries.values()].flat();
  return steps.length > 1 || [...relations.values()].some(({ via }) => via === 'DATALOADER');
}

export function allSteps(step: Step): Step[] {
  return [step, ...step.children.flatMap(allSteps)];
}
