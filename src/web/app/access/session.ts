import { makeVar } from '@apollo/client';
import { useReactiveVar } from '@apollo/client/react';
import { authorization, storedToken, storeToken } from '../../common/token.js';
import { ViewerDocument } from '../api.generated.js';
import { client } from '../client.js';

const signedIn = makeVar(storedToken() !== null);

export function useIsSignedIn(): boolean {
  return useReactiveVar(signedIn);
}

/** Keeps the token if the API says that it may edit, and otherwise throws the reason. */
export async function signIn(token: string): Promise<void> {
  const refusal = await refusalOf(token);
  if (refusal) throw new Error(refusal);
  storeToken(token);
  signedIn(true);
}

export function signOut(): void {
  storeToken(null);
  signedIn(false);
}

/** Drops a stored token that the API has stopped accepting. A failed request proves nothing. */
export async function checkStoredToken(): Promise<void> {
  const token = storedToken();
  if (token !== null && (await refusalOf(token).catch(() => undefined))) signOut();
}

async function refusalOf(token: string): Promise<string | undefined> {
  if (!/^[!-~]+$/.test(token)) return 'A token has no spaces or accents. Copy it again.';
  const { data } = await client.query({
    query: ViewerDocument,
    fetchPolicy: 'no-cache',
    context: { headers: authorization(token) },
  });
  if (!data?.viewer) return 'This token is not known here. It may have been revoked.';
  return data.viewer.canEdit ? undefined : 'This token is valid, but it has no right to edit.';
}
