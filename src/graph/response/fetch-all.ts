import { getArgumentValues, type FieldNode } from 'graphql';
import type { PlanRun } from '../loading/plan-run.js';
import { pageAmong } from '../loading/read-result.js';
import type { Held } from '../loading/statement-result.js';
import { allSteps, type Step } from '../planner/plan.js';
import { findNodes } from '../resolving/declared-resolvers.js';
import type { Layout } from '../sql/nest-steps.js';
import type { At, JsonIndex } from './json-index.js';
import { NOT_WRITABLE } from './leaves.js';

/** All that a plan has loaded. */
export interface Fetched {
  /** For each root field, its one result; for `nodes`, one for each id. */
  roots: Map<FieldNode, { step: Step; held: Held }[]>;
  /** For each batched step, by the JSON of the parent's key. */
  batches: Map<Step, Map<string, Held>>;
}

/** Runs all of a plan's statements, each batch as soon as its parents are known. */
export async function fetchAll(run: PlanRun): Promise<Fetched> {
  const { prepared, variables } = run.options;
  const fetched: Fetched = { roots: new Map(), batches: new Map() };

  async function fetchRoot(node: FieldNode): Promise<void> {
    const steps = run.start(node);
    const [first] = steps;
    if (!first) return;
    let found: { step: Step; held: Held }[];
    if (first.kind === 'key') {
      found = await Promise.all(
        findNodes(steps, getArgumentValues(first.field, node, variables)).map(async (each) => {
          if (!Array.isArray(each)) throw NOT_WRITABLE;
          const [step, key] = each;
          return { step, held: await run.batched(step, key) };
        }),
      );
    } else {
      found = [{ step: first, held: await run.root(first) }];
    }
    fetched.roots.set(node, found);
    if (!prepared.hasSeveralStatements) return;
    const heldBy = (step: Step): Held[] =>
      found.flatMap((each) => (each.step === step ? each.held : []));
    await Promise.all(steps.map((step) => fetchBelow(step, heldBy(step))));
  }

  async function fetchBelow(step: Step, helds: readonly Held[]): Promise<void> {
    const keys = new Map<Step, Set<string>>();
    for (const { result, position } of helds) {
      gatherKeys(step, result.index, result.layout, result.index.holders[position] as At, keys);
    }
    await Promise.all(
      [...keys].map(async ([child, jsons]) => {
        const below = await Promise.all(
          [...jsons].map((key) => run.batched(child, JSON.parse(key))),
        );
        fetched.batches.set(child, new Map([...jsons].map((key, n) => [key, below[n] as Held])));
        await fetchBelow(child, below);
      }),
    );
  }

  await Promise.all([...prepared.plan.entries.keys()].map(fetchRoot));
  return fetched;
}

export function columnOf(layout: Layout, name: string): number {
  return layout.findIndex((slot) => slot.name === name);
}

function gatherKeys(
  step: Step,
  index: JsonIndex,
  holderLayout: Layout,
  holder: At,
  keys: Map<Step, Set<string>>,
): void {
  const column = columnOf(holderLayout, step.slot);
  const layout = holderLayout[column]?.records;
  if (!layout || !hasBatchBelow(step)) return;
  const all = index.records(holder, column);
  const records = step.kind === 'list' ? pageAmong(step, all) : all;
  for (const child of step.children) {
    const keyColumn = columnOf(layout, child.parentKey);
    for (const at of records) {
      if (child.via === 'POPULATE') {
        gatherKeys(child, index, layout, at, keys);
        continue;
      }
      const key = index.json(at, keyColumn);
      if (key !== 'null') keys.set(child, (keys.get(child) ?? new Set<string>()).add(key));
    }
  }
}

const batchesBelow = new WeakMap<Step, boolean>();

function hasBatchBelow(step: Step): boolean {
  if (!batchesBelow.has(step)) {
    batchesBelow.set(
      step,
      allSteps(step).some((each) => each !== step && each.via === 'DATALOADER'),
    );
  }
  return batchesBelow.get(step) === true;
}
