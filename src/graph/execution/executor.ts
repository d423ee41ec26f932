import {
  execute,
  getVariableValues,
  GraphQLError,
  OperationTypeNode,
  type GraphQLSchema,
} from 'graphql';
import type { Later } from '../deferring/deliver.js';
import { performInParts } from '../deferring/perform-in-parts.js';
import { Explanation, type LoadPlan } from '../loading/explain.js';
import { PlanRun, type RunOptions } from '../loading/plan-run.js';
import { writeData, WrittenData } from '../response/write-data.js';
import { createVisibility } from '../sql/default-filters.js';
import { createStatementSource, type StatementOptions } from '../sql/statements.js';
import { createPlanningTurns, giveWay } from './give-way.js';
import type { GraphContext, Source } from './graph-context.js';
import {
  createOperations,
  type Operation,
  type OperationText,
  type Prepare,
} from './operations.js';
import { textBytes } from './response-size.js';
import { tooDeep } from './variable-shape.js';

export interface OperationRequest extends OperationText {
  variables: Record<string, unknown> | undefined;
  context: GraphContext;
}

export interface Result {
  errors?: readonly GraphQLError[];
  data?: Record<string, unknown> | WrittenData | null;
  extensions?: {
    cost: { possibleNodes: number; limit: number; work?: number; workLimit?: number };
    loadPlan?: LoadPlan;
  };
  /** The deferred parts, and what to send beside each as it arrives. */
  later?: Later & { extensions: () => object | undefined };
}

export type Variables = Record<string, unknown>;

export interface Executor {
  (request: OperationRequest): Promise<Result>;
  /** How many runs have had their response written from the plan, and how many by graphql-js. */
  readonly runs: { written: number; resolved: number };
}

// Running a torn query again costs nothing in the usual case, whereas a transaction for its
// statements would take a connection for each request.
const MOST_ATTEMPTS = 3;

const MANY_FIELDS = 500;

