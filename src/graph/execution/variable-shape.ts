import {
  getNamedType,
  getNullableType,
  GraphQLBoolean,
  GraphQLInt,
  isEnumType,
  isInputObjectType,
  type GraphQLError,
  type GraphQLType,
} from 'graphql';
import { limitError } from '../limit-error.js';

/** Far more than any `where` may have, and far less than would overflow the stack. */
const DEEPEST_VARIABLE = 200;

/**
 * All that planning can see of a variable: booleans, enums and page sizes in full, the length of a
 * list, and of any other value only whether it is given and whether it is blank. Equal shapes share a plan.
 */
export function variableShape(wrapped: GraphQLType | undefined, value: unknown): string {
  if (value === undefined) return '';
  if (value === null) return '-';
  const type = getNullableType(wrapped);
  if (Array.isArray(value)) {
    const item = getNamedType(type);
    if (!isInputObjectType(item)) return `[${value.length}]`;
    return `[${value.map((each) => variableShape(item, each)).join()}]`;
  }
  if (type === GraphQLBoolean || type === GraphQLInt || isEnumType(type)) {
    return JSON.stringify(value);
  }
  if (isInputObjectType(type)) {
    const fields = type.getFields();
    const shapeOf = ([name, inner]: [string, unknown]): string =>
      `${name}:${variableShape(fields[name]?.type, inner)}`;
    return `{${Object.entries(value).map(shapeOf).join()}}`;
  }
  return typeof value === 'string' && value.trim() === '' ? '_' : '*';
}

/** Refuses a variable that graphql-js could not even check. */
export function tooDeep(variables: Record<string, unknown>): GraphQLError | undefined {
  const isDeep = (value: unknown, left: number): boolean =>
    typeof value === 'object' &&
    value !== null &&
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) &&
    (left === 0 || Object.values(value).some((inner) => isDeep(inner, left - 1)));
  const name = Object.keys(variables).find((each) => isDeep(variables[each], DEEPEST_VARIABLE));
  if (name === undefined) return undefined;
  return limitError(
    'MAX_WHERE_DEPTH',
    `The variable "$${name}" is more than ${DEEPEST_VARIABLE} levels deep.`,
    name,
  );
}
