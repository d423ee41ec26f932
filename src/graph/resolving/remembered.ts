import { OperationTypeNode, responsePathAsArray, type GraphQLResolveInfo } from 'graphql';
import { runOf, type GraphContext } from '../execution/graph-context.js';
import type { PlanRun } from '../loading/plan-run.js';

const memories = new WeakMap<PlanRun, Map<unknown, Map<unknown, unknown>>>();

/** What `make` gave for this key earlier in the request; in a mutation, under the same root field. */
export function remembered<Value>(
  context: GraphContext,
  { operation, path }: GraphQLResolveInfo,
  key: unknown,
  make: () => Value,
): Value {
  // What was loaded before a mutation's field may be untrue after it.
  const isWrite = operation.operation === OperationTypeNode.MUTATION;
  const stage = isWrite ? responsePathAsArray(path)[0] : undefined;
  const byStage = entry(memories, runOf(context), () => new Map<unknown, Map<unknown, unknown>>());
  const byKey = entry(byStage, stage, () => new Map<unknown, unknown>());
  return entry(byKey, key, make) as Value;
}

function entry<K, V>(
  map: { get: (key: K) => V | undefined; set: (key: K, value: V) => unknown },
  key: K,
  make: () => V,
): V {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}
