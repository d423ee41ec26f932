import { hasDirective, loadingAll } from './directives.js';
import type { LoadPlan, LoadVia } from './load-plan.js';
import { runOperation, type Operation, type Run } from './run-operation.js';

const WAYS: { name: string; via?: LoadVia }[] = [
  { name: 'As planned' },
  { name: 'All populate', via: 'POPULATE' },
  { name: 'All DataLoader', via: 'DATALOADER' },
];

// A shape's first runs also plan it, prepare its statements and compile it.
const WARM_UP_ROUNDS = 3;
const TIMED_ROUNDS = 7;
const TIME_BUDGET_MS = 5000;

export interface Way {
  name: string;
  /** From the run with the median time in the database. */
  plan: LoadPlan;
  roundTripMs: number;
}

export interface Comparison {
  ways: Way[];
  timedRounds: number;
  hasSameData: boolean;
  /** Whether the operation had `@load` directives, which none of the ways keeps. */
  wasSteered: boolean;
}

type PlannedRun = Run & { plan: LoadPlan };

/** Runs the three ways in turn, so that a change in the server's load touches them alike. */
export async function compareWays(operation: Operation): Promise<Comparison> {
  const trials = WAYS.map(({ name, via }) => ({
    name,
    query: loadingAll(operation, via),
    runs: [] as PlannedRun[],
  }));
  const deadline = performance.now() + TIME_BUDGET_MS;
  let rounds = 0;
  do {
    for (const { name, query, runs } of trials) {
      const { plan, ...run } = await runOperation({ ...operation, query });
      const failure = run.result.errors?.[0]?.message;
      if (failure || !plan) throw new Error(`${name}: ${failure ?? 'no plan came back.'}`);
      runs.push({ ...run, plan });
    }
  } while (++rounds < WARM_UP_ROUNDS + TIMED_ROUNDS && performance.now() < deadline);

  const timedRounds = Math.max(1, rounds - WARM_UP_ROUNDS);
  const answers = trials.map(({ runs }) => JSON.stringify(runs.at(-1)?.result.data));
  return {
    timedRounds,
    wasSteered: hasDirective(operation, 'load'),
    hasSameData: new Set(answers).size === 1,
    ways: trials.map(({ name, runs }) => {
      const timed = runs.slice(-timedRounds);
      return {
        name,
        plan: medianBy(timed, (run) => run.plan.ms).plan,
        roundTripMs: medianBy(timed, (run) => run.roundTripMs).roundTripMs,
      };
    }),
  };
}

function medianBy(runs: PlannedRun[], measure: (run: PlannedRun) => number): PlannedRun {
  const median = runs.toSorted((a, b) => measure(a) - measure(b))[Math.floor(runs.length / 2)];
  if (!median) throw new Error('Expected at least one run.');
  return median;
}
