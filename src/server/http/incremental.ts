import type { GraphQLResponse } from '@apollo/server';
import type { GraphQLError, GraphQLFormattedError } from 'graphql';
import type { Delivery, Later } from '../../graph/deferring/deliver.js';
import type { Result } from '../../graph/execution/executor.js';
import { formatError, toClientErrors } from './client-errors.js';
import type { RequestContext } from './context.js';

// The two wire formats of `@defer`, by the parameter of `multipart/mixed` that asks for each.

export const OF_2022 = 'deferSpec=20220824';
export const WITH_IDS = 'incrementalSpec=v0.2';

export type DeferFormat = typeof OF_2022 | typeof WITH_IDS;

/** urql names no format, and reads both. Apollo's subscriptions name a protocol that is not this one. */
export function deferFormatOf(accept: string | undefined): DeferFormat | undefined {
  if (!accept?.includes('multipart/mixed')) return undefined;
  const offers = accept
    .replace(/[\s"]/g, '')
    .split(',')
    .filter((offer) => offer.startsWith('multipart/mixed') && !/;q=0(\.0*)?(;|$)/.test(offer));
  if (offers.some((offer) => offer.includes(WITH_IDS))) return WITH_IDS;
  return offers.some((offer) => offer.includes(OF_2022) || !offer.includes('Spec='))
    ? OF_2022
    : undefined;
}

export function incrementalBody(
  { data, errors, extensions }: Result,
  later: Later & { extensions: () => object | undefined },
  context: RequestContext,
): GraphQLResponse['body'] {
  const hasIds = context.inParts?.format === WITH_IDS;

  /** Together, so that one cause is logged once. */
  function formatted(
    lists: readonly (readonly GraphQLError[])[],
  ): (GraphQLFormattedError[] | undefined)[] {
    const all = toClientErrors(lists.flat(), context).map((error) => {
      // It is too late for a status.
      const extensions = { ...error.extensions, http: undefined };
      return formatError({ ...error.toJSON(), extensions }, context.settings);
    });
    let end = 0;
    return lists.map(({ length }) => (length > 0 ? all.slice(end, (end += length)) : undefined));
  }

  function payloadOf({ arrived, pending, hasNext }: Delivery): object {
    const errorLists = formatted(arrived.map((each) => each.errors));
    const parts = arrived.map((each, n) => ({ ...each, errors: errorLists[n] }));
    if (!hasIds) return { incremental: parts.map((each) => ({ ...each, id: undefined })), hasNext };
    const incremental = parts.flatMap(({ id, data, errors }) => (data ? { id, data, errors } : []));
    return {
      pending: pending.length > 0 ? pending : undefined,
      incremental: incremental.length > 0 ? incremental : undefined,
      completed: parts.map(({ id, data, errors }) => (data ? { id } : { id, errors })),
      hasNext,
    };
  }

  async function* subsequentResults(): AsyncGenerator<object> {
    for await (const delivery of later.deliveries)
      yield { ...payloadOf(delivery), extensions: later.extensions() };
  }

  const pending = hasIds ? later.pending : undefined;
  const initialResult = {
    errors: formatted([errors ?? []])[0],
    data,
    pending,
    hasNext: true,
    extensions,
  };
  // Apollo's types for these come from graphql 17.
  return {
    kind: 'incremental',
    initialResult,
    subsequentResults: subsequentResults(),
  } as unknown as GraphQLResponse['body'];
}
