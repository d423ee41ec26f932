import { hintsOf } from '../planner/hints.js';
import { allSteps, type Step } from '../planner/plan.js';
import type { Row } from '../schema/needs.js';
import { rowsOf } from './read-result.js';

/** What `X-Explain` returns, as `extensions.loadPlan`. */
export interface LoadPlan {
  statements: number;
  rows: number;
  ms: number;
  steps: ExplainedStep[];
}

export interface ExplainedStep {
  path: string;
  /** The index of the step that this one hangs from. */
  parent: number | null;
  /** The GraphQL type of its records. */
  type: string;
  /** The entity that its hints start from: for a many-to-many relation, the link. */
  entity: string;
  via: Step['via'];
  reason: string;
  fields: string[];
  populate: string[];
  sql: string | null;
  rows: number;
  ms: number | null;
}

/** Records what a request really ran. */
export class Explanation {
  private readonly steps = new Map<Step, ExplainedStep>();
  private statements = 0;

  addEntry(entry: Step): void {
    const parents = new Map<Step, number>();
    for (const step of allSteps(entry)) {
      if (this.steps.has(step)) continue;
      for (const child of step.children) parents.set(child, this.steps.size);
      const { entity, fields, populate } = hintsOf(step);
      this.steps.set(step, {
        path: step.path,
        parent: parents.get(step) ?? null,
        type: step.entity.name,
        entity: entity.name,
        via: step.via,
        reason: step.reason,
        fields,
        populate,
        sql: null,
        rows: 0,
        ms: null,
      });
    }
  }

  addStatement(step: Step, sql: string, ms: number, holders: readonly Row[]): void {
    this.statements++;
    const explained = this.steps.get(step);
    if (explained) Object.assign(explained, { sql, ms: rounded((explained.ms ?? 0) + ms) });
    this.countRows(step, holders);
  }

  toLoadPlan(): LoadPlan {
    const steps = [...this.steps.values()];
    return {
      statements: this.statements,
      rows: steps.reduce((total, { rows }) => total + rows, 0),
      ms: rounded(steps.reduce((total, { ms }) => total + (ms ?? 0), 0)),
      steps,
    };
  }

  private countRows(step: Step, holders: readonly Row[]): void {
    const rows = holders.flatMap((holder) => rowsOf(step, holder));
    const explained = this.steps.get(step);
    if (explained) explained.rows += rows.length;
    for (const child of step.children) if (child.via === 'POPULATE') this.countRows(child, rows);
  }
}

function rounded(ms: number): number {
  return Math.round(ms * 100) / 100;
}
