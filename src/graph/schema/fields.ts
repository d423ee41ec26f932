import 'reflect-metadata';
import { Extensions, Field } from 'type-graphql';
import type { EntityClass, Need, Pricing, Restriction, Row } from './needs.js';

// Decorators that make a TypeGraphQL field and declare what must be loaded for it.

export type TypeThunk = NonNullable<Parameters<typeof Field>[0]>;
export type FieldDecorator = (prototype: object, property: string) => void;

interface Nullability {
  nullable?: boolean;
}

/** A field that is the entity property of the same name. */
export function StoredField(
  type: TypeThunk,
  description: string,
  { nullable }: Nullability = {},
): FieldDecorator {
  return neededField(type, description, nullable, (property) => ({
    kind: 'columns',
    properties: [property],
  }));
}

export interface Computation<Entity = Row> extends Nullability {
  reads: readonly string[];
  value: (row: Entity, context: never) => unknown;
  /** Promises that `value` depends on the row and the graph's settings alone, and so lets results be cached. */
  isPure?: boolean;
}

/** A field worked out from the properties that it `reads`. */
export function ComputedField<Entity = Row>(
  type: TypeThunk,
  description: string,
  { nullable, reads, value, isPure }: Computation<Entity>,
): FieldDecorator {
  return neededField(type, description, nullable, () => ({
    kind: 'columns',
    properties: reads,
    value: value as Computation['value'],
    isPure,
  }));
}

/** A field that follows the to-one relation of the same name. */
export function ToOneField(
  entity: () => EntityClass,
  description: string,
  { nullable }: Nullability = {},
): FieldDecorator {
  return neededField(entity, description, nullable, (property) => ({
    kind: 'toOne',
    property,
    entity,
  }));
}

/** A payload's field: the resolver sets this property to a key, and the planner loads the rest. */
export function ReloadedField(
  entity: () => EntityClass,
  description: string,
  { name }: { name: string },
): FieldDecorator {
  return (prototype, keyProperty) => {
    Field(entity, { name, description, nullable: true })(prototype, keyProperty);
    declareNeed(prototype, keyProperty, { kind: 'reload', keyProperty });
  };
}

/** The properties that a field resolver reads of its `@Root()`. Without this, all are loaded. */
export function Reads<Entity = Row>(...properties: (keyof Entity & string)[]): FieldDecorator {
  return (prototype, method) => declareNeed(prototype, method, { kind: 'resolver', properties });
}

/** Prices a list of plain objects, whose fields may hold records, before it runs. */
export function Priced(price: Pricing): FieldDecorator {
  return (prototype, property) => Extensions({ price })(prototype, property);
}

/** Keeps a field from those whom the restriction refuses. The field must be nullable. */
export function Restricted<Context>(restriction: Restriction<Context>): FieldDecorator {
  return (prototype, property) => Extensions({ restriction })(prototype, property);
}

/** Keeps a field out of its record's `where`. On a list, also takes away its own `where` and `offset`. */
export function NotInWhere(): FieldDecorator {
  return (prototype, property) => Extensions({ isInWhere: false })(prototype, property);
}

export function declareNeed(prototype: object, property: string, need: Need): void {
  Extensions({ need })(prototype, property);
}

function neededField(
  type: TypeThunk,
  description: string,
  nullable: boolean | undefined,
  need: (property: string) => Need,
): FieldDecorator {
  return (prototype, property) => {
    Field(type, { description, nullable })(prototype, property);
    declareNeed(prototype, property, need(property));
  };
}
