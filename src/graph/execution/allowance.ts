import { GraphQLError } from 'graphql';
import pLimit, { type LimitFunction } from 'p-limit';
import { limitError } from '../limit-error.js';
import type { Cost } from '../planner/cost.js';
import type { WhereLimits } from '../where/question.js';

const MOST_STATEMENTS_AT_ONCE = 3;

/** What a request may have in hand without asking the server for room. */
export const FREE_BYTES = 256 * 1024;

export interface Limits extends WhereLimits {
  MAX_NODES: number;
  MAX_WORK: number;
  MAX_RESPONSE_BYTES: number;
  REQUEST_TIMEOUT_MS: number;
}

/** The server's side of a request. */
export interface Visit {
  client: string;
  /** Set once nobody waits for the answer. */
  readonly isGone: boolean;
  /** Is told when the request has more than FREE_BYTES in hand. It may wait, or refuse. */
  hold: (bytes: number) => Promise<void>;
}

/** What one request may still use. The operations of a batch share one. */
export class Allowance {
  /** Why the request can have no answer, once that is known. */
  refusal: GraphQLError | undefined;
  /** Set once it has asked for room. */
  private isLarge = false;
  private readonly deadline: number;
  private readonly spent = { possibleNodes: 0, work: 0 };
  private readonly bytes = { read: 0, written: 0 };
  private turns: LimitFunction | undefined;

  constructor(
    readonly limits: Limits,
    private readonly visit: Visit,
  ) {
    this.deadline = performance.now() + limits.REQUEST_TIMEOUT_MS;
  }

  get client(): string {
    return this.visit.client;
  }

  get isGone(): boolean {
    return this.visit.isGone || this.refusal !== undefined;
  }

  get bytesLeft(): number {
    return this.limits.MAX_RESPONSE_BYTES - this.bytes.written;
  }

  /** Pays for an operation before it runs, or says why it cannot. */
  spend({ possibleNodes, work, dearest }: Cost): GraphQLError | undefined {
    const { spent, limits } = this;
    const subject = spent.work > 0 ? 'This batch' : 'This operation';
    if (spent.possibleNodes + possibleNodes > limits.MAX_NODES) {
      const message = `${subject} could return ${spent.possibleNodes + possibleNodes} records, and the limit is ${limits.MAX_NODES}. Ask for smaller pages with "first" or "last", or nest fewer lists.`;
      return limitError('MAX_NODES', message);
    }
    if (spent.work + work > limits.MAX_WORK) {
      const advice = dearest
        ? `Its dearest test is "${dearest.path}" of "${dearest.field}", at ${dearest.work}. Leave that out, or start from fewer records.`
        : 'Ask for fewer counts and searches at once.';
      const message = `${subject} asks for ${spent.work + work} units of work, and the limit is ${limits.MAX_WORK}. ${advice}`;
      return limitError('MAX_WORK', message, dearest?.path);
    }
    spent.possibleNodes += possibleNodes;
    spent.work += work;
    return undefined;
  }

  /**
   * For the parts of an operation that has been paid for whole. They can come to more, as each runs
   * its list's filter again, and then pay the difference.
   */
  prepaid({ work }: Cost): (part: Cost) => GraphQLError | undefined {
    let left = work;
    return (part) => {
      const due = Math.max(0, part.work - left);
      left -= part.work - due;
      return this.spend({ ...part, possibleNodes: 0, work: due });
    };
  }

  /** Throws if no more of the request's statements should start. */
  readonly check = (): void => {
    if (this.refusal) throw this.refusal;
    if (this.visit.isGone) {
      throw this.refuse(
        new GraphQLError('The client has gone.', { extensions: { code: 'TIMEOUT' } }),
      );
    }
    if (performance.now() < this.deadline) return;
    throw new GraphQLError(
      `The request ran for longer than ${this.limits.REQUEST_TIMEOUT_MS} ms. Split it into smaller ones.`,
      { extensions: { code: 'TIMEOUT', limit: 'REQUEST_TIMEOUT_MS' } },
    );
  };

  /**
   * Runs a few statements at a time, so that a hundred slow fields cannot take the pool. Those of a
   * large request go one by one, or others' would wait in line behind them.
   */
  inTurn<T>(fetch: () => Promise<T>): Promise<T> {
    this.turns ??= pLimit(this.isLarge ? 1 : MOST_STATEMENTS_AT_ONCE);
    return this.turns(fetch);
  }

  /** Counts bytes that came from the database, or that go into the response. */
  count(kind: 'read' | 'written', bytes: number): void {
    if ((this.bytes[kind] += bytes) <= this.limits.MAX_RESPONSE_BYTES) return;
    const message = `The response would be larger than ${this.limits.MAX_RESPONSE_BYTES} bytes. Ask for smaller pages, or for fewer fields.`;
    throw this.refusal ?? this.refuse(limitError('MAX_RESPONSE_BYTES', message));
  }

  /** Gives a promise if what has been counted is more than a request may have without room. */
  hold(): Promise<void> | undefined {
    const { read, written } = this.bytes;
    return Math.max(read, written) > FREE_BYTES ? this.holdAsLarge() : undefined;
  }

  /** Waits for room, before work that is known to take much of it. */
  holdAsLarge(): Promise<void> {
    this.isLarge = true;
    if (this.turns) this.turns.concurrency = 1;
    const bytes = Math.max(this.bytes.read, this.bytes.written, FREE_BYTES);
    return this.visit.hold(bytes).catch((error: GraphQLError) => {
      throw this.refuse(error);
    });
  }

  private refuse(error: GraphQLError): GraphQLError {
    return (this.refusal ??= error);
  }
}
