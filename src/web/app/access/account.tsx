import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { isFromIssuer } from '../../common/token.js';
import { forgetDraft, keptDraftNames } from '../forms/kept-drafts.js';
import { signInPath } from '../paths.js';
import { IssuerButton } from './issuer-button.js';
import { signOut, useSession } from './session.js';

export function Account(): ReactNode {
  const location = useLocation();
  const { isSignedIn, viewer } = useSession();
  if (location.pathname.startsWith('/sign-in') && !viewer) return null;
  return isSignedIn ? (
    <div className="account">
      <span className="quiet">{viewer?.name}</span>
      <button className="button small" onClick={leave}>
        Sign out
      </button>
    </div>
  ) : (
    <Link className="button small" to={signInPath(location)}>
      Sign in
    </Link>
  );
}

/** A draft may hold a donor's name, so the next person at this tab must not find it. */
function leave(): void {
  const drafts = keptDraftNames();
  if (drafts.length > 0 && !confirm('Sign out, and discard what you have not saved?')) return;
  drafts.forEach(forgetDraft);
  void signOut();
}

export function LapseNotice(): ReactNode {
  const location = useLocation();
  const { hasLapsed } = useSession();
  if (!hasLapsed || location.pathname === '/sign-in') return null;
  return (
    <div className="notice warning row lapse" role="alert">
      <span>Your sign-in has ended. What you have typed is kept.</span>
      {isFromIssuer() ? (
        <IssuerButton next={location.pathname + location.search}>Sign in again</IssuerButton>
      ) : (
        <Link className="button primary" to={signInPath(location)}>
          Sign in again
        </Link>
      )}
    </div>
  );
}
