import { useEffect, useRef, type ReactNode } from 'react';
import { Link } from 'react-router';
import { Heading } from '../screen/heading.js';
import type { Saving } from './use-saving.js';

interface Props {
  noun: string;
  /** The name of the record being edited; absent for a new one. */
  name: string | undefined;
  /** Where Cancel leads, which for a saved record is its page. */
  backPath: string;
  saving: Saving;
  /** With `overwrite`, the write goes ahead whatever the record's version now is. */
  save: (options: { overwrite: boolean }) => Promise<string>;
  remove: (() => Promise<string>) | undefined;
  children: ReactNode;
}

export function RecordForm(props: Props): ReactNode {
  const { noun, name, backPath, saving, save, remove, children } = props;
  const { isBusy, failure, problems } = saving;
  const form = useRef<HTMLFormElement>(null);
  const isStale = problems.some(({ code }) => code === 'STALE_VERSION');

  useEffect(() => {
    if (failure) form.current?.querySelector<HTMLElement>('[aria-invalid=true], .outcome')?.focus();
  }, [failure]);

  return (
    <div className="form-page">
      <Heading title={name ?? `New ${noun}`} kind={name && `Edit ${noun}`} />
      <form
        ref={form}
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          saving.run(() => save({ overwrite: false }));
        }}
      >
        {children}

        {isStale ? (
          <div className="outcome notice warning stack" role="alert" tabIndex={-1}>
            <p>
              <strong>Someone else has changed this {noun}.</strong> What you typed is still here.
              Saving it replaces their version of each field or list that you changed.
            </p>
            <div className="row">
              <Link to={backPath} target="_blank">
                See their version in a new tab
              </Link>
              <button
                type="button"
                className="button small"
                onClick={() => saving.run(() => save({ overwrite: true }))}
              >
                Save my changes anyway
              </button>
            </div>
          </div>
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
          <Link className="button" to={backPath}>
            Cancel
          </Link>
          {remove && (
            <button
              type="button"
              className="button danger"
              onClick={() => {
                if (confirm(`Delete ${name}? This cannot be undone.`)) saving.run(remove);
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
