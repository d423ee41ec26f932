// Import this only with import(), so that a visitor who just reads never downloads the library.
import { ErrorResponse, User, UserManager, WebStorageStateStore } from 'oidc-client-ts';
import { inTurn, startSharing, type Shared } from './shared-renewal.js';
import { fetchSignInDetails, ISSUER_KEYS } from './sign-in-details.js';
import type { IssuedToken } from './token.js';

const RENEW_EARLY_SECONDS = 60;
/** The refusals that mean "later", where any other means "never". */
const PASSING_FAULTS = ['server_error', 'temporarily_unavailable'];

/** What a tab that has renewed leaves for its duplicates. */
interface Renewal extends IssuedToken {
  user: string;
}

async function openManager(): Promise<UserManager> {
  const details = await fetchSignInDetails();
  if (!details) throw new Error('This server has no sign-in service.');
  return new UserManager({
    authority: details.metadata.issuer,
    metadata: details.metadata,
    client_id: details.clientId,
    scope: details.scope,
    redirect_uri: `${location.origin}/sign-in/callback`,
    post_logout_redirect_uri: `${location.origin}/`,
    userStore: new WebStorageStateStore({ store: sessionStorage, prefix: ISSUER_KEYS }),
    automaticSilentRenew: false,
    requestTimeoutInSeconds: 10,
  });
}

/** Leaves for the issuer's page. With `asksAgain`, it asks who is there even if it knows. */
export async function leaveToSignIn(next: string, asksAgain = false): Promise<void> {
  const manager = await openManager();
  await manager.clearStaleState();
  await manager.signinRedirect({ state: next, prompt: asksAgain ? 'login' : undefined });
}

/** Exchanges the code in the address for a token. */
export async function returnFromIssuer(): Promise<IssuedToken & { next: unknown }> {
  const user = await (await openManager()).signinRedirectCallback();
  startSharing();
  return { ...issuedTo(user), next: user.state };
}

/** Null once the token has run out and the issuer will give no other. */
export async function renewAtIssuer(): Promise<IssuedToken | null> {
  const manager = await openManager();
  return inTurn((shared: Shared<Renewal>) => renew(manager, shared));
}

async function renew(
  manager: UserManager,
  { latest, share }: Shared<Renewal>,
): Promise<IssuedToken | null> {
  const user = await latestUser(manager, latest);
  if (latest && latest.renewAt > Date.now()) return latest;
  // With no refresh token the library would try a frame, which the page's policy forbids.
  if (user?.refresh_token) {
    try {
      const renewed = await manager.signinSilent();
      if (renewed) {
        const issued = issuedTo(renewed);
        await share({ ...issued, user: renewed.toStorageString() });
        return issued;
      }
    } catch (error) {
      if (!(error instanceof ErrorResponse) || PASSING_FAULTS.includes(error.error ?? '')) {
        throw error;
      }
    }
  }
  if (!user?.expires_at || user.expired) return null;
  return { token: user.access_token, renewAt: user.expires_at * 1000 };
}

/**
 * Gives up the refresh token, and leaves for the issuer's sign-out page if it has one. Once it has
 * left, it settles only if Back brings this page out of the browser's memory.
 */
export async function leaveToSignOut(beforeLeaving: () => void): Promise<void> {
  const manager = await openManager();
  const { client_id, metadata, post_logout_redirect_uri = '' } = manager.settings;
  const user = await inTurn(async ({ latest }: Shared<Renewal>) => {
    const leaving = await latestUser(manager, latest);
    // Not every issuer revokes, and signing out must not depend on it.
    await manager.revokeTokens(['refresh_token']).catch(() => undefined);
    return leaving;
  });
  beforeLeaving();
  if (!metadata?.end_session_endpoint || !user?.id_token) return;
  await manager.signoutRedirect({
    id_token_hint: user.id_token,
    // Cognito reads these in place of the standard ones.
    extraQueryParams: { client_id, logout_uri: post_logout_redirect_uri },
  });
}

async function latestUser(manager: UserManager, latest?: Renewal): Promise<User | null> {
  if (latest) await manager.storeUser(User.fromStorageString(latest.user));
  return manager.getUser();
}

function issuedTo({ access_token, expires_in = Infinity }: User): IssuedToken {
  const seconds = Math.max(expires_in - RENEW_EARLY_SECONDS, expires_in / 2);
  return { token: access_token, renewAt: Date.now() + seconds * 1000 };
}
