import type { KeyboardEvent, ReactNode, Ref } from 'react';
import { readableName } from '../../../readable-name.js';
import type { CandidateFragment } from '../api.generated.js';
import { charityPath } from '../paths.js';
import { CandidateFacts } from './candidate.js';
import { charityAt, type Run } from './match-run.js';

interface Props {
  run: Run;
  /** Undefined when no row is left in doubt. */
  row: number | undefined;
  onChoose: (row: number, charity: CandidateFragment | null) => void;
  onStep: (by: -1 | 1) => void;
  ref: Ref<HTMLElement>;
}

const MOST_CELLS_SHOWN = 6;

/** One row at a time, with a key for each of its candidates. */
export function DoubtCard({ run, row, onChoose, onStep, ref }: Props): ReactNode {
  const candidates = row === undefined ? [] : (run.answers[row]?.candidates ?? []);
  const options = [null, ...candidates.map(({ charity }) => charity)];

  function onKeyDown(event: KeyboardEvent): void {
    const { key, altKey, ctrlKey, metaKey, repeat } = event;
    if (altKey || ctrlKey || metaKey) return;
    const option = /^\d$/.test(key) ? options[Number(key)] : undefined;
    if (key === 'ArrowLeft' || key === 'ArrowRight') onStep(key === 'ArrowLeft' ? -1 : 1);
    // A key that is held down must not settle rows that nobody has seen.
    else if (row !== undefined && option !== undefined && !repeat) onChoose(row, option);
    else return;
    event.preventDefault();
  }

  const option = (at: number, charity: CandidateFragment | null, body: ReactNode): ReactNode =>
    row !== undefined && (
      <button
        type="button"
        aria-keyshortcuts={String(at)}
        aria-pressed={charityAt(run, row) === charity && (charity !== null || run.choices.has(row))}
        onClick={() => onChoose(row, charity)}
      >
        <kbd>{at}</kbd>
        <span>{body}</span>
      </button>
    );

  return (
    <section
      className="panel stack doubt"
      aria-label="Settle a row"
      tabIndex={0}
      ref={ref}
      onKeyDown={onKeyDown}
    >
      <div className="stack" aria-live="polite" aria-atomic>
        {row === undefined ? (
          <h2>No row is left in doubt</h2>
        ) : (
          <>
            <RowInQuestion run={run} row={row} />
            <ol>
              {candidates.map(({ charity }, at) => (
                <li key={charity.id}>
                  {option(
                    at + 1,
                    charity,
                    <>
                      {readableName(charity.name)} <CandidateFacts charity={charity} />
                    </>,
                  )}
                  <a
                    href={charityPath(charity)}
                    target="_blank"
                    aria-label={`View candidate ${at + 1}`}
                  >
                    View
                  </a>
                </li>
              ))}
              <li>{option(0, null, 'None of these')}</li>
            </ol>
          </>
        )}
      </div>
      <div className="row">
        <button type="button" className="button small" onClick={() => onStep(-1)}>
          ← Back
        </button>
        {row !== undefined && (
          <>
            <span className="quiet keys">Press a number to choose, or an arrow to move.</span>
            <button type="button" className="button small" onClick={() => onStep(1)}>
              Skip →
            </button>
          </>
        )}
      </div>
    </section>
  );
}

function RowInQuestion({ run: { list }, row }: { run: Run; row: number }): ReactNode {
  const { line, cells = [], clue } = list.entries[row] ?? {};
  const name = clue?.name;
  const others = cells.filter((cell) => cell.trim() !== '' && cell.trim() !== name);
  return (
    <div>
      <h2>Which is “{name}”?</h2>
      <p className="quiet cells">
        {[`Row ${line}`, ...others.slice(0, MOST_CELLS_SHOWN)].join(' · ')}
      </p>
    </div>
  );
}
