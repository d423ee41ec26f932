import type { ReactNode } from 'react';
import { Link } from 'react-router';

/** Whose save came first: someone else's, or this form's own, whose reply was lost. */
export type Conflict = 'theirs' | 'own change' | 'own record';

interface Props {
  conflict: Conflict;
  noun: string;
  /** The page of what is saved, unless that has been deleted. */
  path: string | undefined;
  onSave: () => void;
}

export function ConflictNotice({ conflict, noun, path, onSave }: Props): ReactNode {
  const [headline, more, action] = {
    theirs: [
      `Someone else has changed this ${noun}.`,
      'Saving adds your changes to theirs. Where you both changed one field, yours stays.',
      'Save my changes anyway',
    ],
    'own change': [
      'Your earlier save did go through.',
      'Your later changes are not saved.',
      'Save my later changes',
    ],
    'own record': [
      'Your earlier save did go through.',
      path ? 'Your later changes are not saved.' : `That ${noun} has been deleted.`,
      `Save this as another ${noun}`,
    ],
  }[conflict];

  return (
    <div className="outcome notice warning stack" role="alert" tabIndex={-1}>
      <p>
        <strong>{headline}</strong> What you typed is still here. {more}
      </p>
      <div className="row">
        {path && (
          <Link to={path} target="_blank">
            See {conflict === 'theirs' ? 'their version' : 'what was saved'} in a new tab
          </Link>
        )}
        <button type="button" className="button small" onClick={onSave}>
          {action}
        </button>
      </div>
    </div>
  );
}
