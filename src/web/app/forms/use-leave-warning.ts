import { useEffect } from 'react';
import { useBlocker, type BlockerFunction } from 'react-router';
import { openDrafts } from './kept-drafts.js';

const QUESTION = 'What you typed is not saved, and is kept only until you close this tab. Leave?';

// Signing in leads back to the form.
const staysOnForm: BlockerFunction = ({ currentLocation, nextLocation: { pathname } }) =>
  openDrafts.size > 0 &&
  ![currentLocation.pathname, '/sign-in'].includes(pathname) &&
  !confirm(QUESTION);

/** Asks before a link, Back, a reload or closing the tab leaves a draft. A router takes only one. */
export function useLeaveWarning(): void {
  const blocker = useBlocker(staysOnForm);
  useEffect(() => blocker.reset?.(), [blocker]);

  useEffect(() => {
    const warn = (event: Event): void => {
      if (openDrafts.size > 0) event.preventDefault();
    };
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, []);
}
