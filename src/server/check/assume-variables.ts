import {
  getNullableType,
  getVariableValues,
  GraphQLBoolean,
  GraphQLInt,
  isEnumType,
  isInputObjectType,
  isListType,
  isRequiredInputField,
  Kind,
  print,
  typeFromAST,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLInputType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import type { Variables } from '../../graph/execution/executor.js';
import { LARGEST_PAGE_SIZE } from '../../graph/paging/page-shape.js';
import { needOf } from '../../graph/schema/needs.js';

export interface Assumed {
  /** As the planner takes them. It reads only their shape, so a text stands for any scalar. */
  values: Variables;
  /** In words, for each that was not given. */
  assumed: Record<string, string>;
}

/** Takes the given value, or else the default; leaves out the optional; and makes up the rest, large. */
export function assumeVariables(
  schema: GraphQLSchema,
  document: DocumentNode,
  { variableDefinitions = [] }: OperationDefinitionNode,
  given: Variables,
): Assumed {
  const isGiven = (name: string): boolean => Object.hasOwn(given, name);
  const known = variableDefinitions.filter(
    ({ variable, defaultValue }) => isGiven(variable.name.value) || defaultValue,
  );
  const { coerced, errors: [error] = [] } = getVariableValues(schema, known, given);
  if (error) throw error;
  const values = Object.assign(Object.create(null) as Variables, coerced);
  const { keys, skipping } = usesIn(schema, document, values);

  const assumed = variableDefinitions.flatMap(({ variable, type, defaultValue }) => {
    const name = variable.name.value;
    if (isGiven(name)) return [];
    if (defaultValue) return [[name, `${print(defaultValue)} (its default)`]];
    if (type.kind !== Kind.NON_NULL_TYPE && !keys.has(name)) return [[name, 'not sent']];
    const [value, words] = skipping.has(name)
      ? [false, 'false']
      : madeUp(typeFromAST(schema, type) as GraphQLInputType);
    values[name] = value;
    return [[name, words]];
  });
  return { values, assumed: Object.fromEntries(assumed) as Assumed['assumed'] };
}

/** The variables of `@skip`, and for each look-up that would have no key, its first. */
function usesIn(
  schema: GraphQLSchema,
  document: DocumentNode,
  values: Variables,
): Record<'keys' | 'skipping', Set<string>> {
  const uses = { keys: new Set<string>(), skipping: new Set<string>() };
  const types = new TypeInfo(schema);
  const visitor = visitWithTypeInfo(types, {
    Variable({ name }) {
      if (types.getDirective()?.name === 'skip') uses.skipping.add(name.value);
    },
    Field({ arguments: args = [] }) {
      const field = types.getFieldDef();
      if (!field || needOf(field)?.kind !== 'lookup') return;
      const unset = args.flatMap(({ value }) =>
        value.kind === Kind.VARIABLE && !(value.name.value in values) ? value.name.value : [],
      );
      if (unset[0] && unset.length === args.length) uses.keys.add(unset[0]);
    },
  });
  visit(document, visitor);
  return uses;
}

function madeUp(wrapped: GraphQLInputType): [value: unknown, words: string] {
  const type = getNullableType(wrapped);
  if (type === GraphQLInt) return [LARGEST_PAGE_SIZE, String(LARGEST_PAGE_SIZE)];
  if (type === GraphQLBoolean) return [true, 'true'];
  if (isEnumType(type)) {
    const [first] = type.getValues();
    return [first?.value, first?.name ?? ''];
  }
  if (isListType(type)) {
    if (isInputObjectType(getNullableType(type.ofType)))
      return [[madeUp(type.ofType)[0]], '1 item'];
    return [Array(LARGEST_PAGE_SIZE).fill(madeUp(type.ofType)[0]), `${LARGEST_PAGE_SIZE} items`];
  }
  if (!isInputObjectType(type)) return ['any', 'any value'];
  const fields = Object.values(type.getFields()).flatMap((field) => {
    const value: unknown = isRequiredInputField(field) ? madeUp(field.type)[0] : field.defaultValue;
    return value === undefined ? [] : [[field.name, value]];
  });
  return [Object.fromEntries(fields), 'its required fields'];
}
