import { DefaultLogger, type LogContext } from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/postgresql';
import { getNamedType, OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
import { runOf, type GraphContext, type ResolverContext } from '../execution/graph-context.js';
import type { Explanation, Resolving } from '../loading/explain.js';
import type { Step } from '../planner/plan.js';
import type { Restriction, Row } from '../schema/needs.js';
import { forkFor } from '../sql/default-filters.js';
import { atPath } from '../tracing/spans.js';
import { adopt } from './adopt.js';
import { batchCalls } from './batched-calls.js';
import { nodeOf, type FieldResolver } from './declared-resolvers.js';
import { entityOf, type Parent } from './entities.js';

export interface OwnField {
  /** The ORM's, to fork. */
  em: EntityManager;
  /** The entity that the parent is a row of, if it is one, and what the field reads of it. */
  parent: Parent | undefined;
}

/**
 * Lets an ordinary resolver work under the planner. It gets an entity for its parent and an entity
 * manager in its context, and whatever records it gives are completed in batches.
 */
export function hostResolver(resolve: FieldResolver, { em, parent }: OwnField): FieldResolver {
  return (root, args, given, info) => {
    const run = runOf(given);
    const node = nodeOf(info);
    const steps = run.start(node);
    const { explanation, visibility } = run.options;
    given.em ??= batchCalls(forkFor(em, given), visibility);
    let context = given as ResolverContext;
    if (explanation) context = explained(context, explanation, steps[0], info);
    const source = parent ? entityOf(parent, root, context, info) : root;
    const path = run.options.prepared.plan.resolvers.get(node);
    const call = (entity: Row): unknown => atPath(path, () => resolve(entity, args, context, info));
    const result = source instanceof Promise ? source.then(call) : call(source);
    return steps.length > 0 ? adopt({ run, node, steps }, info.returnType, result) : result;
  };
}

// A refusal is an error for each row, and costs far more to make and to hold than its text.
const BYTES_PER_REFUSAL = 1000;

export function restrict(resolve: FieldResolver, { check }: Restriction): FieldResolver {
  return async (root, args, context, info) => {
    try {
      await check(root, context as never);
    } catch (error) {
      const { allowance } = context;
      // A read that has passed its limits has no answer, so more errors would be wasted.
      if (allowance.refusal && info.operation.operation !== OperationTypeNode.MUTATION) return null;
      allowance.count('written', BYTES_PER_REFUSAL);
      throw error;
    }
    return resolve(root, args, context, info);
  };
}

const explainedContexts = new WeakMap<GraphContext, Map<string, ResolverContext>>();

/** The context with an entity manager that reports its statements as this field's. */
function explained(
  given: ResolverContext,
  explanation: Explanation,
  step: Step | undefined,
  info: GraphQLResolveInfo,
): ResolverContext {
  const path = runOf(given).options.prepared.plan.resolvers.get(nodeOf(info)) ?? info.fieldName;
  const contexts = explainedContexts.get(given) ?? new Map<string, ResolverContext>();
  explainedContexts.set(given, contexts);
  const known = contexts.get(path);
  if (known && known.run === given.run) return known;

  const resolving: Resolving = { path, step, typeName: getNamedType(info.returnType).name };
  const onStatement = ({ query = '', took, results }: LogContext): void =>
    explanation.addResolverStatement(resolving, query, took, results);
  const loggerContext: LogContext = { onStatement };
  const em = batchCalls(given.em.fork({ loggerContext }), runOf(given).options.visibility);
  // Unlike the other methods, this one does not pass on its manager's logger context.
  const execute = em.execute.bind(em);
  em.execute = (query, values, method) => execute(query, values, method, loggerContext);
  const context = { ...given, em };
  contexts.set(path, context);
  return context;
}

/** MikroORM's logger, which also tells a load plan of the statements that resolvers run. */
export class ExplainingLogger extends DefaultLogger {
  override logQuery(context: { query: string } & LogContext): void {
    (context.onStatement as ((statement: LogContext) => void) | undefined)?.(context);
    super.logQuery(context);
  }
}
