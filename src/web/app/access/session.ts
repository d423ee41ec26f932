import { makeVar } from '@apollo/client';
import { useReactiveVar } from '@apollo/client/react';
import {
  bearer,
  currentAuthorization,
  forgetToken,
  isFromIssuer,
  keepTokenFresh,
  SIGN_IN_LAPSED,
  storedToken,
  storeIssuedToken,
  storePastedToken,
} from '../../common/token.js';
import { ViewerDocument, type ViewerQuery } from '../api.generated.js';
import { client } from '../client.js';

export type Viewer = NonNullable<ViewerQuery['viewer']>;

interface Session {
  isSignedIn: boolean;
  /** Absent until the API has said whose the stored token is. */
  viewer?: Viewer;
  /** Why it has not said. */
  error?: unknown;
  /** The token has run out or been revoked. The screen stays as it is, since it may hold unsaved work. */
  hasLapsed?: boolean;
}

const session = makeVar<Session>({ isSignedIn: storedToken() !== null });

export function useSession(): Session {
  return useReactiveVar(session);
}

export function useIsAdmin(): boolean {
  return useSession().viewer?.isAdmin ?? false;
}

export function startSession(): void {
  addEventListener(SIGN_IN_LAPSED, () => {
    if (session().viewer) session({ ...session(), hasLapsed: true });
  });
  keepTokenFresh();
  void checkStoredToken();
}

/** Keeps the token if the API says that it may edit, and otherwise throws the reason. */
export async function signIn(token: string): Promise<void> {
  if (!/^[!-~]+$/.test(token)) throw new Error('A token has no spaces or accents. Copy it again.');
  const viewer = await viewerWith(bearer(token));
  if (!viewer) throw new Error('This token is not known here. It may have been revoked.');
  if (!viewer.canEdit) throw new Error('This token is valid, but it has no right to edit.');
  storePastedToken(token);
  session({ isSignedIn: true, viewer });
}

/** The same for the answer that the issuer has put in the address. Gives the page to go back to. */
export async function finishSignIn(): Promise<unknown> {
  const { returnFromIssuer } = await import('../../common/issuer-session.js');
  const issued = await returnFromIssuer();
  const viewer = await viewerWith(bearer(issued.token));
  if (!viewer?.canEdit) {
    dropSession();
    throw new Error(
      viewer
        ? `You are known as ${viewer.name}, but have no right to edit here. Ask an admin for it.`
        : 'This server does not accept the sign-in service’s token. An admin should check its OIDC settings.',
    );
  }
  storeIssuedToken(issued);
  session({ isSignedIn: true, viewer });
  return issued.next;
}

export async function signOut(): Promise<void> {
  if (isFromIssuer()) {
    // A renewal that is under way holds the refresh token that is to be given up.
    await currentAuthorization()
      .then(() => import('../../common/issuer-session.js'))
      .then(({ leaveToSignOut }) => leaveToSignOut(forgetToken))
      .catch(() => undefined);
  }
  forgetToken();
  // Loading the page afresh leaves nothing in memory that only they could read.
  location.reload();
}

/** Drops a stored token that the API has stopped accepting. A failed request proves nothing. */
export async function checkStoredToken(): Promise<void> {
  // On the way back from the issuer, the stored token is about to be replaced.
  if (storedToken() === null || location.pathname === '/sign-in/callback') return;
  try {
    const viewer = await viewerWith(await currentAuthorization());
    if (viewer?.canEdit) session({ isSignedIn: true, viewer });
    else dropSession();
  } catch (error) {
    session({ isSignedIn: true, error });
  }
}

function dropSession(): void {
  forgetToken();
  session({ isSignedIn: false });
}

async function viewerWith(headers: Record<string, string>): Promise<Viewer | null> {
  const { data } = await client.query({
    query: ViewerDocument,
    fetchPolicy: 'no-cache',
    context: { headers, queryDeduplication: false },
  });
  return data?.viewer ?? null;
}
