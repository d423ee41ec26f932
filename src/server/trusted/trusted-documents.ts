import { hash } from 'node:crypto';
import { OperatorError } from '../../operator-error.js';
import { Refusal } from '../../refusal.js';
import type { Settings } from '../../settings.js';
import { readManifest } from './manifest.js';

/** How a request gives its document. None of it has been checked. */
export interface Naming {
  query?: unknown;
  documentId?: unknown;
  extensions?: unknown;
}

/** A trusted document's text; or else what to tell anyone, or anyone but an admin. */
export interface Verdict {
  text?: string;
  refusal?: Refusal;
  unlessAdmin?: Refusal;
}

const UNTRUSTED = new Refusal(
  403,
  'FORBIDDEN',
  "This server runs only its trusted documents. Any other needs an administrator's token.",
);
const UNKNOWN_ID = new Refusal(
  400,
  'PERSISTED_QUERY_NOT_FOUND',
  'No trusted document has this "documentId".',
);
// In Apollo's words, at which a client sends the text.
const UNKNOWN_HASH = new Refusal(200, 'PERSISTED_QUERY_NOT_FOUND', 'PersistedQueryNotFound');

/** The documents of the manifests, by their ids, their hashes and their texts. */
export class TrustedDocuments {
  private readonly byId = new Map<unknown, string>();
  private readonly texts = new Set<unknown>();

  constructor(private readonly areAlone: boolean) {}

  add(manifest: string): void {
    for (const [id, text] of readManifest(manifest)) {
      if ((this.byId.get(id) ?? text) !== text)
        throw new OperatorError(`${manifest} gives the id "${id}" to a second document.`);
      const sha256 = hash('sha256', text);
      for (const each of [id, sha256, `sha256:${sha256}`]) this.byId.set(each, text);
      this.texts.add(text);
    }
  }

  /** It never asks Apollo's store of persisted queries, which an admin's requests fill. */
  judge({ query, documentId, extensions }: Naming): Verdict {
    const { persistedQuery } = Object(extensions) as { persistedQuery?: { sha256Hash?: unknown } };
    const id = documentId ?? persistedQuery?.sha256Hash;
    const isById = !query && id != null;
    const text = isById ? this.byId.get(id) : query;
    if (this.texts.has(text)) return { text: text as string };
    if (isById && documentId != null) return { refusal: UNKNOWN_ID };
    return this.areAlone ? { unlessAdmin: isById ? UNKNOWN_HASH : UNTRUSTED } : {};
  }
}

/** Undefined if the settings ask for none. */
export function trustedDocumentsOf(settings: Settings): TrustedDocuments | undefined {
  const { TRUSTED_DOCUMENTS: manifests, ONLY_TRUSTED_DOCUMENTS: areAlone } = settings;
  if (manifests.length === 0 && !areAlone) return undefined;
  const trusted = new TrustedDocuments(areAlone);
  for (const manifest of manifests) trusted.add(manifest);
  return trusted;
}
