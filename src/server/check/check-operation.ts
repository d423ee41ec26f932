import {
  GraphQLError,
  Kind,
  NoDeprecatedCustomRule,
  parse,
  print,
  specifiedRules,
  validate,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { IDS, splitDeferred, type Piece } from '../../graph/deferring/split.js';
import { Allowance } from '../../graph/execution/allowance.js';
import type { Variables } from '../../graph/execution/executor.js';
import { prepareOperation } from '../../graph/execution/prepare-operation.js';
import { limitError } from '../../graph/limit-error.js';
import { allSteps, type Plan, type Step } from '../../graph/planner/plan.js';
import { loadOnRelationsOnly } from '../../graph/schema/load-directive.js';
import type { Settings } from '../../settings.js';
import { unboundedVisit } from '../http/context.js';
import { describeDocumentLimit, documentLimits } from '../http/document-limits.js';
import { assumeVariables } from './assume-variables.js';
import type { Found } from './read-operations.js';

export interface Remark {
  message: string;
  /** "file:line:column". */
  at: string;
  /** The setting that it is over. */
  limit?: string;
}

/** Figures are null for an operation that cannot be planned. */
export interface Checked {
  name: string | null;
  source: string;
  /** The most that the engine sends, for all its parts. */
  statements: number | null;
  /** The paths of the fields whose own code may send more. */
  resolvers: string[];
  cost: { possibleNodes: number; work: number } | null;
  assumed: Record<string, string>;
  deprecated: Remark[];
  errors: Remark[];
}

/** Validates, plans and prices an operation as the server would. */
export function checkOperation(
  schema: GraphQLSchema,
  settings: Settings,
  found: Found,
  given: Variables,
): Checked {
  const { source } = found;
  const checked: Checked = {
    name: ('operation' in found && found.operation.name?.value) || null,
    source,
    statements: null,
    resolvers: [],
    cost: null,
    assumed: {},
    deprecated: [],
    errors: [],
  };
  const remarks = (errors: readonly GraphQLError[]): Remark[] =>
    errors.map(({ message, source: file, locations: [place] = [], extensions }) => ({
      message,
      at: file && place ? `${file.name}:${place.line}:${place.column}` : source,
      limit: extensions.limit as string | undefined,
    }));
  if ('error' in found) return { ...checked, errors: remarks([found.error]) };

  const { document, operation } = found;
  const faults = faultsOf(schema, settings, document);
  if (faults.length > 0) return { ...checked, errors: remarks(faults) };
  checked.deprecated = remarks(validate(schema, document, [NoDeprecatedCustomRule]));
  try {
    const { values, assumed } = assumeVariables(schema, document, operation, given);
    checked.assumed = assumed;
    const fragments = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);
    const prepare = (own: OperationDefinitionNode): ReturnType<typeof prepareOperation> =>
      prepareOperation(
        schema,
        { ...document, definitions: [own, ...fragments] },
        own,
        { ...values, [IDS]: [''] },
        settings,
      );
    const { plan, cost } = prepare(operation);
    const first = splitDeferred(schema, document, operation, values);
    const plans = first ? piecesOf(first).map((piece) => prepare(piece.operation).plan) : [plan];
    const refusal = new Allowance(settings, unboundedVisit('check')).spend(cost);
    return {
      ...checked,
      statements: sum(plans.map(statementsOf)),
      resolvers: [...new Set(plan.resolvers.values())],
      cost: { possibleNodes: cost.possibleNodes, work: cost.work },
      errors: remarks(
        [...plan.entries.values(), refusal].filter((each) => each instanceof GraphQLError),
      ),
    };
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return { ...checked, errors: remarks([error]) };
  }
}

function faultsOf(
  schema: GraphQLSchema,
  settings: Settings,
  document: DocumentNode,
): readonly GraphQLError[] {
  try {
    parse(print(document), { maxTokens: settings.MAX_TOKENS });
  } catch {
    return [limitError('MAX_TOKENS', describeDocumentLimit('MAX_TOKENS', settings))];
  }
  const rules = [...specifiedRules, documentLimits(settings), loadOnRelationsOnly];
  return validate(schema, document, rules);
}

function piecesOf(piece: Piece): Piece[] {
  return [piece, ...piece.parts.flatMap((part) => piecesOf(part.piece))];
}

/** A field that can give several types meets no more of them than it has keys. */
function statementsOf({ entries }: Plan): number {
  const own = (step: Step): number => allSteps(step).filter(({ via }) => via !== 'POPULATE').length;
  return sum(
    [...entries.values()].flatMap((steps) => {
      if (steps instanceof GraphQLError) return [];
      const most = steps[0]?.kind === 'key' ? steps[0].mostKeys : 1;
      return steps
        .map(own)
        .sort((a, b) => b - a)
        .slice(0, most);
    }),
  );
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}
