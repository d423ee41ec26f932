import { useApolloClient } from '@apollo/client/react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { counted, whole } from '../../common/format.js';
import type { CandidateFragment } from '../api.generated.js';
import { DoubtCard } from './doubt-card.js';
import { download } from './download.js';
import { choose, endRun, goOn, outcomeAt, stopRun, type Outcome, type Run } from './match-run.js';
import { ResultRows } from './result-rows.js';

export function RunView({ run }: { run: Run }): ReactNode {
  const outcomes = run.answers.map((_, row) => outcomeAt(run, row));
  const card = useRef<HTMLElement>(null);
  // Once shown, a row is pinned, so that an answer that arrives never changes it under a key.
  const [place, setPlace] = useState({ row: 0, isPinned: false });
  const next = [outcomes.indexOf('doubtful', place.row), outcomes.indexOf('doubtful')];
  const row = place.isPinned ? place.row : next.find((each) => each >= 0);
  if (row !== undefined && !place.isPinned) setPlace({ row, isPinned: true });
  const hasCard = row !== undefined || run.choices.size > 0;

  // Only from nowhere: a person who has reached for another control keeps it.
  useEffect(() => {
    if (document.activeElement === document.body) card.current?.focus();
  }, [hasCard]);

  /** Shows this row, or else the first in doubt from it on. */
  function turnTo(to: number, isPinned: boolean): void {
    flushSync(() => setPlace({ row: to, isPinned }));
    card.current?.focus();
  }

  function settle(settled: number, charity: CandidateFragment | null): void {
    choose(settled, charity);
    turnTo(settled + 1, false);
  }

  /** Settled rows are among the steps, so that a slip can be put right. */
  function step(by: -1 | 1): void {
    const steps = [...outcomes.keys()].filter(
      (at) => outcomes[at] === 'doubtful' || run.choices.has(at),
    );
    const from = row ?? place.row;
    const to = by < 0 ? steps.findLast((at) => at < from) : steps.find((at) => at > from);
    if (to !== undefined) turnTo(to, true);
    else if (by > 0) turnTo(from + 1, false);
  }

  return (
    <>
      <Progress run={run} outcomes={outcomes} />
      {hasCard && <DoubtCard ref={card} run={run} row={row} onChoose={settle} onStep={step} />}
      <ResultRows run={run} outcomes={outcomes} onOpen={(at) => turnTo(at, true)} />
    </>
  );
}

function Progress({ run, outcomes }: { run: Run; outcomes: Outcome[] }): ReactNode {
  const client = useApolloClient();
  const { state, failure, answers, list, isSaved } = run;
  const count = (outcome: Outcome): string =>
    whole(outcomes.filter((each) => each === outcome).length);
  const part = `${whole(answers.length)} of ${counted(list.entries.length, 'name')}`;
  const headline = {
    running: `Matching: ${part}`,
    waiting: `Waiting at ${part}`,
    stopped: `Stopped at ${part}`,
    done: `Finished ${counted(list.entries.length, 'name')}`,
  }[state];

  return (
    <section className="panel stack match-progress" aria-label="Progress">
      <div role="status" aria-live={state === 'running' ? 'off' : 'polite'}>
        <h2>{headline}</h2>
        <p>
          {count('matched')} matched, {count('doubtful')} in doubt, {count('none')} not found
        </p>
        {state === 'waiting' && <p>The server asks for a pause. Matching will go on by itself.</p>}
      </div>
      {state !== 'done' && (
        <progress aria-label="Rows looked up" value={answers.length} max={list.entries.length} />
      )}
      {failure && (
        <p className="notice" role="alert">
          {failure}
        </p>
      )}
      <div className="match-buttons">
        {state !== 'done' && (
          <button
            type="button"
            className="button"
            onClick={() => (state === 'stopped' ? void goOn(client) : stopRun())}
          >
            {state === 'stopped' ? 'Go on' : 'Stop'}
          </button>
        )}
        <button type="button" className="button primary" onClick={() => download(run)}>
          Download CSV
        </button>
        <button
          type="button"
          className="button"
          onClick={() => {
            if (isSaved || confirm('Discard these matches? They are not downloaded.')) endRun();
          }}
        >
          Start again
        </button>
      </div>
    </section>
  );
}
