import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import type { Statement } from '../../graph/execution/graph-context.js';
import { gathering } from './gathering.js';
import { DISPLACED, Line } from './line.js';
import type { Reader } from './reader.js';
import { Shares, type Asker, type Lane } from './shares.js';

// Quick statements share a connection, and are sent without waiting for one another's results.
// Both sides then handle several for each wake-up and system call, which is most of their cost.
// A statement that is slow, or that has not been timed yet, has a connection to itself.

/** The most expected work that may be in line on one connection. */
const LONGEST_LINE_MS = 25;

// A connection uses one core, so this much work in line is worth a second. Sooner, the second only
// takes a core from the server. More come far later.
const SECOND_LINE_MS = 5;

const ALONE_MS = LONGEST_LINE_MS + 1;

/** A statement that takes this long runs alone until it is quick again. */
const OUTLIER_MS = 100;

const INSPECTION_MS = 50;

/** A line holds this many statements at most. A power of two keeps the shares' sums exact. */
const PARTS_OF_A_LINE = 128;

/**
 * `pool` must be in pipeline mode. A connection that is silent for `silenceMs` is taken to be lost.
 * Behind a pooler no statement is prepared or shares a connection, and the shares hold all the same.
 */
export function createPipelinedReader(
  pool: pg.Pool,
  silenceMs: number,
  isBehindPooler: boolean,
): Reader {
  const lines = new Set<Line>();
  const usualMs = new LRUCache<string, number>({ max: 2000 });
  const shares = new Shares(pool.options.max);
  const sendInLine = gathering((sending) => join(sending.expectedMs).send(sending));
  let inspection: NodeJS.Timeout | undefined;

  function inspect(): void {
    for (const line of lines) line.inspect(performance.now(), silenceMs);
    inspection = undefined;
    if (lines.size > 0) inspectSoon();
  }

  function inspectSoon(): void {
    // After the sockets have been read, or a busy event loop would make every line look stuck.
    inspection ??= setTimeout(() => setImmediate(inspect), INSPECTION_MS).unref();
  }

  function join(expectedMs: number): Line {
    const now = performance.now();
    let shortest: Line | undefined;
    let open = 0;
    for (const line of lines) {
      if (!line.waitsAtMost(LONGEST_LINE_MS - expectedMs, now)) continue;
      open++;
      if (!shortest || line.expectedMs < shortest.expectedMs) shortest = line;
    }
    if (shortest && shortest.expectedMs < SECOND_LINE_MS * open ** 3) return shortest;
    const line = new Line(pool, (empty) => lines.delete(empty));
    lines.add(line);
    inspectSoon();
    return line;
  }

  // The best recent time counts, since on a busy machine the others mostly measure waiting.
  function noteTime(name: string, ms: number, wasFirst: boolean): void {
    if (ms > OUTLIER_MS) usualMs.set(name, ms);
    else if (wasFirst) usualMs.set(name, Math.min(ms, (usualMs.get(name) ?? ms) * 1.02));
  }

  async function send(
    statement: Statement,
    values: unknown[],
    asker: Asker | undefined,
    knownMs: number | undefined,
  ): Promise<unknown> {
    const { name } = statement;
    const sent = isBehindPooler ? { text: statement.text } : statement;
    const lane = laneOf(statement, knownMs, isBehindPooler);
    const expectedMs = lane === 'quick' ? (knownMs ?? 0) : ALONE_MS;
    const parts = Math.ceil((expectedMs / LONGEST_LINE_MS) * PARTS_OF_A_LINE);
    const claim = { lane, size: Math.min(parts / PARTS_OF_A_LINE, 1) };
    const turn = asker && shares.take(asker.client, claim);
    const onStuck = (): void => {
      if (lane !== 'quick') return;
      if (name !== undefined) usualMs.delete(name);
      if (asker) shares.correct(asker.client, claim, { lane: 'heavy', size: 1 });
    };
    try {
      if (turn) await turn.then(asker.check);
      const answer = await sendInLine({ statement: sent, values, asker, expectedMs, onStuck });
      if (answer !== DISPLACED) {
        if (name !== undefined) noteTime(name, answer.ms, answer.wasFirst);
        return answer.rows[0]?.[0];
      }
    } catch (error) {
      // It may have timed out, and must not hold up others next time.
      if (name !== undefined) usualMs.delete(name);
      throw error;
    } finally {
      if (asker) shares.giveBack(asker.client, claim);
    }
    asker?.check();
    return send(statement, values, asker, undefined);
  }

  return (statement, values, asker) => {
    const { name, isUneven } = statement;
    const knownMs = name === undefined || isUneven ? undefined : usualMs.get(name);
    return send(statement, values, asker, knownMs);
  };
}

function laneOf({ isHeavy }: Statement, knownMs: number | undefined, runsAlone: boolean): Lane {
  if (knownMs === undefined) return isHeavy ? 'heavy' : 'other';
  if (knownMs > LONGEST_LINE_MS) return 'heavy';
  if (!runsAlone) return 'quick';
  return isHeavy ? 'heavy' : 'other';
}
