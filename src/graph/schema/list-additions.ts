import 'reflect-metadata';
import {
  getNamedType,
  GraphQLEnumType,
  GraphQLInputObjectType,
  type GraphQLArgument,
  type GraphQLEnumValue,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLObjectType,
} from 'graphql';
import { ArgsType, Field } from 'type-graphql';
import { declare } from './declared-fields.js';
import type { TypeThunk } from './fields.js';
import { byKeptFigure, type KeptFigure } from './kept-order.js';
import type { Condition, Listing, Order } from './listing.js';
import { needOf, type EntityClass, type ListNeed } from './needs.js';

// An addition reaches a schema as a root field, so that TypeGraphQL builds its type, and only for a
// graph that lists it. `applyListAdditions` then moves it into that schema's own types.

interface Addition {
  /** Or an entity, for all of its lists. */
  listing: Listing | EntityClass;
  name: string;
  description: string;
}

export type ListAddition = Addition & ({ condition: Condition } | { order: Order });

type ListField = GraphQLField<unknown, unknown>;

/** Adds a field to the `filter` of a listing, wherever it is used. */
export function listFilter(
  filter: Addition & { type: TypeThunk; condition: Condition },
): EntityClass {
  return carrierOf(filter, 'filter', filter.type);
}

/** Adds a value to the `orderBy` of a listing, wherever it is used. */
export function listOrder({
  order,
  ...rest
}: Addition & { order: Order | KeptFigure }): EntityClass {
  const addition = { ...rest, order: 'figure' in order ? byKeptFigure(order) : order };
  return carrierOf(addition, 'orderBy', () => Boolean);
}

function carrierOf(addition: ListAddition, argument: string, type: TypeThunk): EntityClass {
  const { listing, name, description } = addition;
  @ArgsType()
  class Value {}
  Field(type, { nullable: true })(Value.prototype, 'value');
  const entity = typeof listing === 'function' ? listing : listing.entity;
  return declare(
    { name: `${entity.name}_${argument}_${name}`, description, type: () => Boolean, args: Value },
    { kind: 'addition', addition },
  );
}

/** Gives the schema's lists their own copies of the listings, with the additions. Returns what is wrong. */
export function applyListAdditions(query: GraphQLObjectType, lists: ListField[]): string[] {
  const copies = new Map<Listing, Listing>();
  const problems = new Set<string>();
  const newTypes = new Map<string, GraphQLInputType>();

  for (const carrier of Object.values(query.getFields())) {
    const need = needOf(carrier);
    if (need?.kind !== 'addition') continue;
    Reflect.deleteProperty(query.getFields(), carrier.name);
    const { addition } = need;
    const { name, description } = addition;
    const fields = lists.filter((field) => isTarget(listingIn(field), addition));
    if (fields.length === 0) problems.add(`"${name}" is added to a list that no field has.`);

    for (const listing of new Set(fields.map(listingIn))) {
      const copy = copies.get(listing) ?? { ...listing };
      copies.set(listing, copy);
      if (name in ('order' in addition ? copy.orders : copy.filters)) {
        problems.add(`The list of ${listing.entity.name} already has "${name}".`);
      }
      if ('order' in addition) copy.orders = { ...copy.orders, [name]: addition.order };
      else copy.filters = { ...copy.filters, [name]: { ...addition.condition, isAdded: true } };
    }
    for (const field of fields) {
      if ('order' in addition) {
        const values = orderTypeOf(field, newTypes).getValues() as GraphQLEnumValue[];
        if (values.some((value) => value.name === name)) continue;
        values.push({ ...member(name, description), value: name });
      } else {
        const { type } = carrier.args[0] as GraphQLArgument;
        const known = filterTypeOf(field, newTypes).getFields()[name];
        if (known && String(known.type) !== String(type)) {
          problems.add(`The filter "${name}" is given two types.`);
        }
        filterTypeOf(field, newTypes).getFields()[name] ??= {
          ...inputOf(name, type, description),
          extensions: { isAdded: true },
        };
      }
    }
  }
  for (const field of lists) {
    const listing = copies.get(listingIn(field));
    if (listing) field.extensions = { ...field.extensions, need: { ...needOf(field), listing } };
  }
  return [...problems];
}

/** An argument, or a field of an input type. */
export function inputOf(
  name: string,
  type: GraphQLInputType,
  description: string,
): GraphQLArgument & GraphQLInputField {
  return { ...member(name, description), type, defaultValue: undefined };
}

function member(
  name: string,
  description: string,
): Omit<GraphQLEnumValue, 'value' | 'astNode'> & { astNode: undefined } {
  return { name, description, deprecationReason: undefined, extensions: {}, astNode: undefined };
}

function listingIn(field: ListField): Listing {
  return (needOf(field) as ListNeed).listing;
}

function isTarget(listing: Listing, addition: ListAddition): boolean {
  const target = addition.listing;
  if (typeof target === 'function') return listing.entity === target;
  // A copy of a listing has its arguments, or its filter alone, and so must meet them all.
  const hasItsFilter = 'condition' in addition && listing.filters === target.filters;
  return listing.entity === target.entity && (listing.args === target.args || hasItsFilter);
}

function filterTypeOf(
  field: ListField,
  newTypes: Map<string, GraphQLInputType>,
): GraphQLInputObjectType {
  const { name } = listingIn(field).entity;
  const description = `Narrows a list of ${name} records.`;
  const type = new GraphQLInputObjectType({ name: `${name}Filter`, description, fields: {} });
  return argumentType(field, 'filter', type, newTypes);
}

function orderTypeOf(field: ListField, newTypes: Map<string, GraphQLInputType>): GraphQLEnumType {
  const { entity, orders } = listingIn(field);
  const type = new GraphQLEnumType({
    name: `${entity.name}Order`,
    description: `An order of ${entity.name} records.`,
    values: Object.fromEntries(Object.keys(orders).map((name) => [name, {}])),
  });
  return argumentType(field, 'orderBy', type, newTypes);
}

/** The type of a list's argument. A list that lacks the argument gains it, with `fresh` as its type. */
function argumentType<T extends GraphQLInputObjectType | GraphQLEnumType>(
  field: ListField,
  name: string,
  fresh: T,
  newTypes: Map<string, GraphQLInputType>,
): T {
  const known = field.args.find((each) => each.name === name);
  if (known) return getNamedType(known.type) as T;
  const type = (newTypes.get(fresh.name) ?? fresh) as T;
  newTypes.set(type.name, type);
  field.args = [...field.args, inputOf(name, type, type.description ?? '')];
  return type;
}
