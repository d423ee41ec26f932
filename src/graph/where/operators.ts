import type { EntityProperty } from '@mikro-orm/core';
import {
  getNamedType,
  getNullableType,
  GraphQLID,
  isEnumType,
  isListType,
  type GraphQLLeafType,
  type GraphQLOutputType,
} from 'graphql';
import { inputError } from '../input-error.js';
import { keyFormOf, sqlTypeOf } from '../schema/keys.js';
import type { Condition, SqlScope } from '../schema/listing.js';
import type { EntityClass } from '../schema/needs.js';
import { requireKeyOfNodeId } from '../schema/node.js';
import { toStored } from '../sql/values.js';

// The tests that a stored value takes, by its GraphQL type.

export interface ValueTests {
  /** Of their input type, without "Test". */
  name: string;
  operand: GraphQLLeafType;
  operators: Record<string, Condition>;
}

export const COMPARISONS = { eq: '=', gt: '>', gte: '>=', lt: '<', lte: '<=' };

export const OPERATOR_DESCRIPTIONS: Record<string, string> = {
  eq: 'It is exactly this.',
  in: 'It is exactly one of these. An empty list matches nothing.',
  gt: 'It is more than this, or later.',
  gte: 'It is this or more, or later.',
  lt: 'It is less than this, or earlier.',
  lte: 'It is this or less, or earlier.',
  startsWith: 'It starts with this text, in any case.',
  contains: 'It holds this text, in any case.',
  hasAny: 'It has one of these at least.',
  hasAll: 'It has each of these.',
  isNull: 'Whether it is missing. A missing value fails every other test.',
};

export const LIST_OPERATORS = ['in', 'hasAny', 'hasAll'];

