import {
  GraphQLError,
  Kind,
  OperationTypeNode,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { possibleNodes } from '../planner/cost.js';
import { planOperation } from '../planner/plan-operation.js';
import { hasSeveralStatements, type Plan } from '../planner/plan.js';
import { childrenOf, flatten, select, type Selected } from '../planner/selection.js';

/** An operation made ready for one shape of its variables. */
export interface PreparedOperation {
  /** The operation alone, flattened. The plan refers to its field nodes. */
  document: DocumentNode;
  plan: Plan;
  /** A query whose statements could see different states of the data. */
  canTear: boolean;
  possibleNodes: number;
  fieldCount: number;
  hasIntrospection: boolean;
}

export function prepareOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): PreparedOperation {
  const rootType = schema.getRootType(operation.operation);
  if (!rootType) {
    throw new GraphQLError(`This API has no ${operation.operation}s.`, {
      nodes: operation,
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED' },
    });
  }
  const fragments = new Map(
    document.definitions
      .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
      .map((fragment) => [fragment.name.value, fragment]),
  );
  const selection = select({ schema, fragments, variables }, rootType, [operation.selectionSet]);
  const plan = planOperation(operation, selection, variables);
  const flattened = { ...operation, directives: [], selectionSet: flatten(selection) };
  return {
    document: { kind: Kind.DOCUMENT, definitions: [flattened] },
    plan,
    canTear: operation.operation === OperationTypeNode.QUERY && hasSeveralStatements(plan),
    possibleNodes: possibleNodes(plan, selection),
    fieldCount: countFields(selection),
    hasIntrospection: selection.some(({ field }) => /^__(schema|type)$/.test(field.name)),
  };
}

function countFields(selection: readonly Selected[]): number {
  return selection.reduce((total, selected) => total + 1 + countFields(childrenOf(selected)), 0);
}
