import type { TypedDocumentNode } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import { useRef, useState, type ReactNode } from 'react';
import { useSettled } from '../lists/use-settled.js';
import { messageOf } from '../screen/message-of.js';
import { TextField } from './fields.js';

export interface Named {
  id: string;
  name: string;
}

interface Props<Match> {
  label: string;
  hint?: string;
  error?: string;
  document: TypedDocumentNode<{ matches: { nodes: Match[] } }, { search: string }>;
  /** Tells apart records that share a name. */
  describe?: (match: Match) => string;
  nameOf?: (match: Match) => string;
  whenNone?: string;
  takenIds: string[];
  onPick: (match: Match) => void;
  onCreate?: (name: string) => void;
}

/** Finds one record among any number, by its name. */
export function RecordPicker<Match extends Named>(props: Props<Match>): ReactNode {
  const { label, hint, error, document, describe, takenIds, onPick, onCreate } = props;
  const { nameOf = ({ name }) => name, whenNone = 'Nothing more matches.' } = props;
  const [typed, setTyped] = useState('');
  const search = useSettled(typed.trim());
  const box = useRef<HTMLDivElement>(null);
  const result = useQuery(document, {
    variables: { search },
    skip: !search,
    fetchPolicy: 'no-cache',
  });
  const found = (result.data ?? result.previousData)?.matches.nodes;
  const matches = found?.filter(({ id }) => !takenIds.includes(id));

  function finish(): void {
    setTyped('');
    box.current?.querySelector('input')?.focus();
  }

  return (
    <div className="picker" ref={box}>
      <TextField
        type="search"
        autoComplete="off"
        label={label}
        hint={typed ? undefined : hint}
        error={result.error ? messageOf(result.error) : error}
        value={typed}
        onChange={setTyped}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
          // Enter would otherwise save the form.
          event.preventDefault();
          box.current?.querySelector('button')?.focus();
        }}
      />
      <div aria-live="polite">
        {typed && search && matches && (
          <ul className="matches">
            {matches.map((match) => (
              <li key={match.id}>
                <button
                  type="button"
                  onClick={() => {
                    onPick(match);
                    finish();
                  }}
                >
                  {nameOf(match)} <span className="quiet">{describe?.(match)}</span>
                </button>
              </li>
            ))}
            {matches.length === 0 && <li className="quiet">{whenNone}</li>}
            {onCreate && (
              <li>
                <button
                  type="button"
                  onClick={() => {
                    onCreate(typed.trim());
                    finish();
                  }}
                >
                  Add “{typed.trim()}” as new
                </button>
              </li>
            )}
          </ul>
        )}
      </div>
    </div>
  );
}

export function Picked({
  records,
  onRemove,
}: {
  records: Named[];
  onRemove: (record: Named) => void;
}): ReactNode {
  if (records.length === 0) return null;
  return (
    <ul className="picked">
      {records.map((record) => (
        <li key={record.id}>
          {record.name}
          <button
            type="button"
            aria-label={`Remove ${record.name}`}
            onClick={() => onRemove(record)}
          >
            ×
          </button>
        </li>
      ))}
    </ul>
  );
}
