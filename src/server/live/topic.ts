import type { GraphQLFormattedError } from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import type { ChangeWatch } from '../../graph/caching/change-watch.js';
import type { Peer, ReadAnswer, Reading } from './read-answer.js';

/** One subscription of one socket. */
export interface Watcher {
  readonly peer: Peer;
  readonly request: SubscribePayload;
  /** Is given the same buffer until the answer differs. */
  offer: (answer: Buffer) => void;
  fail: (errors: readonly GraphQLFormattedError[]) => void;
  isStopped: boolean;
  topic?: Topic;
}

/** A database server, and the last stamp that it gave; none while it cannot be reached. */
export class Feed {
  stamp: number | undefined;

  constructor(private readonly changes: ChangeWatch) {}

  async look(): Promise<number | undefined> {
    return (this.stamp = await this.changes.stamp().catch(() => undefined));
  }
}

/** A reading, the stamp that was taken before it, and how long it took. */
export interface Timed {
  reading: Reading;
  stamp: number | undefined;
  ms: number;
}

export async function readTimed(read: ReadAnswer, feed: Feed, watcher: Watcher): Promise<Timed> {
  const { stamp } = feed;
  const start = performance.now();
  const reading = await read(watcher.peer, watcher.request);
  return { reading, stamp, ms: performance.now() - start };
}

/** A selection with its variables, its latest answer, and all who may share that answer. */
export class Topic {
  readonly watchers = new Set<Watcher>();
  answer: Buffer | undefined;
  lastReadMs = 0;
  private stamp: number | undefined;
  private published: Buffer | undefined;
  /** One at a time, so that an answer is never followed by an older one. */
  private running: Promise<void> | undefined;

  constructor(
    readonly key: string,
    readonly feed: Feed,
    private readonly read: ReadAnswer,
  ) {}

  get needsReading(): boolean {
    const { stamp } = this.feed;
    return !this.running && this.watchers.size > 0 && stamp !== undefined && stamp !== this.stamp;
  }

  /** Reads it again as this watcher, unless it is up to date or is being read. */
  async refresh(watcher: Watcher): Promise<void> {
    if (this.needsReading) {
      this.running = readTimed(this.read, this.feed, watcher).then((timed) => {
        this.running = undefined;
        this.keep(timed);
      });
    }
    await this.running;
  }

  /** Makes the answer as new as the feed's stamp. A read in flight may have begun before that. */
  async catchUp(watcher: Watcher): Promise<void> {
    await this.running;
    await this.refresh(watcher);
  }

  keep({ reading, stamp, ms }: Timed): void {
    if (reading.kind === 'unavailable') return;
    if (reading.kind === 'refused') {
      for (const watcher of this.watchers) watcher.fail(reading.errors);
      return;
    }
    this.lastReadMs = ms;
    this.stamp = reading.hasTimedOut ? undefined : stamp;
    const answer = Buffer.from(reading.json);
    if (!this.answer?.equals(answer)) this.answer = answer;
  }

  publish(): void {
    const { answer } = this;
    if (!answer || answer === this.published) return;
    this.published = answer;
    for (const watcher of this.watchers) watcher.offer(answer);
  }
}
