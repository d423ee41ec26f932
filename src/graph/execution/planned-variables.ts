import {
  OperationTypeNode,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { SIZE_ARGUMENTS } from '../planner/plan-operation.js';

const known = new WeakMap<DocumentNode, Set<string>>();

/**
 * The variables that a mutation's plan can look into; undefined, for all, in any other operation.
 * What is only a mutation's input comes in too many shapes to have a plan for each.
 */
export function plannedVariables(
  schema: GraphQLSchema,
  document: DocumentNode,
  { operation }: OperationDefinitionNode,
): ReadonlySet<string> | undefined {
  if (operation !== OperationTypeNode.MUTATION) return undefined;
  if (known.has(document)) return known.get(document);
  const names = new Set<string>();
  const types = new TypeInfo(schema);
  const isInput = (name: string): boolean =>
    types.getParentType() === schema.getMutationType() &&
    !types.getDirective() &&
    !types.getArgument()?.extensions.subject &&
    !SIZE_ARGUMENTS.includes(name);
  visit(
    document,
    visitWithTypeInfo(types, {
      VariableDefinition: () => false,
      Argument: ({ name }) => (isInput(name.value) ? false : undefined),
      Variable: ({ name }) => void names.add(name.value),
    }),
  );
  known.set(document, names);
  return names;
}
