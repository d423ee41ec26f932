import { makeVar } from '@apollo/client';
import { useReactiveVar } from '@apollo/client/react';
import { authorization, storedToken, storeToken } from '../../shared/token.js';
import { ViewerDocument, type ViewerQuery } from '../api.generated.js';
import { client } from '../client.js';

type Viewer = ViewerQuery['viewer'];

/** Undefined while a stored token is being checked. */
const editor = makeVar<Viewer | undefined>(undefined);

export function useEditor(): Viewer | undefined {
  return useReactiveVar(editor);
}

/** Keeps the token if the API says that it may edit, and otherwise throws the reason. */
export async function signIn(token: string): Promise<void> {
  const viewer = await viewerOf(token);
  if (!viewer) throw new Error('This token is not known here. It may have been revoked.');
  if (!viewer.canEdit) throw new Error('This token is valid, but it has no right to edit.');
  storeToken(token);
  editor(viewer);
}

export function signOut(): void {
  storeToken(null);
  editor(null);
}

export async function resumeSession(): Promise<void> {
  const token = storedToken();
  if (token === null) signOut();
  else await signIn(token).catch(signOut);
}

async function viewerOf(token: string): Promise<Viewer> {
  // Anything else cannot travel in a header.
  if (!/^[!-~]+$/.test(token)) return null;
  const { data } = await client.query({
    query: ViewerDocument,
    fetchPolicy: 'no-cache',
    context: { headers: authorization(token) },
  });
  return data?.viewer ?? null;
}
