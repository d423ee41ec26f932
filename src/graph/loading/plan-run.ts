import DataLoader from 'dataloader';
import { GraphQLError, type FieldNode } from 'graphql';
import type { Reader } from '../../db/reader.js';
import type { Plan, Step } from '../planner/plan.js';
import type { EntityClass, Row } from '../schema/needs.js';
import { bindSteps, type BoundValues } from './bind.js';
import type { Explanation } from './explain.js';
import { KEY } from './fold.js';
import { readResult } from './read-result.js';
import { IMPORT_SLOT } from './slots.js';
import type { StatementSource } from './statements.js';

export interface RunOptions {
  plan: Plan;
  canTear: boolean;
  variables: Record<string, unknown>;
  statementOf: StatementSource;
  read: Reader;
  explanation: Explanation | undefined;
}

/** One request's run of a plan. Its loaders, and what they remember, end with it. */
export class PlanRun {
  private readonly values: BoundValues = new Map();
  private readonly loaders = new Map<Step, DataLoader<unknown, unknown>>();
  private readonly importsSeen = new Set<unknown>();
  private hasLostRecord = false;

  constructor(private readonly options: RunOptions) {}

  /** Whether its statements met an import half way, or found that a related record had gone. */
  get isTorn(): boolean {
    return this.options.canTear && (this.importsSeen.size > 1 || this.hasLostRecord);
  }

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
        const results = holders.map((holder) => readResult(step, holder));
        this.hasLostRecord ||= results.includes(null);
        return results;
      });
      this.loaders.set(step, loader);
    }
    return loader;
  }

  private async fetch(step: Step, key: unknown): Promise<Row[]> {
    const { statementOf, canTear, read, explanation } = this.options;
    const { statement, parameters } = statementOf(step, canTear);
    const values = parameters.map((parameter) =>
      parameter.name === KEY ? key : this.values.get(parameter.step)?.[parameter.name],
    );
    const start = performance.now();
    const result = (await read(statement, values)) as Row | Row[];
    const holders = Array.isArray(result) ? result : [result];
    this.importsSeen.add(holders[0]?.[IMPORT_SLOT]);
    explanation?.addStatement(step, statement.text, performance.now() - start, holders);
    return holders;
  }
}
