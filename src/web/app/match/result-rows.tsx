import { useState, type ReactNode } from 'react';
import { whole } from '../../common/format.js';
import { SelectField } from '../forms/fields.js';
import { CandidateFacts, CandidateLink } from './candidate.js';
import { charityAt, type Outcome, type Run } from './match-run.js';

interface Props {
  run: Run;
  outcomes: Outcome[];
  onOpen: (row: number) => void;
}

const PAGE_ROWS = 50;
const OUTCOMES = { matched: 'Matched', doubtful: 'In doubt', none: 'Not found' };

/** A page at a time, so that a long list stays quick. */
export function ResultRows({ run, outcomes, onOpen }: Props): ReactNode {
  const [only, setOnly] = useState<Outcome | ''>('');
  const [wanted, setPage] = useState(0);
  const rows = [...outcomes.keys()].filter((row) => only === '' || outcomes[row] === only);
  const last = Math.max(0, Math.ceil(rows.length / PAGE_ROWS) - 1);
  const page = Math.min(wanted, last);
  const turn = (label: string, to: number): ReactNode => (
    <button
      type="button"
      className="button small"
      aria-disabled={to < 0 || to > last}
      onClick={() => setPage(Math.max(0, Math.min(to, last)))}
    >
      {label}
    </button>
  );

  return (
    <section className="stack result-rows" aria-label="Rows">
      <div className="row">
        <SelectField
          label="Show"
          options={{ '': 'All rows', ...OUTCOMES }}
          value={only}
          onChange={(outcome) => {
            setOnly(outcome);
            setPage(0);
          }}
        />
        {last > 0 && (
          <div className="row">
            {turn('Previous', page - 1)}
            <span aria-live="polite">
              Page {whole(page + 1)} of {whole(last + 1)}
            </span>
            {turn('Next', page + 1)}
          </div>
        )}
      </div>
      {rows.length === 0 ? (
        <p className="empty quiet">There are no such rows.</p>
      ) : (
        <ol className="panel">
          {rows.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map((row) => {
            const [charity, outcome] = [charityAt(run, row), outcomes[row] ?? 'none'];
            const { line, clue } = run.list.entries[row] ?? {};
            return (
              <li key={row}>
                <span className="quiet">{line}</span>
                <span>{clue?.name}</span>
                {charity ? (
                  <span className="found">
                    <CandidateLink charity={charity} /> <CandidateFacts charity={charity} />
                  </span>
                ) : (
                  <span className={`found ${outcome}`}>{OUTCOMES[outcome]}</span>
                )}
                {run.answers[row]?.candidates[0] && (
                  <button type="button" className="button small" onClick={() => onOpen(row)}>
                    {outcome === 'doubtful' ? 'Settle' : 'Change'}
                    <span className="visually-hidden"> row {line}</span>
                  </button>
                )}
              </li>
            );
          })}
        </ol>
      )}
    </section>
  );
}
