import { GraphQLError } from 'graphql';
import type { Plan } from './plan.js';
import { childrenOf, type Selected } from './selection.js';

/** The most records that a response can hold, from its page sizes alone. */
export function possibleNodes(plan: Plan, selection: readonly Selected[]): number {
  return sum(selection, (selected) => {
    const entry = plan.entries.get(selected.node);
    if (entry instanceof GraphQLError) return 0;
    const step = entry?.[0] ?? plan.relations.get(selected.node);
    if (!step) return possibleNodes(plan, childrenOf(selected));
    if (step.kind !== 'list') {
      const byType = [...selected.childrenByType.values()];
      return 1 + Math.max(...byType.map((children) => possibleNodes(plan, children)));
    }
    // Each alias of `nodes` or `edges` writes the page out again. A count alone is still work.
    const views = childrenOf(selected).filter(({ field }) => /^(nodes|edges)$/.test(field.name));
    const perRow = sum(views, (view) => 1 + possibleNodes(plan, childrenOf(view)));
    return Math.max(1, step.page.size * perRow);
  });
}

function sum(selection: readonly Selected[], count: (selected: Selected) => number): number {
  return selection.reduce((total, selected) => total + count(selected), 0);
}
