export type LoadVia = 'POPULATE' | 'DATALOADER';

/** `extensions.loadPlan`, as the API returns it for the header `X-Explain: true`. */
export interface LoadPlan {
  statements: number;
  rows: number;
  ms: number;
  steps: Step[];
}

export interface Step {
  path: string;
  /** The index of the step that this one hangs from. */
  parent: number | null;
  type: string;
  entity: string;
  via: 'ROOT' | 'RESOLVER' | LoadVia;
  reason: string;
  fields: string[];
  populate: string[];
  /** What it works out over all of its matches, if anything. */
  aggregates?: string[];
  where?: { filter: object; tests: Test[] };
  /** Set on the steps of a deferred part. */
  deferred?: { part: number; label: string | null };
  sql: string | null;
  rows: number;
  ms: number | null;
}

/** One test of a `where`. */
export interface Test {
  path: string;
  /** The index of the test across a relation that this one stands within. */
  parent: number | null;
  crosses?: { relation: string; type: string };
  hasIndex: boolean;
  work: number;
}

export const VIA_WORDS = {
  ROOT: 'root',
  POPULATE: 'populated',
  DATALOADER: 'batched',
  RESOLVER: 'resolver',
  DEFERRED: 'deferred',
};

/** How a step is reached. The first step of a deferred part is a root to the server. */
export function edgeOf({ via, deferred }: Step): keyof typeof VIA_WORDS {
  return deferred && via === 'ROOT' ? 'DEFERRED' : via;
}

export function workOf(tests: Test[]): number {
  return tests.reduce((total, { work }) => total + work, 0);
}

export function fieldOf({ path }: Step): string {
  return path.slice(path.lastIndexOf('.') + 1);
}

/** The step whose statement fetches this one's rows. */
export function carrierOf(plan: LoadPlan, step: Step): Step {
  const parent = plan.steps[step.parent ?? -1];
  return step.via === 'POPULATE' && parent ? carrierOf(plan, parent) : step;
}

/** "SQL 2" for the second step that ran a statement. A loader with no parents runs none. */
export function statementName(plan: LoadPlan, carrier: Step): string | undefined {
  const index = plan.steps.filter(({ sql }) => sql !== null).indexOf(carrier);
  return index < 0 ? undefined : `SQL ${index + 1}`;
}
