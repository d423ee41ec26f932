import { GraphQLString, type GraphQLField } from 'graphql';
import { Extensions, UseMiddleware } from 'type-graphql';
import { withholdEntityManager } from '../permission.js';

export const KEPT_DAYS = 7;

/** A mutation field that was sent with a key. */
export interface KeyedRequest {
  mutation: string;
  key: string;
  /** The other arguments. */
  args: object;
  /** How many times its resolver has called `transact`. Each call is remembered by itself. */
  transactions: number;
}

/**
 * Gives a mutation the optional argument `requestKey`, with which a repeat writes nothing and gets
 * the first payload. It must write through `transact`, and give records by their keys.
 */
export function Repeatable(): MethodDecorator {
  return (prototype, method, descriptor) => {
    Extensions({ isRepeatable: true })(prototype, method, descriptor);
    UseMiddleware(withholdEntityManager('is repeatable'))(prototype, method, descriptor);
  };
}

/** TypeGraphQL makes arguments only of a resolver's parameters, and no resolver needs this one. */
export function addKeyArgument(field: GraphQLField<unknown, unknown>): void {
  if (!field.extensions.isRepeatable) return;
  field.args = [
    ...field.args,
    {
      name: 'requestKey',
      description: `Makes a repeat safe for ${KEPT_DAYS} days: any text of up to 255 characters, such as a UUID. Once it has saved, the same key writes nothing and gives that record, along with TAKEN if the other arguments differ.`,
      type: GraphQLString,
      defaultValue: undefined,
      deprecationReason: undefined,
      extensions: {},
      astNode: undefined,
    },
  ];
}

export function keyedRequestOf(
  field: GraphQLField<unknown, unknown>,
  { requestKey: key, ...args }: Record<string, unknown>,
): KeyedRequest | undefined {
  if (!field.extensions.isRepeatable || typeof key !== 'string') return undefined;
  return { mutation: field.name, key, args, transactions: 0 };
}
