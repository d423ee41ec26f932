import { GraphQLScalarType, Kind, print, type ValueNode } from 'graphql';
import { GraphQLDateTimeISO } from 'graphql-scalars';
import { inputError, quoted } from '../input-error.js';

// Days and amounts are text from end to end, so no time zone or binary fraction touches them.

export function isCalendarDay(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text) || text.startsWith('0000')) return false;
  const day = new Date(`${text}T00:00:00Z`);
  return !Number.isNaN(day.getTime()) && day.toISOString().startsWith(text);
}

function parseDay(value: unknown): string {
  if (typeof value === 'string' && isCalendarDay(value)) return value;
  throw inputError(`A Date is a real day written YYYY-MM-DD, but got ${quoted(value)}.`);
}

/** Pounds with exactly two decimals, or undefined when the text is no storable amount. */
export function toPounds(text: string): string | undefined {
  const match = /^(-?)0*(\d{1,12})(?:\.(\d\d?))?$/.exec(text);
  if (!match) return undefined;
  const [, sign = '', pounds = '', pence = ''] = match;
  const amount = `${pounds}.${pence.padEnd(2, '0')}`;
  return amount === '0.00' ? amount : sign + amount;
}

function parseMoney(value: unknown): string {
  const isWritten = typeof value === 'string' || typeof value === 'number';
  const amount = isWritten ? toPounds(String(value).trim()) : undefined;
  if (amount !== undefined) return amount;
  throw inputError(
    `Money is pounds such as "1234.50", with at most 12 digits and two decimals, but got ${quoted(value)}.`,
  );
}

function literalText(node: ValueNode): string {
  return node.kind === Kind.STRING ? node.value : print(node);
}

export const DateScalar = new GraphQLScalarType<string, string>({
  name: 'Date',
  description: 'A calendar day written YYYY-MM-DD. It is the same day in every time zone.',
  serialize: String,
  parseValue: parseDay,
  parseLiteral: (node) => parseDay(literalText(node)),
});

export const MoneyScalar = new GraphQLScalarType<string, string>({
  name: 'Money',
  description:
    'An exact amount in pounds. It is returned as a string such as "100.00", and accepted as a string or a number with at most two decimals.',
  serialize: String,
  parseValue: parseMoney,
  parseLiteral: (node) => parseMoney(literalText(node)),
});

export const DateTimeScalar = new GraphQLScalarType({
  ...GraphQLDateTimeISO.toConfig(),
  name: 'DateTime',
  description: 'An instant in UTC, such as 2022-04-01T09:30:00.000Z.',
});
