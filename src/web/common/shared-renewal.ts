// A duplicated tab has a copy of the refresh token, and an issuer that sees one used twice revokes
// it. So the tabs of one sign-in renew in turn, and each leaves its result for the others, even for
// one that is asleep. That is sealed with a secret which only their session storage holds, so the
// tokens still go with the last tab.
import { ISSUER_KEYS } from './sign-in-details.js';

const SECRET = `${ISSUER_KEYS}secret`;
// Unlike local storage, a cache shows every tab a write as soon as it has ended.
const CACHE = 'charity-graph:renewals';
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;
const IV_BYTES = 12;

export interface Shared<Value> {
  latest: Value | undefined;
  share: (value: Value) => Promise<void>;
}

/** Call it on signing in, before the tab can be copied. */
export function startSharing(): void {
  const random = (): number[] => [...crypto.getRandomValues(new Uint8Array(16))];
  sessionStorage.setItem(SECRET, JSON.stringify({ name: crypto.randomUUID(), bytes: random() }));
}

/** Runs `work` while no other tab of this sign-in does. A browser that refuses a cache shares nothing. */
export async function inTurn<Value, Result>(
  work: (shared: Shared<Value>) => Promise<Result>,
): Promise<Result> {
  const secret = sessionStorage.getItem(SECRET);
  if (secret === null) return work({ latest: undefined, share: () => Promise.resolve() });
  const { name, bytes } = JSON.parse(secret) as { name: string; bytes: number[] };
  const uses: KeyUsage[] = ['encrypt', 'decrypt'];
  const key = await crypto.subtle.importKey('raw', new Uint8Array(bytes), 'AES-GCM', false, uses);
  return navigator.locks.request(name, async () =>
    work({
      latest: await read<Value>(`/${name}`, key).catch(() => undefined),
      share: (value) => write(`/${name}`, key, value).catch(() => undefined),
    }),
  );
}

async function read<Value>(path: string, key: CryptoKey): Promise<Value | undefined> {
  const sealed = await (await (await caches.open(CACHE)).match(path))?.arrayBuffer();
  if (!sealed) return undefined;
  const iv = sealed.slice(0, IV_BYTES);
  const json = await crypto.subtle.decrypt({ name: 'AES-GCM', iv }, key, sealed.slice(IV_BYTES));
  return JSON.parse(new TextDecoder().decode(json)) as Value;
}

async function write(path: string, key: CryptoKey, value: unknown): Promise<void> {
  const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
  const json = new TextEncoder().encode(JSON.stringify(value));
  const sealed = await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, key, json);
  const cache = await caches.open(CACHE);
  const headers = { 'written-at': String(Date.now()) };
  await cache.put(path, new Response(new Blob([iv, sealed]), { headers }));

  // Closed tabs leave theirs behind, which nobody can read.
  for (const entry of await cache.keys()) {
    const writtenAt = Number((await cache.match(entry))?.headers.get('written-at'));
    if (Date.now() - writtenAt > KEPT_MS) await cache.delete(entry);
  }
}
