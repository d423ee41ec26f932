import type { EntityManager } from '@mikro-orm/postgresql';
import {
  execute,
  getVariableValues,
  GraphQLError,
  OperationTypeNode,
  typeFromAST,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import type { Settings } from '../../settings.js';
import { limitError } from '../limit-error.js';
import { Explanation } from '../loading/explain.js';
import { PlanRun } from '../loading/plan-run.js';
import { createStatementSource } from '../loading/statements.js';
import { boundedReader } from './bounded-reader.js';
import type { GraphContext } from './graph-context.js';
import { prepareOperation, type PreparedOperation } from './prepare-operation.js';
import { variableShape } from './variable-shape.js';

export interface OperationRequest {
  /** Identifies the document's text. */
  documentKey: string;
  /** Parsed and validated. */
  document: DocumentNode;
  operation: OperationDefinitionNode;
  variables: Record<string, unknown> | undefined;
  context: GraphContext;
}

export type Executor = (request: OperationRequest) => Promise<ExecutionResult>;

interface CachedOperation extends PreparedOperation {
  runs: number;
  compiled?: CompiledQuery;
}

/** Compiling costs as much as many runs, so a query first runs this often on graphql-js. */
export const RUNS_BEFORE_COMPILING = 2;
const MOST_COMPILED_FIELDS = 500;

// Running a torn query again costs nothing in the usual case, whereas a transaction for its
// statements would take a connection for each request.
const MOST_ATTEMPTS = 3;

// A cached operation keeps its document, its plan and its compiled code alive.
const MOST_CACHED_BYTES = 16_000_000;
const BYTES_PER_FIELD = 3000;
const BYTES_PER_CHARACTER = 40;

export function createExecutor(
  schema: GraphQLSchema,
  em: EntityManager,
  { MAX_NODES: mostNodes, REQUEST_TIMEOUT_MS: timeoutMs }: Settings,
): Executor {
  const statementOf = createStatementSource(em);
  const cache = new LRUCache<string, CachedOperation>({ maxSize: MOST_CACHED_BYTES });

  function prepare(request: OperationRequest, variables: Record<string, unknown>): CachedOperation {
    const { document, operation } = request;
    // A mutation's variables have too many shapes to be worth keeping.
    const isQuery = operation.operation === OperationTypeNode.QUERY;
    const key = isQuery ? cacheKey(schema, request, variables) : undefined;
    let prepared = key === undefined ? undefined : cache.get(key);
    if (!prepared) {
      prepared = { ...prepareOperation(schema, document, operation, variables), runs: 0 };
      const characters = document.loc?.end ?? 0;
      const size = prepared.fieldCount * BYTES_PER_FIELD + characters * BYTES_PER_CHARACTER;
      if (key !== undefined) cache.set(key, prepared, { size: Math.max(size, 1) });
    }
    return prepared;
  }

  return async (request) => {
    const { operation, context } = request;
    const { errors, coerced: variables } = getVariableValues(
      schema,
      operation.variableDefinitions ?? [],
      request.variables ?? {},
      { maxErrors: 50 },
    );
    if (errors) return { errors };

    let prepared: CachedOperation;
    try {
      prepared = prepare(request, variables);
    } catch (error) {
      if (error instanceof GraphQLError) return { errors: [error] };
      throw error;
    }

    const cost = { possibleNodes: prepared.possibleNodes, limit: mostNodes };
    if (cost.possibleNodes > mostNodes) {
      const message = `This operation could return ${cost.possibleNodes} records, and the limit is ${mostNodes}. Ask for smaller pages with "first" or "last", or nest fewer lists.`;
      return { errors: [limitError('MAX_NODES', message)], extensions: { cost } };
    }

    const { database, readsPrimary, explains } = context;
    const isWrite = operation.operation === OperationTypeNode.MUTATION;
    const source = readsPrimary || isWrite ? database.readPrimary : database.read;
    // A write that has committed must say so, however long it took.
    const read = boundedReader(source, isWrite ? Infinity : timeoutMs);
    const explanation = explains ? new Explanation() : undefined;
    const { plan, canTear } = prepared;

    let result: ExecutionResult;
    let attempts = 0;
    do {
      context.run = new PlanRun({ plan, canTear, variables, statementOf, read, explanation });
      result = await run(schema, prepared, request);
    } while (context.run.isTorn && ++attempts < MOST_ATTEMPTS);
    result.extensions = explanation ? { cost, loadPlan: explanation.toLoadPlan() } : { cost };
    return result;
  };
}

function cacheKey(
  schema: GraphQLSchema,
  { documentKey, operation }: OperationRequest,
  variables: Record<string, unknown>,
): string {
  const shapes = (operation.variableDefinitions ?? []).map(({ type, variable }) => {
    const name = variable.name.value;
    const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
    return variableShape(typeFromAST(schema, type), value);
  });
  return `${documentKey} ${operation.name?.value ?? ''} ${shapes.join()}`;
}

function run(
  schema: GraphQLSchema,
  prepared: CachedOperation,
  { variables, context }: OperationRequest,
): ExecutionResult | Promise<ExecutionResult> {
  const { document } = prepared;
  if (prepared.runs++ === RUNS_BEFORE_COMPILING && isWorthCompiling(prepared)) {
    const compiled = compileQuery(schema, document);
    if (isCompiledQuery(compiled)) prepared.compiled = compiled;
  }
  return prepared.compiled
    ? prepared.compiled.query(undefined, context, variables ?? {})
    : execute({ schema, document, contextValue: context, variableValues: variables });
}

function isWorthCompiling({ hasIntrospection, fieldCount, plan }: PreparedOperation): boolean {
  const alwaysFails = [...plan.entries.values()].some((entry) => entry instanceof GraphQLError);
  return !hasIntrospection && !alwaysFails && fieldCount <= MOST_COMPILED_FIELDS;
}
