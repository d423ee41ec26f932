import { GraphQLError } from 'graphql';
import { LARGEST_PAGE_SIZE } from '../paging/page-shape.js';
import { conditionsOf, type Plan, type Step } from './plan.js';
import { childrenOf, type Selected } from './selection.js';

/** What an operation could take, known before any SQL. */
export interface Cost {
  /** The most records that the response can hold, from its page sizes alone. */
  possibleNodes: number;
  /** What it asks of the database besides those records. A look-up by key is about 20. */
  work: number;
}

const STATEMENT_WORK = 20;
const SKEWED_FILTER_WORK = 100;
const ROOT_COUNT_WORK = 500;
const NESTED_COUNT_WORK = 200;

/** A page stops at its last row, whereas a count tests every match. */
const FILTER_WORK_IN_A_COUNT = 12;

export function costOf(plan: Plan, selection: readonly Selected[]): Cost {
  const entries = [...plan.entries.values()].flatMap((steps) =>
    steps instanceof GraphQLError ? [] : steps,
  );
  return {
    possibleNodes: possibleNodes(plan, selection),
    work: Math.ceil(sum(entries, (step) => workOf(step, 1))),
  };
}

function possibleNodes(plan: Plan, selection: readonly Selected[]): number {
  return sum(selection, (selected) => {
    const entry = plan.entries.get(selected.node);
    if (entry instanceof GraphQLError) return 0;
    const step = entry?.[0] ?? plan.relations.get(selected.node);
    if (!step) return possibleNodes(plan, childrenOf(selected));
    if (step.kind !== 'list' || step.gives) {
      const byType = [...selected.childrenByType.values()];
      const each = 1 + Math.max(...byType.map((children) => possibleNodes(plan, children)));
      return rowsEach(step) * each;
    }
    // Each alias of `nodes` or `edges` writes the page out again. A count alone is still work.
    const views = childrenOf(selected).filter(({ field }) => /^(nodes|edges)$/.test(field.name));
    const perRow = sum(views, (view) => 1 + possibleNodes(plan, childrenOf(view)));
    return Math.max(1, step.page.size * perRow);
  });
}

function workOf(step: Step, parents: number): number {
  const below = sum(step.children, (child) => workOf(child, parents * rowsEach(step)));
  const own = below + (step.via === 'POPULATE' ? 0 : STATEMENT_WORK);
  if (step.kind !== 'list') return own;

  const filters = sum(
    conditionsOf(step),
    ([, { work, isSkewed }]) => work ?? (isSkewed ? SKEWED_FILTER_WORK : 0),
  );
  const count = step.relation ? NESTED_COUNT_WORK + parents : ROOT_COUNT_WORK;
  const counts =
    sum(step.aggregates, ({ weight = 1 }) => weight) * (count + filters * FILTER_WORK_IN_A_COUNT);
  return own + filters * (1 + (parents - 1) / 100) + counts;
}

function rowsEach(step: Step): number {
  // A list that is not paged is taken to be as long as the largest page.
  if (step.kind === 'list')
    return step.gives === 'one' ? 1 : Math.min(step.page.size, LARGEST_PAGE_SIZE);
  return step.kind === 'key' ? step.mostKeys : 1;
}

function sum<T>(items: readonly T[], count: (item: T) => number): number {
  return items.reduce((total, item) => total + count(item), 0);
}
