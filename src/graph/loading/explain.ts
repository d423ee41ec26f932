import type { Cost } from '../planner/cost.js';
import { hintsOf } from '../planner/hints.js';
import { allSteps, type Step } from '../planner/plan.js';
import type { Row } from '../schema/needs.js';
import { explainWhere, type ExplainedWhere } from '../where/explain-where.js';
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
  via: Step['via'] | 'RESOLVER';
  /** Set on the steps of a deferred part. Parts are numbered from 1, in the document's order. */
  deferred?: { part: number; label: string | null };
  reason: string;
  fields: string[];
  populate: string[];
  /** What it works out over all of its matches, if anything. */
  aggregates?: string[];
  where?: ExplainedWhere;
  sql: string | null;
  rows: number;
  ms: number | null;
}

/** A field whose own resolver runs statements. `step` is for the records that it gives, if any. */
export interface Resolving {
  path: string;
  typeName: string;
  step: Step | undefined;
}

/** Records what a request really ran. */
export class Explanation {
  private readonly steps = new Map<Step | string, ExplainedStep>();
  private statements = 0;

  constructor(private readonly priced: Cost['priced']) {}

  /** Adds a step and those below it. */
  addSteps(top: Step): void {
    const parents = new Map<Step, number>();
    for (const step of allSteps(top)) {
      if (this.steps.has(step)) continue;
      for (const child of step.children) parents.set(child, this.steps.size);
      const explained = describe(step, parents.get(step) ?? this.indexAbove(step.path));
      if (step.kind === 'list' && step.question) {
        explained.where = explainWhere(step.question.test, this.priced.get(step) ?? []);
      }
      this.steps.set(step, explained);
    }
  }

  addStatement(step: Step, sql: string, ms: number, holders: readonly Row[]): void {
    this.statements++;
    const explained = this.steps.get(step);
    if (explained) Object.assign(explained, { sql, ms: rounded((explained.ms ?? 0) + ms) });
    this.countRows(step, holders);
  }

  addResolverStatement({ path, typeName, step }: Resolving, sql: string, ms = 0, rows = 0): void {
    this.statements++;
    const explained = this.steps.get(path) ?? {
      ...(step ? describe(step, null) : { path, entity: typeName, fields: [], populate: [] }),
      parent: this.indexAbove(path),
      type: typeName,
      via: 'RESOLVER',
      reason: 'its resolver ran this',
      sql: null,
      rows: 0,
      ms: null,
    };
    const texts = new Set([...(explained.sql?.split(';\n') ?? []), sql]);
    explained.sql = [...texts].join(';\n');
    explained.ms = (explained.ms ?? 0) + ms;
    explained.rows += rows;
    this.steps.set(path, explained);
  }

  /** Adds what a deferred part has run. Its own root hangs from the step that gave its records. */
  addPart(part: Explanation, deferred: ExplainedStep['deferred']): void {
    const earlier = [...this.steps.values()];
    for (const step of part.steps.values()) {
      const isTop = step.parent === null;
      const same = earlier.findIndex(({ path, type }) => path === step.path && type === step.type);
      const parent = step.parent === null ? (same < 0 ? null : same) : step.parent + earlier.length;
      const reason = isTop ? '@defer' : step.reason;
      this.steps.set(`${this.steps.size}`, { ...step, parent, reason, deferred });
    }
    this.statements += part.statements;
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

  /** The nearest step on the way to a path, or the resolver's at that path. */
  private indexAbove(path: string): number | null {
    const steps = [...this.steps.values()];
    const above = steps.filter(
      (step) => path.startsWith(`${step.path}.`) || (step.path === path && step.via === 'RESOLVER'),
    );
    const nearest = above.sort((a, b) => a.path.length - b.path.length).at(-1);
    return nearest ? steps.indexOf(nearest) : null;
  }

  private countRows(step: Step, holders: readonly Row[]): void {
    const rows = holders.flatMap((holder) => rowsOf(step, holder));
    const explained = this.steps.get(step);
    if (explained) explained.rows += rows.length;
    for (const child of step.children) if (child.via === 'POPULATE') this.countRows(child, rows);
  }
}

function describe(step: Step, parent: number | null): ExplainedStep {
  const { entity, fields, populate } = hintsOf(step);
  const aggregates = step.kind === 'list' ? step.aggregates.map(({ name }) => name) : [];
  return {
    path: step.path,
    parent,
    type: step.typeName,
    entity: entity.name,
    via: step.via,
    reason: step.reason,
    fields,
    populate,
    ...(aggregates.length > 0 && { aggregates }),
    sql: null,
    rows: 0,
    ms: null,
  };
}

function rounded(ms: number): number {
  return Math.round(ms * 100) / 100;
}
