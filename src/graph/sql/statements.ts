import { hash } from 'node:crypto';
import type { EntityManager } from '@mikro-orm/postgresql';
import { LRUCache } from 'lru-cache';
import type { Statement } from '../execution/graph-context.js';
import { conditionsOf, isFiltered, type Columns, type Step } from '../planner/plan.js';
import { needOf, type EntityClass } from '../schema/needs.js';
import { shapeOfTest } from '../where/question.js';
import { isSteady } from '../where/steadiness.js';
import { nestSteps, type Layout } from './nest-steps.js';
import { StatementBuilder, type Parameter } from './statement-builder.js';

export interface StepStatement {
  statement: Statement;
  layout: Layout;
  parameters: readonly { step: Step; name: string }[];
}

export interface StatementOptions {
  em: EntityManager;
  /** A result that is larger stays in the database, and null comes in its place. */
  mostBytes: number;
  /** An entity with one row, whose id changes with each bulk write. */
  epoch?: EntityClass;
}

/**
 * Gives the statement of a root or a batched step. MikroORM writes each shape once. The steps of
 * one plan all read the epoch, or none does.
 */
export type StatementSource = (step: Step, readsEpoch: boolean) => StepStatement;

type Written = Omit<StepStatement, 'parameters'> & {
  parameters: Parameter[];
  /** How many more times it must be used before it is prepared. */
  usesLeft: number;
};

/** A `where` or an offset gives more shapes than a connection could keep prepared, and few recur. */
const USES_BEFORE_PREPARING = 20;

const MOST_CACHED_CHARACTERS = 2_000_000;

export function createStatementSource({ em, mostBytes, epoch }: StatementOptions): StatementSource {
  const byStep = new WeakMap<Step, { written: Written; result: StepStatement }>();
  const byShape = new LRUCache<string, Written>({
    maxSize: MOST_CACHED_CHARACTERS,
    sizeCalculation: ({ statement }, shape) => statement.text.length + shape.length,
  });

  function write(steps: readonly Step[], step: Step, readsEpoch: boolean): Written {
    const builder = new StatementBuilder(em, steps);
    const { sql, layout } = nestSteps(builder, step, readsEpoch ? epoch : undefined);
    const bounded = `case when octet_length(value) <= ${mostBytes} then value end`;
    const text = `${builder.withClause()}select ${bounded} from (select ${sql}::text as value offset 0) result`;
    const isNever = builder.isSkewed || steps.some(needsOwnPlan);
    const usesLeft = isNever ? Infinity : steps.some(isAsked) ? USES_BEFORE_PREPARING : 1;
    const types = builder.parameters.map(({ type }) => type);
    const statement = {
      text,
      isHeavy: steps.some(isHeavy),
      isUneven: steps.some(isSkewed),
      valueTypes: mayBeShared(steps, types) ? types : undefined,
    };
    return { statement, layout, parameters: builder.parameters, usesLeft };
  }

  function find(step: Step, readsEpoch: boolean): { written: Written; result: StepStatement } {
    const steps = stepsInStatement(step);
    const shape = JSON.stringify([readsEpoch, shapeOf(step)]);
    let written = byShape.get(shape);
    if (!written) byShape.set(shape, (written = write(steps, step, readsEpoch)));
    const parameters = written.parameters.map(({ step: index, name }) => ({
      step: steps[index] ?? step,
      name,
    }));
    const found = { written, result: { ...written, parameters } };
    byStep.set(step, found);
    return found;
  }

  return (step, readsEpoch) => {
    const { written, result } = byStep.get(step) ?? find(step, readsEpoch);
    if (--written.usesLeft === 0) written.statement.name = hash('sha1', written.statement.text);
    return result;
  };
}

/** A shared run hides the values from PostgreSQL's planner, which may need those of a filter. */
function mayBeShared(steps: readonly Step[], types: readonly string[]): boolean {
  const hasFilter = steps.some(
    (step) => step.kind === 'list' && (isFiltered(step) || isAsked(step)),
  );
  return !hasFilter && types.length > 0 && types.every((type) => /^\w+$/.test(type));
}

function isHeavy(step: Step): boolean {
  return step.kind === 'list' && (step.aggregates.length > 0 || isAsked(step) || isSkewed(step));
}

function isSkewed(step: Step): boolean {
  return (
    step.kind === 'list' &&
    (step.question !== undefined || conditionsOf(step).some(([, each]) => each.isSkewed))
  );
}

function needsOwnPlan(step: Step): boolean {
  return step.kind === 'list' && step.question !== undefined && !isSteady(step.question.test);
}

function isAsked(step: Step): boolean {
  return step.kind === 'list' && (step.question !== undefined || step.page.offset > 0);
}

function stepsInStatement(step: Step): Step[] {
  return [step, ...step.children.filter(({ via }) => via === 'POPULATE').flatMap(stepsInStatement)];
}

/** Everything that a step's SQL depends on. */
function shapeOf(step: Step): unknown[] {
  const children = step.children.map((child) =>
    child.via === 'POPULATE' ? shapeOf(child) : child.kind === 'toOne' && child.property,
  );
  return [step.via, step.slot, step.entity.name, shapeOfColumns(step), sourceOf(step), children];
}

function shapeOfColumns({ properties, expressions }: Columns): unknown[] {
  return [properties, expressions.map(numberOf)];
}

function sourceOf(step: Step): unknown[] {
  if (step.kind === 'key') return [step.kind];
  if (step.kind === 'toOne') return [step.kind, step.property];
  const need = numberOf(needOf(step.field) ?? step.field);
  if (step.kind === 'lookup') return [need, step.argument];
  const { edge, filters, order, page, wants, aggregates, question } = step;
  return [
    need,
    shapeOfColumns(edge),
    filters,
    order,
    page,
    wants,
    aggregates.map(numberOf),
    shapeOfTest(question?.test),
  ];
}

const numbers = new WeakMap<object, number>();
let lastNumber = 0;

/** Tells declarations apart, since two of them can have one name. */
function numberOf(declaration: object): number {
  if (!numbers.has(declaration)) numbers.set(declaration, ++lastNumber);
  return numbers.get(declaration) ?? 0;
}
