import type { Database } from '../../db/database.js';
import { isDatabaseUnavailable } from '../../db/errors.js';
import type { Reader } from '../../db/reading/reader.js';
import { ChangeWatch } from '../../graph/caching/change-watch.js';
import { ResultCache } from '../../graph/caching/result-cache.js';
import type { Allowance } from '../../graph/execution/allowance.js';
import type { Source } from '../../graph/execution/graph-context.js';

/** A server that reads go to. */
interface Origin {
  read: Reader;
  changes: ChangeWatch;
  cache: ResultCache | undefined;
}

/** Where statements go, and the results that are kept of each place. */
export class Sources {
  readonly primary: Origin;
  /** The replica; without one, the primary. */
  readonly forPublic: Origin;

  constructor({ read, readPrimary }: Database, cacheMegabytes: number) {
    const bytes = (cacheMegabytes * 2 ** 20) / (read === readPrimary ? 1 : 2);
    const originOf = (reader: Reader): Origin => {
      const changes = new ChangeWatch(reader);
      return {
        read: reader,
        changes,
        cache: bytes > 0 ? new ResultCache(changes, bytes) : undefined,
      };
    };
    this.primary = originOf(readPrimary);
    this.forPublic = read === readPrimary ? this.primary : originOf(read);
  }

  get caches(): ResultCache[] {
    return [...new Set([this.primary, this.forPublic])].flatMap(({ cache }) => cache ?? []);
  }

  /** A write that has committed must say so, however long it took, and even if a connection is lost. */
  forPayloads(): Source {
    const { read } = this.primary;
    return {
      read: (statement, values) =>
        read(statement, values).catch((error: unknown) => {
          if (!isDatabaseUnavailable(error)) throw error;
          return read(statement, values);
        }),
    };
  }

  /** The primary for whoever may have written, and so must see their own writes. */
  forQuery(
    allowance: Allowance,
    hasViewer: (() => Promise<boolean>) | undefined,
  ): Source | Promise<Source> {
    const within = ({ read, cache }: Origin): Source => ({
      cache,
      read: (statement, values) => {
        allowance.check();
        return read(statement, values, allowance);
      },
    });
    if (!hasViewer || this.forPublic === this.primary) return within(this.forPublic);
    return hasViewer().then(
      (isKnown) => within(isKnown ? this.primary : this.forPublic),
      // A token that cannot be checked now may still be a writer's.
      () => within(this.primary),
    );
  }
}
