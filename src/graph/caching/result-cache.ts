import { LRUCache } from 'lru-cache';
import type { ChangeWatch } from './change-watch.js';
import type { Reads } from './reads.js';

/** A miss is stored under the last stamp, which is right however old that is, but may be useless. */
const STAMP_LASTS_MS = 20;

/** After this long a request stops waiting for an identical one, whose client may be held back. */
const LONGEST_SHARED_WAIT_MS = 500;

const LARGEST_RESULT_BYTES = 1_000_000;
const BYTES_PER_ENTRY = 200;
const SIGHTINGS = 2 ** 16;

/** Gives a result's JSON, or undefined if that result must not be kept. */
type Run = () => Promise<string | undefined>;

/** A result, and a stamp that was taken before it was read. */
interface Stamped<T> {
  json: T;
  stamp: number;
}

/**
 * Results that are never stale. A request is given one only if a check that was sent after it
 * arrived finds nothing changed, of what the result was read from.
 */
export class ResultCache {
  hits = 0;
  misses = 0;
  private readonly kept: LRUCache<string, Stamped<string>>;
  private readonly running = new Map<string, Stamped<ReturnType<Run>>>();
  private readonly sightings = new Int32Array(SIGHTINGS);
  private checkedAt = -Infinity;
  private emptiedAt = 0;

  constructor(
    private readonly changes: ChangeWatch,
    mostBytes: number,
  ) {
    this.kept = new LRUCache({
      maxSize: mostBytes,
      maxEntrySize: Math.min(LARGEST_RESULT_BYTES, mostBytes),
      sizeCalculation: ({ json }, key) => bytesOf(json) + bytesOf(key) + BYTES_PER_ENTRY,
    });
  }

  get bytes(): number {
    return this.kept.calculatedSize;
  }

  /** The kept result, or that of an identical read in flight; or else what `run` gives. */
  answer(key: string, reads: Reads | undefined, run: Run): ReturnType<Run> {
    const isKnown = this.kept.has(key) || this.running.has(key);
    if (isKnown || this.isWorthKeeping(key)) return this.answerKept(key, reads, run, isKnown);
    this.misses++;
    return run();
  }

  private async answerKept(
    key: string,
    reads: Reads | undefined,
    run: Run,
    isKnown: boolean,
  ): ReturnType<Run> {
    const now = performance.now();
    if (isKnown || now - this.checkedAt > STAMP_LASTS_MS) {
      this.checkedAt = now;
      const json = (await this.check()) ? await this.unchanged(key, reads) : undefined;
      if (json !== undefined) {
        this.hits++;
        return json;
      }
    }
    this.misses++;
    return this.runAndKeep(key, run);
  }

  private async check(): Promise<boolean> {
    try {
      await this.changes.stamp();
    } catch {
      // A database that cannot be asked will fail the query too, which says why.
      return false;
    }
    if (this.emptiedAt < this.changes.allChangedAt) this.kept.clear();
    this.emptiedAt = this.changes.allChangedAt;
    return true;
  }

  private unchanged(key: string, reads: Reads | undefined): string | ReturnType<Run> | undefined {
    const kept = this.kept.get(key);
    if (kept && !this.changes.hasChanged(reads, kept.stamp)) {
      kept.stamp = this.changes.latest;
      return kept.json;
    }
    this.kept.delete(key);
    const running = this.running.get(key);
    if (!running || this.changes.hasChanged(reads, running.stamp)) return undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, LONGEST_SHARED_WAIT_MS, undefined);
      void running.json.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
    });
  }

  private async runAndKeep(key: string, run: Run): ReturnType<Run> {
    const running = { stamp: this.changes.latest, json: run() };
    this.running.set(key, running);
    let json: string | undefined;
    try {
      return (json = await running.json);
    } finally {
      // A later run of the same key has taken its place otherwise.
      if (this.running.get(key) === running) {
        this.running.delete(key);
        if (json !== undefined && json.length <= LARGEST_RESULT_BYTES) {
          this.kept.set(key, { json, stamp: running.stamp });
        }
      }
    }
  }

  /** Once it is half full, only a key that comes again gets in: most never do, and cost the most. */
  private isWorthKeeping(key: string): boolean {
    if (this.bytes < this.kept.maxSize / 2) return true;
    let hash = 0;
    for (let n = 0; n < key.length; n++) hash = Math.imul(hash ^ key.charCodeAt(n), 16777619);
    const place = (hash >>> 8) % SIGHTINGS;
    const wasSeen = this.sightings[place] === hash;
    this.sightings[place] = hash;
    return wasSeen;
  }
}

/** Measuring also joins a string's pieces, which would each keep a statement's result alive. */
function bytesOf(text: string): number {
  return Buffer.byteLength(text) === text.length ? text.length : text.length * 2;
}
