import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import { isDatabaseUnavailable } from './errors.js';
import type { Reader } from './reader.js';

// Quick statements share a connection, and are sent without waiting for one another's results.
// Both sides then handle several for each wake-up and system call, which is most of their cost.
// A statement that is slow, or that has not been timed yet, has a connection to itself.

/** The most expected work that may be in line on one connection. */
const LONGEST_LINE_MS = 25;

/** A statement that takes this long runs alone until it is quick again. */
const OUTLIER_MS = 200;

/** Nothing joins a line that has stood still for this long. */
const STALLED_MS = 50;

// PostgreSQL keeps a prepared statement until its connection ends, so one that has met this many
// shapes is closed. That bounds the server's memory whatever clients send.
const MOST_PREPARED_PER_CONNECTION = 100;

/** A connection, taken from the pool for as long as statements are in line on it. */
interface Line {
  client: Promise<pg.PoolClient>;
  statements: number;
  expectedMs: number;
  movedAt: number;
  /** Set when the connection is to be closed once its line is empty. */
  isSpent: boolean;
}

/** `pool` must be in pipeline mode. */
export function createPipelinedReader(pool: pg.Pool): Reader {
  const lines: Line[] = [];
  const usualMs = new LRUCache<string, number>({ max: 2000 });
  const preparedOn = new WeakMap<pg.PoolClient, Set<string>>();

  function join(expectedMs: number): Line {
    const now = performance.now();
    for (const line of lines) {
      const hasRoom = line.expectedMs + expectedMs <= LONGEST_LINE_MS;
      if (hasRoom && !line.isSpent && now - line.movedAt < STALLED_MS) return line;
    }
    const client = pool.connect();
    const line = { client, statements: 0, expectedMs: 0, movedAt: now, isSpent: false };
    lines.push(line);
    return line;
  }

  // The best recent time counts, since on a busy machine the others mostly measure waiting. Results
  // arrive in bunches, so only the first in a line is timed fairly.
  function noteTime(name: string, ms: number, wasFirst: boolean): void {
    if (ms > OUTLIER_MS) usualMs.set(name, ms);
    else if (wasFirst) usualMs.set(name, Math.min(ms, (usualMs.get(name) ?? ms) * 1.02));
  }

  function countPrepared(client: pg.PoolClient, name: string): number {
    let prepared = preparedOn.get(client);
    if (!prepared) preparedOn.set(client, (prepared = new Set()));
    return prepared.add(name).size;
  }

  return async ({ text, name }, values) => {
    const knownMs = name === undefined ? undefined : usualMs.get(name);
    const expectedMs = knownMs ?? LONGEST_LINE_MS + 1;
    const line = join(expectedMs);
    const isFirst = line.statements++ === 0;
    line.expectedMs += expectedMs;
    let client: pg.PoolClient | undefined;
    try {
      client = await line.client;
      if (name !== undefined && countPrepared(client, name) >= MOST_PREPARED_PER_CONNECTION) {
        line.isSpent = true;
      }
      holdWrites(client);
      const sentAt = performance.now();
      const result = await client.query<[unknown]>({ text, name, values, rowMode: 'array' });

      const now = performance.now();
      if (name !== undefined) noteTime(name, now - Math.max(sentAt, line.movedAt), isFirst);
      line.movedAt = now;
      // Taken out, since V8 keeps pg's result until a full collection, and would keep this too.
      return result.rows.pop()?.[0];
    } catch (error) {
      // It may have timed out, and must not hold up others next time.
      if (name !== undefined) usualMs.delete(name);
      line.isSpent ||= isDatabaseUnavailable(error);
      throw error;
    } finally {
      line.expectedMs -= expectedMs;
      if (--line.statements === 0) {
        lines.splice(lines.indexOf(line), 1);
        client?.release(line.isSpent);
      }
    }
  };
}

/** Gathers what is sent during this turn of the event loop into one write. */
function holdWrites(client: pg.PoolClient): void {
  const { stream } = (client as pg.PoolClient & pg.Client).connection;
  if (stream.writableCorked > 0) return;
  stream.cork();
  setImmediate(() => stream.uncork());
}
