import { getArgumentValues } from 'graphql';
import { inputError } from '../input-error.js';
import { decodeCursor } from '../paging/cursor.js';
import { isFiltered, orderOf, type ListStep, type Step } from '../planner/plan.js';
import { metadataOf } from '../schema/keys.js';
import type { Condition } from '../schema/listing.js';
import type { Row } from '../schema/needs.js';
import { toStored } from '../sql/values.js';
import { nameOf, type Question } from '../where/question.js';

export type BoundValues = Map<Step, Record<string, unknown>>;

/** Works out the values of a step and of all below it, so that bad input is met before any SQL. */
export function bindSteps(step: Step, variables: Record<string, unknown>, into: BoundValues): void {
  if (step.kind === 'lookup') {
    const { argument, condition } = step;
    const args = getArgumentValues(step.field, step.node, variables);
    into.set(step, { [argument]: bindCondition(step, condition, args[argument], argument) });
  } else if (step.kind === 'list') {
    const { page } = step;
    if (isFiltered(step) || page.hasAfter || page.hasBefore) {
      into.set(step, bindList(step, getArgumentValues(step.field, step.node, variables)));
    }
  }
  for (const child of step.children) bindSteps(child, variables, into);
}

/** The name that a list's cursors carry. */
export function cursorListOf({ entity, order }: ListStep): string {
  return `${entity.name} ${order}`;
}

export function bindQuestion({ operands }: Question, args: Row): Row {
  const values: Row = {};
  for (const { path, condition } of operands) {
    const value = path.reduce<unknown>((within, name) => (within as Row)[name], args);
    const name = nameOf(path);
    values[name] = bindCondition(undefined, condition, value, name);
  }
  return values;
}

function bindList(step: ListStep, args: Record<string, unknown>): Record<string, unknown> {
  const values = step.question ? bindQuestion(step.question, args) : {};
  const filter = args.filter as Record<string, unknown>;
  for (const name of step.filters) {
    values[name] = bindCondition(step, step.listing.filters[name], filter[name], `filter.${name}`);
  }
  for (const side of ['after', 'before']) {
    const cursor = args[side];
    if (typeof cursor !== 'string') continue;
    const { key, id } = decodeCursor(
      cursor,
      cursorListOf(step),
      orderOf(step).type,
      step.key,
      side,
    );
    values[`${side}.key`] = key;
    values[`${side}.id`] = id;
  }
  return values;
}

function bindCondition(
  step: Step | undefined,
  condition: Condition | undefined,
  value: unknown,
  argument: string,
): unknown {
  if ([value].flat().some((each) => typeof each === 'string' && each.includes('\0'))) {
    throw inputError(`"${argument}" holds a NUL character.`, argument);
  }
  if (condition?.bind) return condition.bind(value as never, argument);
  const property = step && metadataOf(step.entity)?.properties[condition?.property ?? ''];
  return property ? toStored(property, value) : value;
}
