import {
  assertObjectType,
  getArgumentValues,
  getNamedType,
  print,
  type GraphQLNamedType,
} from 'graphql';
import { inputError } from '../input-error.js';
import { pageShapeOf, WHOLE_LIST } from '../paging/page-shape.js';
import type { LoadVia } from '../schema/load-directive.js';
import { isRelation, needOf, restrictionOf, storedAs, type ListNeed } from '../schema/needs.js';
import { questionsOf, type WhereLimits } from '../where/question.js';
import { chooseVia, type Parents } from './choose-via.js';
import { byName, connectionParts, recordsAlone } from './connection-parts.js';
import type { Columns, ListStep, Plan, Step, StepBase } from './plan.js';
import { childrenOf, type Selected } from './selection.js';

export interface Planning {
  plan: Plan;
  variables: Record<string, unknown>;
  queryVia: LoadVia | undefined;
  limits: WhereLimits;
}

/** A step's place in the plan, which is known before what it loads. */
export type Place = Pick<
  StepBase,
  'path' | 'via' | 'reason' | 'slot' | 'field' | 'node' | 'parentKey'
>;

/** Plans what is selected on records of one type: their columns, and a step for each relation. */
export function planRecords(
  planning: Planning,
  type: GraphQLNamedType,
  selection: readonly Selected[],
  place: Place,
  records: Parents,
): StepBase {
  const stored = storedAs(type);
  if (!stored) throw new Error(`Expected ${type.name} to be an entity's type.`);
  const children = groupRelations(selection).map((group, index) =>
    planRelation(planning, group, { ...place, ...stored }, `_${index}`, records),
  );
  return {
    ...place,
    ...stored,
    ...columnsOf(selection, stored.always),
    typeName: type.name,
    children,
  };
}

export function planList(
  planning: Planning,
  { listing, relation, gives }: ListNeed,
  group: readonly Selected[],
  place: Place,
  parents: Parents,
): ListStep {
  const args = getArgumentValues(place.field, place.node, planning.variables);
  const page = gives ? WHOLE_LIST : pageShapeOf(args);
  const filter = (args.filter ?? {}) as Record<string, unknown>;
  const filters = Object.keys(listing.filters).filter(
    (name) =>
      filter[name] != null && !(listing.filters[name]?.ignoresBlank && isBlank(filter[name])),
  );
  const order = listing.chooseOrder((args.orderBy ?? undefined) as string | undefined, filters);
  // Several listings can share an input type, to which a feature has added for one of them.
  const foreign = Object.keys(filter).find(
    (name) => filter[name] != null && !listing.filters[name],
  );
  if (foreign ?? !listing.orders[order]) {
    const argument = foreign ? `filter.${foreign}` : 'orderBy';
    throw inputError(`A list of ${listing.entity.name} has no "${foreign ?? order}".`, argument);
  }
  const selection = group.flatMap(childrenOf);
  const parts = gives ? recordsAlone(selection) : connectionParts(listing, selection);
  const records: Parents = {
    listsAbove: parents.listsAbove + 1,
    // Through a link, two parents can lead to the same record.
    canRepeat: parents.canRepeat || (parents.listsAbove > 0 && relation?.node !== undefined),
  };
  const nodes = gives
    ? place.field
    : assertObjectType(getNamedType(place.field.type)).getFields().nodes;
  if (!nodes) throw new Error(`Expected ${place.path} to be a connection.`);
  return {
    ...planRecords(planning, getNamedType(nodes.type), parts.onRecords, place, records),
    kind: 'list',
    listing,
    relation,
    edge: columnsOf(parts.onEdges),
    filters,
    question: questionsOf(place.field, args, planning.limits)[0],
    order,
    page,
    wants: parts.wants,
    aggregates: parts.aggregates,
    gives,
  };
}

function planRelation(
  planning: Planning,
  group: readonly [Selected, ...Selected[]],
  parent: Pick<StepBase, 'path' | 'key'>,
  slot: string,
  parents: Parents,
): Step {
  const [{ field, node, responseKey }] = group;
  const need = needOf(field);
  if (!isRelation(need)) throw new Error(`Expected ${field.name} to be a relation.`);
  const choice = chooseVia(need.kind, group, parents, planning);
  const parentKey = need.kind === 'toOne' ? need.property : parent.key.property;
  const path = `${parent.path}.${responseKey}`;
  const place: Place = { path, field, node, slot, parentKey, ...choice };
  const { listsAbove } = parents;
  const isPopulated = choice.via === 'POPULATE';

  // A loader fetches each distinct parent once.
  const step: Step =
    need.kind === 'list'
      ? planList(planning, need, group, place, {
          listsAbove,
          canRepeat: isPopulated && parents.canRepeat,
        })
      : {
          ...planRecords(planning, getNamedType(field.type), group.flatMap(childrenOf), place, {
            listsAbove,
            canRepeat: isPopulated && listsAbove > 0,
            areFromResolver: isPopulated && parents.areFromResolver,
          }),
          kind: 'toOne',
          property: need.property,
        };
  for (const selected of group) planning.plan.relations.set(selected.node, step);
  return step;
}

/** `nodes` and `edges { node }` are the same rows, so a relation asked of both is fetched once. */
function groupRelations(selection: readonly Selected[]): [Selected, ...Selected[]][] {
  const groups = new Map<string, [Selected, ...Selected[]]>();
  for (const selected of selection) {
    if (!isRelation(needOf(selected.field))) continue;
    const args = (selected.node.arguments ?? []).map((argument) => print(argument)).sort();
    const key = JSON.stringify([selected.responseKey, selected.field.name, args]);
    groups.set(key, [selected, ...(groups.get(key) ?? [])]);
  }
  return [...groups.values()];
}

function columnsOf(selection: readonly Selected[], always: readonly string[] = []): Columns {
  const needs = selection.map(({ field }) => needOf(field));
  const properties = [
    ...always,
    ...needs.flatMap((need) => (need && 'properties' in need ? need.properties : [])),
    ...selection.flatMap(({ field }) => restrictionOf(field)?.reads ?? []),
  ];
  const expressions = needs.flatMap((need) => (need?.kind === 'columns' && need.expression) || []);
  return {
    properties: [...new Set(properties)].sort(),
    expressions: [...new Set(expressions)].sort(byName),
  };
}

function isBlank(value: unknown): boolean {
  return (
    (typeof value === 'string' && value.trim() === '') || (Array.isArray(value) && !value.length)
  );
}
