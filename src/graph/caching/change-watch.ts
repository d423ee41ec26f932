import type { Reader } from '../execution/graph-context.js';
import {
  ALL_COLUMNS,
  READ_CHANGES,
  READ_POSITION,
  type Changes,
  type Position,
} from './change-log.js';
import type { Reads } from './reads.js';

/** Tells whether anything that a plan reads has changed. */
export class ChangeWatch {
  /** The latest stamp. It rises with each check that finds a commit, and is 0 before the first. */
  latest = 0;
  /** The stamp at which everything was last taken to have changed. */
  allChangedAt = 0;
  /** For each watched table, the stamp at which each column last changed. */
  private changedAt = new Map<string, Map<string, number>>();
  private position: Position | undefined;
  private definitions: string | undefined;
  private running: Promise<unknown> = Promise.resolve();
  private next: Promise<number> | undefined;

  constructor(private readonly read: Reader) {}

  /** A stamp taken after this call. All who ask before a check is sent share that check. */
  stamp(): Promise<number> {
    if (!this.next) {
      // At the end of this turn of the event loop, when the other requests in it have asked too.
      const soon = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
      this.running = this.next = this.running.then(soon, soon).then(() => this.check());
    }
    return this.next;
  }

  /** Between a stamp and the latest. Without `reads`, any commit counts. */
  hasChanged(reads: Reads | undefined, since: number): boolean {
    if (since === this.latest) return false;
    if (!reads || since < this.allChangedAt) return true;
    return reads.tables.some((table) => {
      const columns = this.changedAt.get(table);
      if (!columns) return true;
      for (const [column, stamp] of columns) {
        if (stamp > since && (column === ALL_COLUMNS || reads.names.has(column))) return true;
      }
      return false;
    });
  }

  private async check(): Promise<number> {
    this.next = undefined;
    const earlier = this.position;
    const position = JSON.parse((await this.read(READ_POSITION, [])) as string) as Position;
    const isSameServer = position.startedAt === earlier?.startedAt;
    const isSamePlace =
      position.snapshot === earlier?.snapshot && position.replayed === earlier.replayed;
    if (isSameServer && isSamePlace) return this.latest;

    const changes = position.hasNotes ? await this.changesSince(earlier ?? position) : undefined;
    const isExplained =
      isSameServer &&
      changes?.position.startedAt === position.startedAt &&
      changes.definitions === this.definitions;
    this.latest++;
    this.position = changes?.position ?? position;
    this.definitions = changes?.definitions;
    if (isExplained && changes.notes) this.note(changes.notes);
    else this.startAfresh(changes?.watched ?? []);
    return this.latest;
  }

  private async changesSince({ snapshot }: Position): Promise<Changes | undefined> {
    try {
      return JSON.parse((await this.read(READ_CHANGES, [snapshot])) as string) as Changes;
    } catch {
      // The position alone is enough to be right.
      return undefined;
    }
  }

  private note(notes: NonNullable<Changes['notes']>): void {
    for (const [table, columns] of notes) {
      for (const column of columns.toLowerCase().match(/\w+|\*/g) ?? []) {
        this.changedAt.get(table)?.set(column, this.latest);
      }
    }
  }

  private startAfresh(watched: readonly string[]): void {
    this.allChangedAt = this.latest;
    this.changedAt = new Map(watched.map((table) => [table, new Map<string, number>()]));
  }
}
