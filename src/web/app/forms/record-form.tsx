import { useEffect, useRef, type ReactNode } from 'react';
import { Link } from 'react-router';
import { Heading } from '../screen/heading.js';
import { ConflictNotice, type Conflict } from './conflict-notice.js';
import type { Draft, Filling, Submission } from './use-draft.js';
import type { Saving } from './use-saving.js';

interface Props<Values> {
  noun: string;
  /** The name of the record being edited; absent for a new one. */
  name: string | undefined;
  /** Where Cancel leads, which for a saved record is its page. */
  backPath: string;
  draft: Draft<Values>;
  saving: Saving;
  /** Gives the path to go to. */
  save: (submission: Submission<Values>) => Promise<string>;
  /** For a saved record with a version: reads it again. Null if it has gone. */
  reload?: () => Promise<Filling<Values> | null>;
  remove?: () => Promise<string>;
  children: ReactNode;
}

export function RecordForm<Values>(props: Props<Values>): ReactNode {
  const { noun, name, backPath, draft, saving, save, reload, remove, children } = props;
  const { isBusy, failure } = saving;
  const form = useRef<HTMLFormElement>(null);
  const conflict = conflictIn(saving, name === undefined);

  useEffect(() => {
    if (failure) form.current?.querySelector<HTMLElement>('[aria-invalid=true], .outcome')?.focus();
  }, [failure]);

  function finish(write: () => Promise<string>): void {
    saving.run(async () => {
      const path = await write();
      draft.forget();
      return path;
    });
  }

  async function saveAnyway(): Promise<string> {
    const current = await reload?.();
    if (current === null) throw new Error(`This ${noun} has been deleted.`);
    return save(draft.renew(current, conflict !== 'theirs'));
  }

  return (
    <div className="form-page">
      <Heading title={name ?? `New ${noun}`} kind={name && `Edit ${noun}`} />
      <form
        ref={form}
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          finish(() => save(draft.submission()));
        }}
      >
        {draft.restored && (
          <div className="notice warning row" role="status">
            <span>
              This is what you typed earlier.
              {draft.restored.lostFile && ' Choose your file again: it could not be kept.'}
            </span>
            <button type="button" className="button small" onClick={draft.discard}>
              Discard it
            </button>
          </div>
        )}

        {children}

        {conflict ? (
          <ConflictNotice
            conflict={conflict}
            noun={noun}
            path={conflict === 'theirs' ? backPath : saving.savedPath}
            onSave={() => finish(saveAnyway)}
          />
        ) : (
          failure && (
            <p className="outcome notice" role="alert" tabIndex={-1}>
              {failure}
            </p>
          )
        )}

        <div className="actions">
          <button className="button primary" aria-disabled={isBusy}>
            {isBusy ? 'Saving…' : `Save ${noun}`}
          </button>
          <Link
            className="button"
            to={backPath}
            onClick={(event) => {
              if (!draft.isChanged || confirm('Discard what you typed?')) draft.forget();
              else event.preventDefault();
            }}
          >
            Cancel
          </Link>
          {remove && (
            <button
              type="button"
              className="button danger"
              onClick={() => {
                if (confirm(`Delete ${name}? This cannot be undone.`)) finish(remove);
              }}
            >
              Delete
            </button>
          )}
        </div>
      </form>
    </div>
  );
}

function conflictIn({ problems }: Saving, isNew: boolean): Conflict | undefined {
  if (problems.some(({ field }) => field[0] === 'requestKey'))
    return isNew ? 'own record' : 'own change';
  return problems.some(({ code }) => code === 'STALE_VERSION') ? 'theirs' : undefined;
}
