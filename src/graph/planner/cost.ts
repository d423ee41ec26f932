import { GraphQLError, type FieldNode } from 'graphql';
import { LARGEST_PAGE_SIZE } from '../paging/page-shape.js';
import { COMPARISONS_PER_WORK, priceOf, type Priced } from '../where/price.js';
import { nameOf } from '../where/question.js';
import { USUAL_MOST, USUAL_ROWS } from '../where/subject.js';
import { conditionsOf, fetchesRows, orderOf, type ListStep, type Plan, type Step } from './plan.js';
import { childrenOf, type Selected } from './selection.js';

/** What an operation could take, known before any SQL. */
export interface Cost {
  /** The most records that the response can hold, from its page sizes alone. */
  possibleNodes: number;
  /** What it asks of the database besides those records. A look-up by key is about 20. */
  work: number;
  /** The dearest test of any `where`. */
  dearest?: { field: string; path: string; work: number };
  priced: ReadonlyMap<Step, readonly Priced[]>;
}

const STATEMENT_WORK = 20;
const SKEWED_FILTER_WORK = 100;
const ROOT_COUNT_WORK = 500;
const NESTED_COUNT_WORK = 200;
const SKIPPED_ROWS_PER_WORK = 50;

/** A page stops at its last row, whereas a count tests every match. */
const FILTER_WORK_IN_A_COUNT = 12;

export function costOf(plan: Plan, selection: readonly Selected[]): Cost {
  const repeats = new Map(plan.prices.size > 0 ? repeatsOf(plan, selection, 1) : []);
  const callsOf = (node: FieldNode): number => repeats.get(node) ?? 1;
  const entries = [...plan.entries.values()].flatMap((steps) =>
    steps instanceof GraphQLError ? [] : steps,
  );
  const priced = new Map(entries.flatMap((step) => priceSteps(step, callsOf(step.node), false)));
  const stated = sum([...plan.prices], ([node, { work }]) => work * callsOf(node));
  const loading = sum(entries, (step) => workOf(step, callsOf(step.node)));
  const tests = [
    ...[...priced].flatMap(([step, all]) => all.map((each) => ({ ...each, field: step.path }))),
    ...priceResolvers(plan, selection, 1),
  ];
  const [top] = tests.toSorted((a, b) => b.work - a.work);
  return {
    possibleNodes: possibleNodes(plan, selection),
    work: Math.ceil(stated + loading + sum(tests, ({ work }) => work)),
    dearest: top && { field: top.field, path: nameOf(top.test.path), work: Math.ceil(top.work) },
    priced,
  };
}

/** How many times each field runs for the items of the priced lists above it. */
function repeatsOf(
  plan: Plan,
  selection: readonly Selected[],
  calls: number,
): [FieldNode, number][] {
  return selection.flatMap((selected): [FieldNode, number][] => [
    [selected.node, calls],
    ...repeatsOf(plan, childrenOf(selected), calls * itemsOf(plan, selected)),
  ]);
}

function itemsOf({ prices }: Plan, { node }: Selected): number {
  return prices.get(node)?.items ?? 1;
}

/** The price of each list's `where`, for all its parents and each pass over its rows. */
function priceSteps(step: Step, parents: number, canRepeat: boolean): [Step, Priced[]][] {
  const below = step.children.flatMap((child) =>
    // A loader fetches each distinct parent once.
    priceSteps(child, parents * rowsEach(step), child.via === 'POPULATE' && parents > 1),
  );
  if (step.kind !== 'list' || !step.question) return below;
  const { question, relation: under, aggregates, page } = step;
  const { subject, test } = question;
  const most = under?.most ?? USUAL_MOST;
  const rows = under
    ? Math.min(parents * most, canRepeat ? Infinity : (under.total ?? 2 * subject.rows))
    : subject.rows;
  const cutOffs = Number(page.hasAfter || page.offset > 0) + Number(page.hasBefore);
  const passes = Number(fetchesRows(step)) + cutOffs / 2 + Math.sqrt(aggregates.length);
  const priced = priceOf(test, {
    subject,
    rows,
    canRepeat: parents > 1 && under?.node !== undefined,
    under: under && { ...under, mostBack: parents },
  });
  return [[step, priced.map((each) => ({ ...each, work: each.work * passes }))], ...below];
}

/** A resolver may look through all the records, each time that it is called. */
function priceResolvers(
  plan: Plan,
  selection: readonly Selected[],
  calls: number,
): (Priced & { field: string })[] {
  if (plan.questions.size === 0) return [];
  return selection.flatMap((selected) => {
    const step = stepOf(plan, selected);
    const below = priceResolvers(
      plan,
      childrenOf(selected),
      calls * (step ? rowsEach(step) : itemsOf(plan, selected)),
    );
    const { subject, test } = plan.questions.get(selected.node) ?? {};
    if (!subject || !test) return below;
    const field = plan.resolvers.get(selected.node) ?? '';
    const own = priceOf(test, { subject, rows: subject.rows, canRepeat: false, under: undefined });
    return [...own.map((each) => ({ ...each, field, work: each.work * calls })), ...below];
  });
}

function stepOf(plan: Plan, { node }: Selected): Step | undefined {
  const entry = plan.entries.get(node);
  return (entry instanceof GraphQLError ? undefined : entry?.[0]) ?? plan.relations.get(node);
}

function possibleNodes(plan: Plan, selection: readonly Selected[]): number {
  return sum(selection, (selected) => {
    if (plan.entries.get(selected.node) instanceof GraphQLError) return 0;
    const step = stepOf(plan, selected);
    if (!step) return itemsOf(plan, selected) * possibleNodes(plan, childrenOf(selected));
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
  const skipped = step.relation
    ? Math.min(step.page.offset, step.relation.most ?? Infinity)
    : step.page.offset;
  return (
    own +
    (parents * skipped) / SKIPPED_ROWS_PER_WORK +
    filters * (1 + (parents - 1) / 100) +
    counts +
    sortingWork(step, parents)
  );
}

/** An order that no index gives under a parent works out the key of each of the parent's rows. */
function sortingWork(step: ListStep, parents: number): number {
  const { relation, page, listing } = step;
  const { rowWeight } = orderOf(step);
  if (!rowWeight || !fetchesRows(step)) return 0;
  const total = relation?.total ?? 2 * ((listing.where || {}).rows ?? USUAL_ROWS);
  const rows = relation ? Math.min(parents * (relation.most ?? USUAL_MOST), total) : page.offset;
  return (rows * rowWeight) / COMPARISONS_PER_WORK;
}

function rowsEach(step: Step): number {
  if (step.kind !== 'list') return step.kind === 'key' ? step.mostKeys : 1;
  if (!step.gives) return Math.min(step.page.size, LARGEST_PAGE_SIZE);
  // A list that is not paged is taken to be as long as the largest page, unless it says otherwise.
  return step.gives === 'one' ? 1 : Math.min(step.relation?.most ?? Infinity, LARGEST_PAGE_SIZE);
}

function sum<T>(items: readonly T[], count: (item: T) => number): number {
  return items.reduce((total, item) => total + count(item), 0);
}