const LONGEST_PATTERN = 255;
const PATTERN_WEIGHT = 14;
const NUMBER = /^(smallint|int|bigint|numeric|decimal|real|double|float)[^[]*$/;

/** For each scalar: its tests' name, the columns that can be tested so, and its operands' SQL type. */
const ORDERED: Record<string, [name: string, columns: RegExp, operand: string] | undefined> = {
  Int: ['Int', NUMBER, 'bigint'],
  Float: ['Float', NUMBER, 'numeric'],
  Money: ['Money', NUMBER, 'numeric'],
  Date: ['Date', /^date$/, 'date'],
};

/** Undefined for a value that has none. */
export function valueTestsOf(
  fieldType: GraphQLOutputType,
  property: EntityProperty,
): ValueTests | undefined {
  const operand = getNamedType(fieldType) as GraphQLLeafType;
  const sqlType = sqlTypeOf(property);
  const tests = (name: string, operators: Record<string, Condition>): ValueTests => ({
    name,
    operand,
    operators: { ...operators, isNull: isNull(property) },
  });
  const isText = isEnumType(operand) || operand.name === 'String';
  const name = operand.name === 'String' ? 'Text' : operand.name;

  if (isListType(getNullableType(fieldType))) {
    if (!isText || !sqlType.endsWith('[]')) return undefined;
    const has = (symbol: string): Condition =>
      bySql(property, 'text[]', (column, value) => `${column}::text[] ${symbol} ${value}`);
    return tests(`${name}List`, { hasAny: has('&&'), hasAll: has('@>') });
  }
  if (isText) {
    const patterns = { startsWith: byPattern(property, '^'), contains: byPattern(property, '') };
    return tests(name, { ...asText(property), ...(name === 'Text' && patterns) });
  }
  if (name === 'Boolean' && sqlType === 'boolean') {
    return tests(name, { eq: compare(property, 'eq', 'boolean') });
  }
  if (/^DateTime(ISO)?$/.test(name) && sqlType.startsWith('timestamp')) {
    return tests(
      name,
      eachComparison((operator) => byInstant(property, operator)),
    );
  }
  const [, columns, type = ''] = ORDERED[name] ?? [];
  if (!columns?.test(sqlType)) return undefined;
  // A `real` holds no number that a client can write exactly.
  const exact = /^(real|float4)$/.test(sqlType) ? 'real' : type;
  return tests(
    name,
    eachComparison((operator) => compare(property, operator, exact)),
  );
}

export function idTestsOf(entity: EntityClass): ValueTests {
  const { property, sqlType } = keyFormOf(entity);
  const bind = (id: string, argument: string): string =>
    String(requireKeyOfNodeId(entity, id, argument));
  const operators: Record<string, Condition> = {
    eq: {
      type: sqlType,
      property,
      where: ({ bound }) => ({ [property]: { $eq: bound() } }),
      bind,
      isSteady: true,
    },
    in: {
      type: `${sqlType}[]`,
      where: ({ column, value }) => `${column(property)} = any(${value()})`,
      bind: (ids: string[], argument) => ids.map((id) => bind(id, argument)),
    },
  };
  return { name: 'Id', operand: GraphQLID, operators };
}

type Comparison = keyof typeof COMPARISONS;

function eachComparison(make: (operator: Comparison) => Condition): Record<string, Condition> {
  return Object.fromEntries(
    (Object.keys(COMPARISONS) as Comparison[]).map((each) => [each, make(each)]),
  );
}

function compare(property: EntityProperty, operator: Comparison, type: string): Condition {
  const { name, hasConvertToJSValueSQL, hasConvertToDatabaseValueSQL } = property;
  const condition = bySql(
    property,
    type,
    (column, value) => `${column} ${COMPARISONS[operator]} ${value}`,
  );
  if (hasConvertToJSValueSQL || hasConvertToDatabaseValueSQL) return condition;
  return {
    ...condition,
    property: name,
    where: ({ bound }) => ({ [name]: { [`$${operator}`]: bound() } }),
  };
}

/** Any column can be shown as text: a number, a uuid or an enum of PostgreSQL's. */
function asText(property: EntityProperty): Record<string, Condition> {
  const cast = /^(text|varchar)\b/.test(sqlTypeOf(property)) ? '' : '::text';
  return {
    eq: cast
      ? bySql(property, 'text', (column, value) => `${column}${cast} = ${value}`)
      : compare(property, 'eq', 'text'),
    in: bySql(property, 'text[]', (column, value) => `${column}${cast} = any(${value})`),
  };
}

/** Each letter is given in both cases, since `ilike` knows only those of the database's locale. */
function byPattern(property: EntityProperty, start: string): Condition {
  const anyCase = (character: string): string => {
    const upper = character.toUpperCase();
    const all = [character, upper, upper.toLowerCase(), character.toLowerCase()];
    const cases = [...new Set(all)].filter((each) => [...each].length === 1);
    if (cases.length > 1) return `[${cases.join('')}]`;
    return /[\\^$.|?*+()[\]{}]/.test(character) ? `\\${character}` : character;
  };
  return {
    ...bySql(property, 'text', (column, value) => `${column}::text ~ ${value}`),
    rowWeight: PATTERN_WEIGHT,
    bind(text: string, argument) {
      if (text.length <= LONGEST_PATTERN) return start + [...text].map(anyCase).join('');
      throw inputError(`"${argument}" takes at most ${LONGEST_PATTERN} characters.`, argument);
    },
  };
}

/** A client sees milliseconds, so each instant that it gives stands for all the microseconds in one. */
function byInstant(property: EntityProperty, operator: Comparison): Condition {
  const type = sqlTypeOf(property).replace(/\(\d\)/, '');
  return {
    ...bySql(property, type, (column, from) => {
      const until = `${from} + interval '1 millisecond'`;
      const [isFrom, isUntil] = [`${column} >= ${from}`, `${column} < ${until}`];
      const [gt, lt] = [`${column} >= ${until}`, `${column} < ${from}`];
      return { eq: `${isFrom} and ${isUntil}`, gt, gte: isFrom, lt, lte: isUntil }[operator];
    }),
    bind(instant: Date, argument) {
      const text = instant.toISOString();
      if (/^(?!0000)\d{4}/.test(text)) return text;
      throw inputError(`"${argument}" takes a year from 1 to 9999.`, argument);
    },
  };
}

/** Its operand decides only whether it is negated. */
function isNull({ name }: EntityProperty): Condition {
  return { type: 'boolean', where: () => ({ [name]: null }), isSteady: true };
}

function bySql(
  property: EntityProperty,
  type: string,
  sql: (column: string, value: string) => string,
): Condition {
  const { name, customType, hasConvertToJSValueSQL } = property;
  const asLoaded = (column: SqlScope['column']): string =>
    hasConvertToJSValueSQL && customType?.platform
      ? `(${customType.convertToJSValueSQL?.(column(name), customType.platform)})`
      : column(name);
  const isList = sqlTypeOf(property).endsWith('[]');
  const convert = (value: unknown): unknown => (isList ? value : toStored(property, value));
  return {
    type,
    where: ({ column, value }) => sql(asLoaded(column), value()),
    bind: (value: unknown) => (Array.isArray(value) ? value.map(convert) : convert(value)),
  };
}
