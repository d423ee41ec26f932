import {
  DirectiveLocation,
  GraphQLDirective,
  GraphQLEnumType,
  GraphQLError,
  GraphQLNonNull,
  type ASTVisitor,
  type ValidationContext,
} from 'graphql';
import { isRelation, needOf } from './needs.js';

export type LoadVia = 'POPULATE' | 'DATALOADER';

const loadViaType = new GraphQLEnumType({
  name: 'LoadVia',
  description: 'How a relation is fetched. It changes the cost, and never the answer.',
  values: {
    POPULATE: { description: "Together with its parent, in the parent's statement." },
    DATALOADER: { description: 'After its parents, in one more statement for all of them.' },
  },
});

export const loadDirective = new GraphQLDirective({
  name: 'load',
  description:
    "Overrides the planner's choice: for one relation field, or, on a query, for every relation that has no `@load` of its own.",
  locations: [DirectiveLocation.QUERY, DirectiveLocation.FIELD],
  args: { via: { type: new GraphQLNonNull(loadViaType), description: 'The way to fetch.' } },
});

/** A validation rule. */
export function loadOnRelationsOnly(context: ValidationContext): ASTVisitor {
  return {
    Field(node) {
      const directive = node.directives?.find(({ name }) => name.value === loadDirective.name);
      const field = context.getFieldDef();
      if (!directive || !field || isRelation(needOf(field))) return;
      const name = `${context.getParentType()?.name}.${field.name}`;
      context.reportError(
        new GraphQLError(
          `@load applies to a relation between records, and "${name}" is not one. Put it on a relation field, or on the query.`,
          { nodes: directive },
        ),
      );
    },
  };
}
