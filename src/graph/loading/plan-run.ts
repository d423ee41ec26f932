import DataLoader from 'dataloader';
import { GraphQLError, type FieldNode } from 'graphql';
import type { Allowance } from '../execution/allowance.js';
import type { Reader } from '../execution/graph-context.js';
import type { PreparedOperation } from '../execution/prepare-operation.js';
import type { Step } from '../planner/plan.js';
import type { Visibility } from '../sql/default-filters.js';
import { BATCH_KEYS, EPOCH_SLOT } from '../sql/slots.js';
import type { StatementSource } from '../sql/statements.js';
import { atPath } from '../tracing/spans.js';
import { bindSteps, type BoundValues } from './bind.js';
import type { Explanation } from './explain.js';
import { StatementResult, type Held } from './statement-result.js';

export interface RunOptions {
  prepared: PreparedOperation;
  variables: Record<string, unknown>;
  statementOf: StatementSource;
  read: Reader;
  /** Set if some entity has a default filter. */
  visibility: Visibility | undefined;
  allowance: Allowance;
  explanation: Explanation | undefined;
}

/** One request's run of a plan. It fetches nothing twice, and what it remembers ends with it. */
export class PlanRun {
  readonly values: BoundValues = new Map();
  private readonly started = new Set<Step>();
  private readonly roots = new Map<Step, Promise<Held>>();
  private readonly loaders = new Map<Step, DataLoader<unknown, Held>>();
  private firstEpoch: string | undefined;
  /** Set if its statements met a bulk write half way, or found that a related record had gone. */
  isTorn = false;

  constructor(readonly options: RunOptions) {}

  /** The steps of a field where loading starts. Throws if its arguments are bad, at any depth. */
  start(node: FieldNode): readonly Step[] {
    const steps = this.options.prepared.plan.entries.get(node) ?? [];
    if (steps instanceof GraphQLError) throw steps;
    for (const step of steps) {
      if (!this.started.has(step)) bindSteps(step, this.options.variables, this.values);
      this.started.add(step);
    }
    return steps;
  }

  /** Fetches a step whose arguments say what to load. */
  root(step: Step): Promise<Held> {
    let held = this.roots.get(step);
    if (!held) {
      held = this.fetch(step, undefined).then((result) => ({ result, position: 0 }));
      this.roots.set(step, held);
    }
    return held;
  }

  /** Fetches a step for a key, in one statement with the other keys asked for in this turn. */
  batched(step: Step, key: unknown): Promise<Held> {
    let loader = this.loaders.get(step);
    if (!loader) {
      loader = new DataLoader(async (keys) => {
        const result = await this.fetch(step, keys);
        return keys.map((_key, position) => ({ result, position }));
      });
      this.loaders.set(step, loader);
    }
    return loader.load(key);
  }

  private async fetch(step: Step, keys: unknown): Promise<StatementResult> {
    const { prepared, statementOf, read, visibility, allowance, explanation } = this.options;
    const { statement: whole, layout, parameters } = statementOf(step, prepared.canTear);
    const statement = visibility ? await visibility.narrowStatement(whole) : whole;
    const values = parameters.map(({ step: owner, name }) =>
      name === BATCH_KEYS ? keys : this.values.get(owner)?.[name],
    );
    const send = async (): Promise<string> => {
      const text = (await atPath(step.path, () => read(statement, values))) as string | null;
      allowance.count('read', text?.length ?? Infinity);
      const wait = allowance.hold();
      if (wait) await wait;
      return text as string;
    };

    explanation?.addSteps(step);
    const start = explanation ? performance.now() : 0;
    const text = await (prepared.hasSeveralStatements ? allowance.inTurn(send) : send());
    const result = new StatementResult(text, layout);
    explanation?.addStatement(step, statement.text, performance.now() - start, result.holders);
    if (prepared.canTear) this.lookForTears(step, result);
    return result;
  }

  private lookForTears(step: Step, { index, layout }: StatementResult): void {
    const [first] = index.holders;
    const column = layout.findIndex(({ name }) => name === EPOCH_SLOT);
    const epoch = first === undefined || column < 0 ? undefined : index.json(first, column);
    this.isTorn ||= epoch !== (this.firstEpoch ??= epoch);
    this.isTorn ||= step.kind === 'toOne' && index.holders.some((at) => !index.hasRecords(at, 0));
  }
}
