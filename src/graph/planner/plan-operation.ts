import {
  getArgumentValues,
  getNullableType,
  GraphQLError,
  isListType,
  type OperationDefinitionNode,
} from 'graphql';
import { IDS } from '../deferring/split.js';
import { withOtherKeys } from '../federation/representations.js';
import { inputError } from '../input-error.js';
import { LARGEST_PAGE_SIZE } from '../paging/page-shape.js';
import { needOf, pricingOf, storedAs, type LookupNeed, type Need } from '../schema/needs.js';
import { questionsOf, type WhereLimits } from '../where/question.js';
import { ONE_PARENT, viaOf } from './choose-via.js';
import { planList, planRecords, type Place, type Planning } from './plan-records.js';
import type { KeyStep, LookupStep, Plan, Step, StepBase } from './plan.js';
import { childrenOf, type Selected } from './selection.js';

/**
 * Turns an operation's selection into a load plan. It reads the variables only for what
 * `variableShape` records of them, which is what makes a plan safe to keep.
 */
export function planOperation(
  operation: OperationDefinitionNode,
  selection: readonly Selected[],
  variables: Record<string, unknown>,
  limits: WhereLimits,
): Plan {
  const plan: Plan = {
    entries: new Map(),
    relations: new Map(),
    resolvers: new Map(),
    questions: new Map(),
    prices: new Map(),
  };
  planEntries({ plan, variables, limits, queryVia: viaOf(operation, variables) }, selection, '');
  return plan;
}

/** Finds the fields where loading starts: at the root, and wherever a resolver gives records. */
function planEntries(planning: Planning, selection: readonly Selected[], prefix: string): void {
  for (const selected of selection) {
    const { field, node, responseKey } = selected;
    const need = needOf(field);
    const path = prefix + responseKey;
    if (need?.kind === 'resolver') planning.plan.resolvers.set(node, path);
    try {
      const place: Place = {
        path,
        field,
        node,
        via: 'ROOT',
        reason: 'starts here',
        slot: '_0',
        parentKey: '',
      };
      const price = pricingOf(field)?.(getArgumentValues(field, node, planning.variables) as never);
      if (price) planning.plan.prices.set(node, price);
      const steps = need ? planEntry(planning, need, selected, place) : [];
      if (steps.length > 0) planning.plan.entries.set(node, steps);
      planEntries(planning, childrenOf(selected), need?.kind === 'part' ? prefix : `${path}.`);
    } catch (error) {
      // Bad arguments fail this field when it resolves, and leave the others alone.
      if (!(error instanceof GraphQLError) || error.extensions.limit) throw error;
      planning.plan.entries.set(node, error);
    }
  }
}

function planEntry(planning: Planning, need: Need, selected: Selected, place: Place): Step[] {
  const args = (): Record<string, unknown> =>
    getArgumentValues(place.field, place.node, planning.variables);

  switch (need.kind) {
    case 'list':
      return need.relation ? [] : [planList(planning, need, [selected], place, ONE_PARENT)];
    case 'lookup':
      return [...selected.childrenByType].map(([type, children]) => ({
        ...planRecords(planning, type, children, place, ONE_PARENT),
        ...lookupKey(need, place, args()),
      }));
    case 'reload':
      return keySteps(planning, selected, place, 1);
    case 'node':
      return withOtherKeys(
        place.field,
        keySteps(planning, selected, place, countIds(args(), planning.variables)),
      );
    case 'resolver': {
      const [question] = questionsOf(place.field, args(), planning.limits);
      if (question) planning.plan.questions.set(place.node, question);
      const isList = isListType(getNullableType(place.field.type));
      const reason = 'whatever its resolver did not load';
      const batched: Place = { ...place, via: 'DATALOADER', reason };
      return keySteps(planning, selected, batched, isList ? guessLength(args()) : 1);
    }
    default:
      return [];
  }
}

function keySteps(
  planning: Planning,
  { childrenByType }: Selected,
  place: Place,
  mostKeys: number,
): KeyStep[] {
  const parents = { ...ONE_PARENT, areFromResolver: place.via === 'DATALOADER' };
  return [...childrenByType]
    .filter(([type]) => storedAs(type))
    .map(([type, children]) => ({
      ...planRecords(planning, type, children, place, parents),
      kind: 'key',
      mostKeys,
    }));
}

function countIds(
  { ids, representations }: Record<string, unknown>,
  variables: Record<string, unknown>,
): number {
  // A gateway sends all its keys at once, so only the operation's cost bounds them.
  if (Array.isArray(representations)) return representations.length;
  const count = Array.isArray(ids) ? ids.length : 1;
  if (count <= LARGEST_PAGE_SIZE || ids === variables[IDS]) return count;
  throw inputError(`"ids" takes up to ${LARGEST_PAGE_SIZE} ids, but got ${count}.`, 'ids');
}

export const SIZE_ARGUMENTS = ['first', 'last', 'limit'];

/** A resolver's list is costed by its size argument, or else as the largest page. */
function guessLength(args: Record<string, unknown>): number {
  const size = SIZE_ARGUMENTS.map((name) => args[name]).find((each) => each != null);
  return typeof size === 'number' && size >= 0 ? size : LARGEST_PAGE_SIZE;
}

function lookupKey(
  { keys }: LookupNeed,
  { field }: Place,
  args: Record<string, unknown>,
): Omit<LookupStep, keyof StepBase> {
  const given = Object.entries(keys).filter(([name]) => args[name] != null);
  const [only] = given;
  if (only && given.length === 1) return { kind: 'lookup', argument: only[0], condition: only[1] };
  const got = given.map(([name]) => name).join(' and ') || 'none';
  throw inputError(
    `"${field.name}" takes exactly one of ${Object.keys(keys).join(', ')}, but got ${got}.`,
  );
}
