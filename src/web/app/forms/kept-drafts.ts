// Session storage outlasts a reload and a visit to the issuer, and ends with the tab.
const PREFIX = 'charity-graph:draft:';

/** The drafts on this screen that hold something unsaved. */
export const openDrafts = new Set<string>();

/** A file is too large to keep, so only its absence is noted. */
export function keepDraft(name: string, draft: object): void {
  openDrafts.add(name);
  let lostFile = false;
  const json = JSON.stringify(draft, (_key, value: unknown) => {
    if (!(value instanceof File)) return value;
    lostFile = true;
    return undefined;
  });
  try {
    sessionStorage.setItem(PREFIX + name, `[${json},${String(lostFile)}]`);
  } catch {
    // Storage is full. An older draft must not pass for this one, and leaving still warns.
    sessionStorage.removeItem(PREFIX + name);
  }
}

export function keptDraft<Draft>(name: string): [draft: Draft, lostFile: boolean] | null {
  return JSON.parse(sessionStorage.getItem(PREFIX + name) ?? 'null') as [Draft, boolean] | null;
}

export function forgetDraft(name: string): void {
  openDrafts.delete(name);
  sessionStorage.removeItem(PREFIX + name);
}

export function keptDraftNames(): string[] {
  const keys = Object.keys(sessionStorage).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => key.slice(PREFIX.length));
}
