import type { FindOptions } from '@mikro-orm/core';
import DataLoader from 'dataloader';
import { createParameterDecorator } from 'type-graphql';
import { runOf, type GraphContext, type ResolverContext } from '../execution/graph-context.js';
import { hintsOf } from '../planner/hints.js';
import type { EntityClass } from '../schema/needs.js';
import { nodeOf } from './declared-resolvers.js';
import { remembered } from './remembered.js';

type ParameterDecorator = ReturnType<typeof createParameterDecorator>;

/** Options for `em.find` that load what the client selected, and nothing else. */
export type FindHints<Entity> = Pick<FindOptions<Entity>, 'fields' | 'populate'>;

/**
 * Gives a resolver the `FindHints` for the records that it returns. Name the entity only if the
 * field's type is a union or an interface.
 */
export function Hints(entity?: () => EntityClass): ParameterDecorator {
  return createParameterDecorator<GraphContext>(({ context, info }) => {
    const steps = runOf(context).start(nodeOf(info));
    const step = steps.find((each) => each.entity === (entity?.() ?? each.entity));
    if (!step)
      throw new Error(`Expected ${info.fieldName} to give entities, as it takes @Hints().`);
    const { fields, populate } = hintsOf(step);
    return { fields: [...new Set([step.key.property, ...fields])], populate };
  });
}

/** Gives one value for each key, in the keys' order. */
export type Batch<Key, Value, Context = ResolverContext> = (
  keys: readonly Key[],
  context: Context,
) => PromiseLike<ArrayLike<Value | Error>>;

/** Gives a resolver a DataLoader over `batch`, which lasts as long as the request. */
export function Loader<Key, Value, Context = ResolverContext>(
  batch: Batch<Key, Value, Context>,
): ParameterDecorator {
  return createParameterDecorator<GraphContext>(({ context, info }) =>
    remembered(
      context,
      info,
      batch,
      () => new DataLoader((keys: readonly Key[]) => batch(keys, context as Context)),
    ),
  );
}
