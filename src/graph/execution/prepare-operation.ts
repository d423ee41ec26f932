import {
  GraphQLError,
  Kind,
  OperationTypeNode,
  type DocumentNode,
  type FieldNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { costOf, type Cost } from '../planner/cost.js';
import { planOperation } from '../planner/plan-operation.js';
import { hasSeveralStatements, type Plan } from '../planner/plan.js';
import { childrenOf, flatten, fragmentsOf, select, type Selected } from '../planner/selection.js';
import { needOf, restrictionOf } from '../schema/needs.js';
import type { WhereLimits } from '../where/question.js';
import { keyBytes } from './response-size.js';

/** An operation made ready for one shape of its variables. */
export interface PreparedOperation {
  /** The operation alone, flattened. The plan refers to its field nodes. */
  document: DocumentNode;
  rootTypeName: string;
  selection: readonly Selected[];
  plan: Plan;
  hasSeveralStatements: boolean;
  /** A read whose statements could see different states of the data. */
  canTear: boolean;
  /** Whether its answer follows from its variables and its statements' results alone. */
  isPure: boolean;
  cost: Cost;
  /** For each field that loads, what one of its rows adds to the response at the least. */
  bytesPerRow: ReadonlyMap<FieldNode, number>;
  fieldCount: number;
}

export function prepareOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
  limits: WhereLimits,
): PreparedOperation {
  const rootType = schema.getRootType(operation.operation);
  if (!rootType) {
    throw new GraphQLError(`This API has no ${operation.operation}s.`, {
      nodes: operation,
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED' },
    });
  }
  const fragments = fragmentsOf(document);
  const selection = select({ schema, fragments, variables }, rootType, [operation.selectionSet]);
  const plan = planOperation(operation, selection, variables, limits);
  const flattened = { ...operation, directives: [], selectionSet: flatten(selection) };
  const fields = allFields(selection);
  const loading = fields.filter(({ node }) => plan.entries.has(node) || plan.relations.has(node));
  const isRead = operation.operation !== OperationTypeNode.MUTATION;
  const hasSeveral = hasSeveralStatements(plan);
  return {
    document: { kind: Kind.DOCUMENT, definitions: [flattened] },
    rootTypeName: rootType.name,
    selection,
    plan,
    hasSeveralStatements: hasSeveral,
    canTear: isRead && hasSeveral,
    isPure: isRead && fields.every(isPure),
    cost: costOf(plan, selection),
    bytesPerRow: new Map(loading.map((selected) => [selected.node, keyBytes(selected)])),
    fieldCount: fields.length,
  };
}

function allFields(selection: readonly Selected[]): Selected[] {
  return selection.flatMap((selected) => [selected, ...allFields(childrenOf(selected))]);
}

function isPure({ field }: Selected): boolean {
  const need = needOf(field);
  if (restrictionOf(field) || need?.kind === 'resolver') return false;
  return need?.kind !== 'columns' || !need.value || need.isPure === true;
}
