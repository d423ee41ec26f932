import DataLoader from 'dataloader';
import { GraphQLError, type FieldNode } from 'graphql';
import type { Reader } from '../../db/reader.js';
import type { Plan, Step } from '../planner/plan.js';
import type { EntityClass, Row } from '../schema/needs.js';
import { bindSteps, type BoundValues } from './bind.js';
import type { Explanation } from './explain.js';
import { KEY } from './fold.js';
import { readResult } from './read-result.js';
import type { StatementSource } from './statements.js';

export interface RunOptions {
  plan: Plan;
  variables: Record<string, unknown>;
  statementOf: StatementSource;
  read: Reader;
  explanation: Explanation | undefined;
}

/** One request's run of a plan. Its loaders, and what they remember, end with it. */
export class PlanRun {
  private readonly values: BoundValues = new Map();
  private readonly loaders = new Map<Step, DataLoader<unknown, unknown>>();

  constructor(private readonly options: RunOptions) {}

  /** Loads a field where loading starts. `target` names the record, where arguments do not. */
  async entry(node: FieldNode, target?: { entity: EntityClass; key: unknown }): Promise<unknown> {
    const { plan, variables, explanation } = this.options;
    const steps = plan.entries.get(node);
    if (steps instanceof GraphQLError) throw steps;
    const step = steps?.find(({ entity }) => entity === (target?.entity ?? entity));
    if (!step) throw new Error(`Expected the plan to start at "${node.name.value}".`);

    bindSteps(step, variables, this.values);
    explanation?.addEntry(step);
    const [holder = {}] = await this.fetch(step, target?.key);
    return readResult(step, holder);
  }

  /** A relation of a loaded row: at once if it was populated, and otherwise in a batch. */
  relation(node: FieldNode, parent: Row): unknown {
    const step = this.options.plan.relations.get(node);
    if (!step) throw new Error(`Expected the plan to hold the relation "${node.name.value}".`);
    if (step.via === 'POPULATE') return readResult(step, parent);
    const key = step.kind === 'toOne' ? parent[step.property] : parent.id;
    return key === null ? null : this.loaderOf(step).load(key);
  }

  private loaderOf(step: Step): DataLoader<unknown, unknown> {
    let loader = this.loaders.get(step);
    if (!loader) {
      loader = new DataLoader(async (keys) => {
        const holders = await this.fetch(step, keys);
        return holders.map((holder) => readResult(step, holder));
      });
      this.loaders.set(step, loader);
    }
    return loader;
  }

  private async fetch(step: Step, key: unknown): Promise<Row[]> {
    const { statementOf, read, explanation } = this.options;
    const { statement, parameters } = statementOf(step);
    const values = parameters.map((parameter) =>
      parameter.name === KEY ? key : this.values.get(parameter.step)?.[parameter.name],
    );
    const start = performance.now();
    const result = (await read(statement, values)) as Row | Row[];
    const holders = Array.isArray(result) ? result : [result];
    explanation?.addStatement(step, statement.text, performance.now() - start, holders);
    return holders;
  }
}
