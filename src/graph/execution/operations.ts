import {
  GraphQLError,
  OperationTypeNode,
  typeFromAST,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { readsOf, type Reads } from '../caching/reads.js';
import { splitDeferred, type Piece } from '../deferring/split.js';
import { allSteps, type Step } from '../planner/plan.js';
import { dataWriter, type DataWriter } from '../response/write-data.js';
import type { StatementSource } from '../sql/statements.js';
import type { WhereLimits } from '../where/question.js';
import { plannedVariables } from './planned-variables.js';
import { prepareOperation, type PreparedOperation } from './prepare-operation.js';
import { variableShape } from './variable-shape.js';

export interface OperationText {
  /** Identifies the document's text. */
  documentKey: string;
  /** Parsed and validated. */
  document: DocumentNode;
  operation: OperationDefinitionNode;
  /** How many fields the document has with its fragments written out, if that is known. */
  fieldCount?: number;
}

/** A prepared operation, and what its statements allow once they have been written. */
export interface Operation extends PreparedOperation {
  /** Identifies it and the shape of its variables. */
  key: string;
  shortcuts: () => Shortcuts;
  /** Its first piece, if it has fragments that can come later. */
  split: (variables: Record<string, unknown>) => Piece | undefined;
}

export interface Shortcuts {
  /** Set when its response can be written without graphql-js. */
  write: DataWriter | undefined;
  /** Whether its result may be cached. */
  isKept: boolean;
  /** Its statements' SQL, if it is pure. */
  texts: readonly string[];
  /** What a kept result depends on. Unset when that could be anything. */
  reads?: Reads;
}

// A cached operation keeps its document, its plan and its writers alive.
const MOST_CACHED_BYTES = 16_000_000;
const BYTES_PER_FIELD = 3000;
const BYTES_PER_CHARACTER = 40;

// What a declaration's own SQL may hold that changes with no commit.
const NOT_FROM_DATA =
  /\b(now|age|random|gen_random_uuid|timeofday|current_setting|\w+_timestamp)\s*\(|\b(current_(date|time|timestamp)|localtime|localtimestamp)\b|'(now|today|tomorrow|yesterday)'/i;

/** Stands for an operation that has yet to be prepared. */
export type Prepare = () => Operation;

/** Gives the operation for a shape of variables, and prepares each shape once. */
export function createOperations(
  schema: GraphQLSchema,
  statementOf: StatementSource,
): (
  text: OperationText,
  variables: Record<string, unknown>,
  limits: WhereLimits,
) => Operation | Prepare {
  const cache = new LRUCache<string, Operation>({ maxSize: MOST_CACHED_BYTES });

  function shortcutsOf({ plan, isPure, canTear, ...prepared }: PreparedOperation): Shortcuts {
    const entries = [...plan.entries.values()];
    if (!isPure || entries.some((entry) => entry instanceof GraphQLError)) {
      return { write: undefined, isKept: false, texts: [] };
    }
    const steps = (entries as Step[][]).flat().flatMap(allSteps);
    const fetched = steps.filter(({ via }) => via !== 'POPULATE');
    const texts = [...new Set(fetched.map((step) => statementOf(step, canTear).statement.text))];
    const blueprint = { plan, layoutOf: (step: Step) => statementOf(step, canTear).layout };
    return {
      write: dataWriter(blueprint, prepared.rootTypeName, prepared.selection),
      isKept: texts.length > 0 && !texts.some((text) => NOT_FROM_DATA.test(text)),
      texts,
      reads: readsOf(texts),
    };
  }

  function prepare(
    key: string,
    { document, operation }: OperationText,
    variables: Record<string, unknown>,
    limits: WhereLimits,
  ): Operation {
    const prepared = prepareOperation(schema, document, operation, variables, limits);
    // Not at once, so that no SQL is written for an operation that costs too much.
    let shortcuts: Shortcuts | undefined;
    let split: [Piece | undefined] | undefined;
    const canDefer = document.loc?.source.body.includes('defer') !== false;
    const made: Operation = {
      ...prepared,
      key,
      shortcuts: () => (shortcuts ??= shortcutsOf(prepared)),
      split: (given) =>
        canDefer ? (split ??= [splitDeferred(schema, document, operation, given)])[0] : undefined,
    };
    const tests = [...prepared.cost.priced.values()].flat().length;
    const size =
      (prepared.fieldCount + tests) * BYTES_PER_FIELD +
      key.length +
      (document.loc?.end ?? 0) * BYTES_PER_CHARACTER;
    // The error of a mutation's bad argument may come of this request's input alone.
    const isOwn =
      operation.operation === OperationTypeNode.MUTATION &&
      [...prepared.plan.entries.values()].some((entry) => entry instanceof GraphQLError);
    if (!isOwn) cache.set(key, made, { size: Math.max(size, 1) });
    return made;
  }

  return (text, variables, limits) => {
    const { documentKey, document, operation } = text;
    const planned = plannedVariables(schema, document, operation);
    let key = `${documentKey} ${operation.name?.value ?? ''}`;
    for (const { type, variable } of operation.variableDefinitions ?? []) {
      const name = variable.name.value;
      if (planned?.has(name) === false) continue;
      key += `,${variableShape(typeFromAST(schema, type), variables[name])}`;
    }
    return cache.get(key) ?? (() => cache.get(key) ?? prepare(key, text, variables, limits));
  };
}
