import { useState, type ReactNode } from 'react';
import { openDrafts } from '../forms/kept-drafts.js';
import { messageOf } from '../screen/message-of.js';

interface Props {
  next: string;
  asksAgain?: boolean;
  children: ReactNode;
}

export function IssuerButton({ next, asksAgain, children }: Props): ReactNode {
  const [error, setError] = useState<string>();

  function leave(): void {
    // The issuer leads back to the form, so leaving it needs no warning.
    openDrafts.clear();
    import('../../common/issuer-session.js')
      .then(({ leaveToSignIn }) => leaveToSignIn(next, asksAgain))
      .catch((failure: unknown) => setError(messageOf(failure)));
  }

  return (
    <>
      <button type="button" className="button primary issuer" onClick={leave}>
        {children}
      </button>
      {error && (
        <p className="notice" role="alert">
          {error}
        </p>
      )}
    </>
  );
}
