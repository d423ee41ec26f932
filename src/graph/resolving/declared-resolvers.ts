import type { FieldNode, GraphQLError, GraphQLFieldResolver, GraphQLResolveInfo } from 'graphql';
import { runOf, type GraphContext } from '../execution/graph-context.js';
import { findRepresented } from '../federation/representations.js';
import { inputError, quoted } from '../input-error.js';
import type { PlanRun } from '../loading/plan-run.js';
import { readPage, type Page } from '../loading/read-result.js';
import { holderOf } from '../loading/statement-result.js';
import { countOf } from '../planner/connection-parts.js';
import type { Step } from '../planner/plan.js';
import type { Key } from '../schema/keys.js';
import type { Need, Row } from '../schema/needs.js';
import { entityOfNodeId, keyOfNodeId } from '../schema/node.js';
import { aggregateSlot } from '../sql/slots.js';

export type FieldResolver = GraphQLFieldResolver<Row, GraphContext, Record<string, unknown>>;

/** The resolver that meets a declared need from the request's plan. */
export function resolverFor(need: Need): FieldResolver {
  switch (need.kind) {
    case 'columns': {
      const name = need.expression?.name ?? need.properties[0] ?? '';
      const { value } = need;
      return (row, _args, context) => asOutput(value ? value(row, context as never) : row[name]);
    }
    case 'toOne':
      return resolveRelation;
    case 'list':
      return (need.relation ?? need.collection) ? resolveRelation : resolveRoot;
    case 'lookup':
      return resolveRoot;
    case 'node':
      return resolveNode;
    case 'reload':
      return (payload, _args, context, info) => {
        const key = payload[need.keyProperty];
        const [step] = key == null ? [] : runOf(context).start(nodeOf(info));
        return step ? loadByKey(runOf(context), nodeOf(info), step, key) : null;
      };
    case 'aggregate':
      return (parent) => {
        if (need.of === 'group') return parent;
        const { step, holder } = parent as unknown as Page;
        return holder[aggregateSlot(step, need.of === 'count' ? countOf(step.listing) : need.of)];
      };
    case 'addition':
    case 'part':
    case 'resolver':
      return (parent, _args, _context, { fieldName }) => parent[fieldName];
  }
}

/** GraphQL's own scalars refuse a bigint, and take its digits. */
export function asOutput(value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

export function nodeOf({ fieldNodes }: GraphQLResolveInfo): FieldNode {
  return fieldNodes[0] as FieldNode;
}

export async function loadByKey(
  run: PlanRun,
  node: FieldNode,
  step: Step,
  key: unknown,
): Promise<unknown> {
  return valueIn(run, node, step, holderOf(await run.batched(step, key)));
}

/** Marks a row with its type, for a field that can give several. */
export function typed(row: unknown, { typeName }: Step): Row | null {
  return row ? { ...row, __typename: typeName } : null;
}

/** For each record that `node`, `nodes` or `_entities` asks for: its step and its key, or its error. */
export function findNodes(
  steps: readonly Step[],
  { id, ids, representations }: Record<string, unknown>,
): ([Step, Key] | GraphQLError)[] {
  if (Array.isArray(representations))
    return representations.map((each) => findRepresented(steps, each));
  const entities = steps.map((step) => step.entity);
  return ((ids ?? [id]) as string[]).map((each) => {
    const entity = entityOfNodeId(each, entities);
    const step = steps.find((candidate) => candidate.entity === entity);
    if (step) return [step, keyOfNodeId(step.entity, each) ?? 0];
    return inputError(`${quoted(each)} is not an id that this API gave out.`, ids ? 'ids' : 'id');
  });
}

const resolveRoot: FieldResolver = async (_root, _args, context, info) => {
  const run = runOf(context);
  const [step] = run.start(nodeOf(info));
  if (!step) throw new Error(`Expected the plan to start at "${info.fieldName}".`);
  return valueIn(run, nodeOf(info), step, holderOf(await run.root(step)));
};

/** A relation of a loaded row: at once if it was populated, and otherwise in a batch. */
const resolveRelation: FieldResolver = (parent, _args, context, info) => {
  const [run, node] = [runOf(context), nodeOf(info)];
  const step = run.options.prepared.plan.relations.get(node);
  if (!step) throw new Error(`Expected the plan to hold the relation "${info.fieldName}".`);
  if (step.via === 'POPULATE') return valueIn(run, node, step, parent);
  const key = parent[step.parentKey];
  return key === null ? null : loadByKey(run, node, step, key);
};

const resolveNode: FieldResolver = (_root, args, context, info) => {
  const [run, node] = [runOf(context), nodeOf(info)];
  const records = findNodes(run.start(node), args).map(async (found) => {
    if (!Array.isArray(found)) throw found;
    return typed(await loadByKey(run, node, ...found), found[0]);
  });
  return 'id' in args ? records[0] : records;
};

/** Takes a step's value out of the object that holds its slots, and counts what it will add. */
export function valueIn(run: PlanRun, node: FieldNode, step: Step, holder: Row): unknown {
  const page = step.kind === 'list' ? readPage(step, holder) : undefined;
  const { allowance, prepared } = run.options;
  allowance.count('written', (page?.nodes.length ?? 1) * (prepared.bytesPerRow.get(node) ?? 0));
  if (!page?.step.gives) return page ?? holder[step.slot];
  return page.step.gives === 'all' ? page.nodes : (page.nodes[0] ?? null);
}
