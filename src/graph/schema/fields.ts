import 'reflect-metadata';
import { Extensions, Field } from 'type-graphql';
import type { EntityClass, Need, Row } from './needs.js';

// Decorators that make a TypeGraphQL field and declare what must be loaded for it.

export type TypeThunk = NonNullable<Parameters<typeof Field>[0]>;
type FieldDecorator = (prototype: object, property: string) => void;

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

/** A field worked out from the properties that it `reads`. */
export function ComputedField(
  type: TypeThunk,
  description: string,
  options: Nullability & { reads: readonly string[]; value: (row: Row) => unknown },
): FieldDecorator {
  return neededField(type, description, options.nullable, () => ({
    kind: 'columns',
    properties: options.reads,
    value: options.value,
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
    declareNeed(prototype, keyProperty, { kind: 'reload', entity, keyProperty });
  };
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
