import { useState, useTransition, type ReactNode } from 'react';
import { counted, milliseconds } from '../common/format.js';
import { Arrivals } from './arrivals.js';
import { compareWays, type Comparison, type Way } from './compare-ways.js';
import { ComparisonTable } from './comparison-table.js';
import { asksToDefer, deferringOne, loadingOne } from './directives.js';
import type { LoadPlan, Step } from './load-plan.js';
import { PlanDrawing } from './plan-drawing.js';
import { isQuery, isSubscription, type Run } from './run-operation.js';
import { StepDetails } from './step-details.js';

interface Props {
  run: Run | undefined;
  /** Puts this text in the editor and runs it. */
  onRewrite: ((query: string) => void) | undefined;
}

export function PlanPanel({ run, onRewrite }: Props): ReactNode {
  return (
    <section className="plan" aria-labelledby="plan-title">
      {run?.plan?.steps.length ? (
        <RunPlan run={run} ownPlan={run.plan} onRewrite={onRewrite} />
      ) : (
        <>
          <h2 id="plan-title">Load plan</h2>
          <p className="no-plan quiet">{whyNoPlan(run)}</p>
        </>
      )}
    </section>
  );
}

function whyNoPlan(run: Run | undefined): string {
  if (!run) return 'Run an operation (Ctrl+Enter) to see what it loads, and how.';
  const error = run.result.errors?.[0];
  if (error) return `Nothing was loaded. ${error.message}`;
  return isSubscription(run.operation)
    ? 'Each new answer replaces the last, until you stop it. To see its plan, run the same selection as a query.'
    : 'This operation loaded no records.';
}

/** What was found out about one run, which the next run makes stale. */
interface Findings {
  run: Run;
  comparison?: Comparison;
  shown?: Way;
  failure?: string;
}

function RunPlan({ run, ownPlan, onRewrite }: Props & { run: Run; ownPlan: LoadPlan }): ReactNode {
  const [findings, setFindings] = useState<Findings>();
  const [isComparing, startComparing] = useTransition();
  // By path, so that the choice outlives a rerun.
  const [chosen, setChosen] = useState<Step>();

  const { comparison, shown, failure } = findings?.run === run ? findings : ({} as Findings);
  const plan = shown?.plan ?? ownPlan;
  const alike = plan.steps.filter(
    ({ path, type }) => path === chosen?.path && type === chosen.type,
  );
  const step =
    alike.find(({ deferred }) => deferred?.part === chosen?.deferred?.part) ??
    alike[0] ??
    plan.steps[0];
  const selected = step ? plan.steps.indexOf(step) : 0;
  const canRerun = isQuery(run.operation);
  const rewrite = canRerun && !shown ? onRewrite : undefined;

  function choose(index: number): void {
    setChosen(plan.steps[index]);
    document
      .querySelector('.details :is(.figures, .hints)')
      ?.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  }

  function compare(): void {
    if (isComparing) return;
    startComparing(async () => {
      try {
        setFindings({ run, comparison: await compareWays(run.operation) });
      } catch (error) {
        setFindings({ run, failure: error instanceof Error ? error.message : String(error) });
      }
    });
  }

  return (
    <>
      <header>
        <div>
          <h2 id="plan-title">Load plan{shown && `: ${shown.name}`}</h2>
          <p className="quiet" role="status">
            {counted(plan.statements, 'statement')} · {counted(plan.rows, 'row')} ·{' '}
            {milliseconds(plan.ms)} in the database
            {!canRerun && ', to read the payload'}
          </p>
        </div>
        {canRerun && (
          <button className="button primary small" aria-disabled={isComparing} onClick={compare}>
            {isComparing ? 'Comparing…' : 'Compare three ways'}
          </button>
        )}
      </header>

      {failure && (
        <p className="notice" role="alert">
          The comparison stopped. {failure}
        </p>
      )}
      {comparison && (
        <ComparisonTable
          comparison={comparison}
          shown={shown}
          onShow={(way) => setFindings({ run, comparison, shown: way })}
        />
      )}

      {run.arrivals && !shown && <Arrivals arrivals={run.arrivals} />}
      <PlanDrawing plan={plan} selected={selected} onSelect={choose} />
      <ul className="legend quiet">
        <li className="POPULATE">populated: in its parent’s statement</li>
        <li className="DATALOADER">batched: one more for all parents</li>
        {plan.steps.some(({ via }) => via === 'RESOLVER') && (
          <li className="RESOLVER">resolver: run by the field’s own code</li>
        )}
        {plan.steps.some(({ deferred }) => deferred) && (
          <li className="DEFERRED">deferred: run and sent later</li>
        )}
        {plan.steps.some(({ where }) => where) && (
          <li className="TESTED">tested or crossed by a where: not loaded</li>
        )}
      </ul>

      {step && (
        <StepDetails
          plan={plan}
          step={step}
          asksToDefer={!shown && asksToDefer(run.operation, step.path)}
          onSteer={rewrite && ((via) => rewrite(loadingOne(run.operation, step.path, via)))}
          onDefer={rewrite && (() => rewrite(deferringOne(run.operation, step.path)))}
        />
      )}
    </>
  );
}
