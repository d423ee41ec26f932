import { Collection, Reference } from '@mikro-orm/core';
import { getNullableType, isListType, type FieldNode, type GraphQLType } from 'graphql';
import type { PlanRun } from '../loading/plan-run.js';
import type { Step } from '../planner/plan.js';
import type { Key } from '../schema/keys.js';
import type { Row } from '../schema/needs.js';
import { idPrefixOf, keyOfNodeId } from '../schema/node.js';
import { loadByKey, typed, valueIn } from './declared-resolvers.js';
import { inRow, rowOfEntity } from './entities.js';

interface Adoption {
  run: PlanRun;
  node: FieldNode;
  /** One for each entity that the field can give. */
  steps: readonly Step[];
}

/**
 * Turns what a resolver gave into rows of the plan. An entity that has all that the selection needs
 * is used as it is. Any other, and any key, is fetched in one batch with the rest.
 */
export async function adopt(
  adoption: Adoption,
  type: GraphQLType,
  given: unknown,
): Promise<unknown> {
  let value = await given;
  if (value == null || value instanceof Error) return value;
  const nullable = getNullableType(type);
  if (isListType(nullable)) {
    // Its own `load` is batched too, by MikroORM.
    if (value instanceof Collection) value = await value.loadItems();
    return Array.from(value as Iterable<unknown>, (item) => adopt(adoption, nullable.ofType, item));
  }

  const { run, node, steps } = adoption;
  const record = Reference.unwrapReference(value) as Row | Key;
  const isAbstract = 'resolveType' in nullable;
  const step = isAbstract ? steps.find((each) => isOf(each, record)) : steps[0];
  // A member of a union that is no entity.
  if (!step) return value;

  run.options.explanation?.addSteps(step);
  const row = typeof record === 'object' ? rowOf(step, record) : undefined;
  const loaded = row
    ? valueIn(run, node, step, { [step.slot]: row })
    : await loadByKey(run, node, step, keyOf(step, record));
  return isAbstract ? typed(loaded, step) : loaded;
}

function isOf(step: Step, record: unknown): boolean {
  if (typeof record === 'string') return keyInId(step, record) !== undefined;
  return record instanceof step.entity || (record as Row).__typename === step.typeName;
}

function keyInId({ entity }: Step, id: string): Key | undefined {
  return idPrefixOf(entity) === undefined ? undefined : keyOfNodeId(entity, id);
}

function keyOf(step: Step, record: Row | Key): unknown {
  const key = typeof record === 'object' ? inRow(record[step.key.property]) : record;
  if (key == null)
    throw new Error(`Expected the resolver of ${step.path} to give records with ids.`);
  return (typeof key === 'string' && keyInId(step, key)) || key;
}

/** The row that the step's statement would give; undefined if the entity lacks any of it. */
function rowOf(step: Step, entity: Row): Row | undefined {
  if (step.expressions.length > 0) return undefined;
  const row = rowOfEntity(entity, [step.key.property, ...step.properties]);
  for (const child of step.children) {
    if (child.kind !== 'toOne') {
      if (child.via === 'POPULATE') return undefined;
      continue;
    }
    const related = entity[child.property];
    if (child.via === 'DATALOADER') row[child.property] = inRow(related);
    else if (related === null) row[child.slot] = null;
    else if (typeof related !== 'object') return undefined;
    else row[child.slot] = rowOf(child, Reference.unwrapReference(related) as Row);
  }
  return Object.values(row).includes(undefined) ? undefined : row;
}
