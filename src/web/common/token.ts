import { ISSUER_KEYS } from './sign-in-details.js';

// Session storage ends with the tab, and the app and the explorer share it.
const TOKEN = 'charity-graph:token';
const RENEW_AT = 'charity-graph:renew-at';

const RETRY_MS = 5000;

/** Fired on the window when a token has run out and cannot be renewed, or the API refuses it. */
export const SIGN_IN_LAPSED = 'charity-graph:sign-in-lapsed';

export interface IssuedToken {
  token: string;
  renewAt: number;
}

/** Says whether someone is signed in. A request takes its token from `currentAuthorization`. */
export function storedToken(): string | null {
  return sessionStorage.getItem(TOKEN);
}

export function storePastedToken(token: string): void {
  forgetToken();
  sessionStorage.setItem(TOKEN, token);
}

export function storeIssuedToken({ token, renewAt }: IssuedToken): void {
  sessionStorage.setItem(TOKEN, token);
  sessionStorage.setItem(RENEW_AT, String(renewAt));
}

export function forgetToken(): void {
  for (const key of Object.keys(sessionStorage)) {
    if (key === TOKEN || key === RENEW_AT || key.startsWith(ISSUER_KEYS)) {
      sessionStorage.removeItem(key);
    }
  }
}

export function isFromIssuer(): boolean {
  return sessionStorage.getItem(RENEW_AT) !== null;
}

export function bearer(token: string | null): Record<string, string> {
  return token === null ? {} : { authorization: `Bearer ${token}` };
}

let renewal: Promise<void> | undefined;

/** The header for a request or a socket, with the token renewed first if that is due. */
export async function currentAuthorization(): Promise<Record<string, string>> {
  if (Date.now() >= Number(sessionStorage.getItem(RENEW_AT) ?? Infinity)) {
    // A refresh token may work only once, so requests share one renewal.
    await (renewal ??= renew().finally(() => (renewal = undefined)));
  }
  return bearer(storedToken());
}

/** An issuer ends a session that lies idle, as it would while someone fills in a long form. */
export function keepTokenFresh(): void {
  setInterval(() => void currentAuthorization(), RETRY_MS);
}

async function renew(): Promise<void> {
  const old = storedToken();
  const renewed = await import('./issuer-session.js')
    .then(({ renewAtIssuer }) => renewAtIssuer())
    // A failed request proves nothing.
    .catch(() => old !== null && { token: old, renewAt: Date.now() + RETRY_MS });
  if (old === null || storedToken() !== old) return;
  storeIssuedToken(renewed || { token: old, renewAt: Infinity });
  if (!renewed) dispatchEvent(new Event(SIGN_IN_LAPSED));
}