export function createExecutor(schema: GraphQLSchema, options: StatementOptions): Executor {
  const statementOf = createStatementSource(options);
  const operationFor = createOperations(schema, statementOf);
  const visibilityFor = createVisibility(options.em);
  const turnToPlan = createPlanningTurns();
  const runs = { written: 0, resolved: 0 };

  /** One attempt: written from the plan where that can be done, and otherwise by graphql-js. */
  async function attempt(
    run: PlanRun,
    operation: Operation,
    request: OperationRequest,
  ): Promise<Result> {
    const { context, variables: variableValues } = request;
    const { allowance } = context;
    const { write } = operation.shortcuts();
    const json = write && !context.explains ? await writeData(run, write, context) : undefined;
    if (json !== undefined) {
      runs.written++;
      return { data: new WrittenData(json) };
    }
    const isWrite = request.operation.operation === OperationTypeNode.MUTATION;
    if (allowance.refusal && !isWrite) throw allowance.refusal;

    runs.resolved++;
    context.run = run;
    const { document } = operation;
    const result: Omit<Result, 'extensions'> = await execute({
      schema,
      document,
      contextValue: context,
      variableValues,
    });
    // A mutation's fields must each say whether they were saved.
    if (allowance.refusal && isWrite) return result;
    if (allowance.refusal) throw allowance.refusal;
    allowance.count('written', textBytes(result.data));
    if (!isWrite) await allowance.hold();
    return result;
  }

  async function answer(
    operation: Operation,
    request: OperationRequest,
    options: RunOptions,
    { cache }: Source,
  ): Promise<Result> {
    let run = new PlanRun(options);
    let result: Result | undefined;
    async function runWhole(): Promise<Result> {
      for (let attempts = 1; ; attempts++, run = new PlanRun(options)) {
        result = await attempt(run, operation, request);
        if (!run.isTorn || attempts === MOST_ATTEMPTS) return result;
      }
    }

    const { texts, isKept, reads } = operation.shortcuts();
    const { explains, watch } = request.context;
    const narrowing = options.visibility?.affects(texts) ? options.visibility : undefined;
    if (watch) watch.isPure = operation.isPure && !narrowing;
    let key = cache && isKept && !explains ? resultKey(run, operation, request) : undefined;
    if (key !== undefined && narrowing) key = await narrowing.addToKey(key, texts);
    if (!cache || key === undefined) return runWhole();
    const json = await cache.answer(key, narrowing ? undefined : reads, async () => {
      const { data, errors } = await runWhole();
      if (errors) return undefined;
      return data instanceof WrittenData ? data.json : JSON.stringify(data);
    });
    if (json === undefined) return result as Result;
    if (!result) {
      options.allowance.count('written', json.length);
      await options.allowance.hold();
    }
    return { data: new WrittenData(json) };
  }

  function operationOf(
    request: OperationRequest,
    variables: Variables,
  ): Operation | Promise<Operation> {
    const found = operationFor(request, variables, request.context.allowance.limits);
    return typeof found === 'function' ? prepareInTurn(found, request) : found;
  }

  /** Runs an operation that has been paid for. */
  async function perform(
    prepared: Operation,
    request: OperationRequest,
    variables: Variables,
    explanation: Explanation | undefined,
  ): Promise<Result> {
    const { context } = request;
    const source = await context.source(request.operation.operation === OperationTypeNode.MUTATION);
    const [{ read }, { allowance }, visibility] = [source, context, visibilityFor(context)];
    const options = { prepared, variables, statementOf, read, visibility, allowance, explanation };
    return answer(prepared, request, options, source);
  }

  async function run(request: OperationRequest): Promise<Result> {
    const { allowance, explains, defers } = request.context;
    const definitions = request.operation.variableDefinitions ?? [];
    const excess = tooDeep(request.variables ?? {});
    if (excess) return { errors: [excess] };
    const coercion = getVariableValues(schema, definitions, request.variables ?? {}, {
      maxErrors: 50,
    });
    if (coercion.errors) return { errors: coercion.errors };
    // A variable may be called "constructor".
    const variables = Object.setPrototypeOf(coercion.coerced, null) as Variables;

    let extensions: Result['extensions'];
    let explanation: Explanation | undefined;
    let result: Result;
    let endTurn: (() => void) | undefined;
    try {
      let operation = operationFor(request, variables, allowance.limits);
      if (typeof operation === 'function') {
        endTurn = await turnToPlan(allowance.client);
        // One that was ahead of it may have planned the same.
        if (typeof operationFor(request, variables, allowance.limits) !== 'function') endTurn();
        operation = await prepareInTurn(operation, request);
      }
      const { possibleNodes, work, priced } = operation.cost;
      if (explains) explanation = new Explanation(priced);
      const { MAX_NODES: limit, MAX_WORK: workLimit } = allowance.limits;
      const refusal = allowance.spend(operation.cost);
      const showsWork = explains || refusal;
      extensions = {
        cost: showsWork ? { possibleNodes, limit, work, workLimit } : { possibleNodes, limit },
      };
      if (refusal) return { errors: [refusal], extensions };

      const first = defers ? operation.split(variables) : undefined;
      result = await (first
        ? performInParts(
            { operationOf, perform },
            operation,
            first,
            request,
            variables,
            explanation,
          )
        : perform(operation, request, variables, explanation));
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      result = { errors: [error] };
    } finally {
      endTurn?.();
    }
    if (extensions && explanation) extensions.loadPlan = explanation.toLoadPlan();
    result.extensions = extensions;
    return result;
  }

  return Object.assign(run, { runs });
}

/** A large plan takes memory and time as a large response does, and so waits as one. */
async function prepareInTurn(
  prepare: Prepare,
  { fieldCount = 0, context }: OperationRequest,
): Promise<Operation> {
  if (fieldCount <= MANY_FIELDS) return prepare();
  await context.allowance.holdAsLarge();
  await giveWay();
  const operation = prepare();
  await giveWay();
  return operation;
}

/** Undefined if an argument is bad. Bound values count too, since one may come from the clock. */
function resultKey(
  run: PlanRun,
  { key, plan }: Operation,
  { variables, context }: OperationRequest,
): string | undefined {
  try {
    for (const node of plan.entries.keys()) run.start(node);
    return `${key} ${JSON.stringify([context.cacheScope, variables, ...run.values.values()])}`;
  } catch {
    return undefined;
  }
}
