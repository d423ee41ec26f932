import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';

// Both stores are measured in characters of query text. A parsed document takes about a hundred
// bytes for each.
const MOST_PARSED_CHARACTERS = 150_000;
const MOST_PERSISTED_CHARACTERS = 4_000_000;

/** What Apollo puts before a persisted query's hash. */
const PERSISTED_PREFIX = 'apq:';

interface Store<T> {
  get: (key: string) => Promise<T | undefined>;
  set: (key: string, value: T) => Promise<void>;
  delete: (key: string) => Promise<boolean>;
}

/** What Apollo remembers of clients' documents. */
export interface Documents {
  parsed: Store<DocumentNode>;
  persisted: Store<string>;
  /** The length of the document that a body or a query string holds, or names by its hash. */
  lengthOf: (operation: unknown) => number;
}

export function createDocuments(): Documents {
  const texts = bounded<string>(MOST_PERSISTED_CHARACTERS, (query) => query.length);
  return {
    parsed: asStore(bounded<DocumentNode>(MOST_PARSED_CHARACTERS, ({ loc }) => loc?.end ?? 0)),
    persisted: asStore(texts),
    lengthOf(operation) {
      const { query, extensions } = (operation ?? {}) as { query?: unknown; extensions?: unknown };
      if (typeof query === 'string') return query.length;
      return texts.peek(PERSISTED_PREFIX + hashIn(extensions))?.length ?? 0;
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

function asStore<T extends NonNullable<unknown>>(cache: LRUCache<string, T>): Store<T> {
  return {
    get: (key) => Promise.resolve(cache.get(key)),
    set: (key, value) => Promise.resolve(void cache.set(key, value)),
    delete: (key) => Promise.resolve(cache.delete(key)),
  };
}
