import {
  getNullableType,
  GraphQLBoolean,
  GraphQLInt,
  GraphQLString,
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLOutputType,
  type GraphQLType,
} from 'graphql';
import { DateScalar, MoneyScalar } from '../schema/scalars.js';

/** Thrown where graphql-js would report an error, which it is then left to do. */
export const NOT_WRITABLE = new Error('The response needs graphql-js.');

/** The columns whose JSON from PostgreSQL is just what a scalar would be written as. */
const WRITTEN_ALIKE = new Map<GraphQLType, RegExp>([
  [GraphQLString, /^(text|varchar)\b[^[]*$/],
  [GraphQLInt, /^(int|smallint)$/],
  [GraphQLBoolean, /^boolean$/],
  [DateScalar, /^date$/],
  [MoneyScalar, /^numeric[^[]*$/],
]);

/** Whether a column's JSON can be copied into the response as it is. */
export function isWrittenAlike(type: GraphQLOutputType, sqlType = ''): boolean {
  return WRITTEN_ALIKE.get(getNullableType(type))?.test(sqlType) === true;
}

/** A scalar, an enum or a list of them, as graphql-js and `JSON.stringify` would write it. */
export function leafJson(type: GraphQLType, value: unknown): string {
  if (value == null) return nullFor(type);
  const nullable = getNullableType(type);
  if (isListType(nullable) && Array.isArray(value)) {
    return `[${value.map((item) => leafJson(nullable.ofType, item)).join()}]`;
  }
  const isPlain = isLeafType(nullable) && !(value instanceof Promise || value instanceof Error);
  const serialized = isPlain ? nullable.serialize(value) : undefined;
  if (serialized == null) throw NOT_WRITABLE;
  return JSON.stringify(serialized);
}

export function nullFor(type: GraphQLType): string {
  if (isNonNullType(type)) throw NOT_WRITABLE;
  return 'null';
}
