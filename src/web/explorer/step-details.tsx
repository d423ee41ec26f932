import type { ReactNode } from 'react';
import { counted, whole } from '../common/format.js';
import {
  carrierOf,
  edgeOf,
  statementName,
  workOf,
  type LoadPlan,
  type LoadVia,
  type Step,
  type Test,
} from './load-plan.js';
import { SqlText } from './sql-text.js';

const HOW = {
  ROOT: 'Starts a statement',
  POPULATE: 'Populated with its parent',
  DATALOADER: 'Batched by a DataLoader',
  RESOLVER: 'Run by the field’s own resolver',
  DEFERRED: 'Starts a statement once the part before has been sent',
};

interface Props {
  plan: LoadPlan;
  step: Step;
  /** Whether the operation has this very field in a deferred fragment. */
  asksToDefer: boolean;
  /** These are absent where the operation must not run again. */
  onSteer: ((via: LoadVia) => void) | undefined;
  onDefer: (() => void) | undefined;
}

export function StepDetails({ plan, step, asksToDefer, onSteer, onDefer }: Props): ReactNode {
  const carrier = carrierOf(plan, step);
  const isPopulated = step.via === 'POPULATE';
  const isPlannedEdge = isPopulated || step.via === 'DATALOADER';
  return (
    <section className="details" aria-label="Chosen step">
      <header>
        <div>
          <h3>{step.path}</h3>
          <p className="quiet">
            {HOW[edgeOf(step)]}
            {isPlannedEdge && `: ${step.reason}`}.
            {asksToDefer && !step.deferred && ' It was not sent later, in spite of @defer.'}
          </p>
        </div>
        {isPlannedEdge && onSteer && (
          <span className="steering">
            <button
              className="button small"
              onClick={() => onSteer(isPopulated ? 'DATALOADER' : 'POPULATE')}
            >
              {isPopulated ? 'Batch this edge' : 'Populate this edge'}
            </button>
            {!asksToDefer && (
              <button className="button small" onClick={onDefer}>
                Defer this edge
              </button>
            )}
          </span>
        )}
      </header>

      {step.where && <Tests tests={step.where.tests} />}

      <h4>MikroORM hints</h4>
      <dl className="hints">
        <Hint name="entity" values={[step.entity]} />
        <Hint name="fields" values={step.fields} />
        <Hint name="populate" values={step.populate} />
      </dl>

      {step.aggregates && (
        <>
          <h4>Worked out over every match</h4>
          <dl className="hints">
            <Hint name="aggregates" values={step.aggregates} />
          </dl>
        </>
      )}

      {carrier.sql === null ? (
        <p className="quiet">No statement ran, because there was nothing to fetch it for.</p>
      ) : (
        <>
          <h4>
            {statementName(plan, carrier)}
            {carrier !== step && `, shared with ${carrier.path}`}
          </h4>
          <SqlText sql={carrier.sql} />
        </>
      )}
    </section>
  );
}

function Hint({ name, values }: { name: string; values: string[] }): ReactNode {
  return (
    <>
      <dt>{name}</dt>
      <dd>
        {values.length === 0 && <span className="quiet">none</span>}
        {values.map((value) => (
          <code key={value}>{value}</code>
        ))}
      </dd>
    </>
  );
}

function Tests({ tests }: { tests: Test[] }): ReactNode {
  return (
    <table className="figures">
      <caption>Its where costs {counted(workOf(tests), 'unit')} of work</caption>
      <thead>
        <tr>
          <th scope="col">Test</th>
          <th scope="col">Index</th>
          <th scope="col">Price</th>
        </tr>
      </thead>
      <tbody>
        {tests.map(({ path, hasIndex, work }, index) => (
          <tr key={index}>
            <th scope="row">
              <code>{path}</code>
            </th>
            <td>{hasIndex ? 'yes' : 'no'}</td>
            <td>{whole(work)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
