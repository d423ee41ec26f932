import { hash } from 'node:crypto';
import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';

// Both stores are measured in characters of query text. A parsed document takes about a hundred
// bytes for each.
const MOST_PARSED_CHARACTERS = 150_000;
const MOST_PERSISTED_CHARACTERS = 4_000_000;

const LONG_DOCUMENT = 8000;

interface Store<T> {
  get: (key: string) => Promise<T | undefined>;
  set: (key: string, value: T) => Promise<void>;
  delete: (key: string) => Promise<boolean>;
}

/** What Apollo remembers of clients' documents. */
export interface Documents {
  parsed: Store<DocumentNode>;
  persisted: Store<string>;
  /** Whether a body or a query string holds, or names by its hash, a long one that is yet to be parsed. */
  isLongAndNew: (operation: unknown) => boolean;
}

export function createDocuments(): Documents {
  const parsed = bounded<DocumentNode>(MOST_PARSED_CHARACTERS, ({ loc }) => loc?.end ?? 0);
  const persisted = bounded<string>(MOST_PERSISTED_CHARACTERS, (query) => query.length);
  return {
    parsed: byHash(parsed),
    persisted: byHash(persisted),
    isLongAndNew(operation) {
      const { query, extensions } = (operation ?? {}) as { query?: unknown; extensions?: unknown };
      const text = typeof query === 'string' ? query : (persisted.peek(hashIn(extensions)) ?? '');
      return text.length > LONG_DOCUMENT && !parsed.has(hash('sha256', text));
    },
  };
}

function hashIn(extensions: unknown): string {
  try {
    const given: unknown = typeof extensions === 'string' ? JSON.parse(extensions) : extensions;
    return String((given as { persistedQuery: { sha256Hash: unknown } }).persistedQuery.sha256Hash);
  } catch {
    // Apollo says what is wrong with such a request.
    return '';
  }
}

function bounded<T extends NonNullable<unknown>>(
  maxSize: number,
  sizeOf: (value: T) => number,
): LRUCache<string, T> {
  return new LRUCache({ maxSize, sizeCalculation: (value, key) => key.length + sizeOf(value) });
}

/** Apollo's key is a prefix, which is the same for all, and the document's SHA-256. */
function byHash<T extends NonNullable<unknown>>(cache: LRUCache<string, T>): Store<T> {
  const hashOf = (key: string): string => key.slice(key.indexOf(':') + 1);
  return {
    get: (key) => Promise.resolve(cache.get(hashOf(key))),
    set: (key, value) => Promise.resolve(void cache.set(hashOf(key), value)),
    delete: (key) => Promise.resolve(cache.delete(hashOf(key))),
  };
}
