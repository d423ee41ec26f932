/** Whom a statement is for. */
export interface Asker {
  /** Requests with the same name share one part of the pool. */
  client: string;
  /** Set once nobody waits for the answer. */
  isGone: boolean;
  /** Throws if the statement should not start after all. */
  check: () => void;
}

/** Quick statements share connections, heavy ones keep the database busy, and the rest do neither. */
export type Lane = 'quick' | 'heavy' | 'other';

/** The most of the pool that one client may fill with each kind of statement. */
const MOST_OF_POOL: Record<Lane, number> = { quick: 0.2, heavy: 0.4, other: 1 };

interface Claim {
  lane: Lane;
  /** In connections. */
  size: number;
}

interface Account {
  statements: number;
  held: Record<Lane, number>;
  waiting: (Claim & { start: () => void })[];
}

/**
 * Divides a pool between clients. Each may hold twice what is still free: one alone gets two
 * thirds, two get two fifths each, and so on, which always leaves some for a newcomer.
 */
export class Shares {
  private readonly accounts = new Map<string, Account>();
  private readonly queue = new Set<Account>();
  private held = 0;

  constructor(private readonly poolSize: number) {}

  /** Gives a promise only if the client must wait its turn. Follow each call with `giveBack`. */
  take(client: string, claim: Claim): Promise<void> | undefined {
    const account = this.accounts.get(client) ?? this.open(client);
    const isNext = !account.waiting.some(({ lane }) => lane === claim.lane);
    if (isNext && this.fits(account, claim)) return void this.count(account, claim, 1);
    this.queue.add(account);
    return new Promise((start) => account.waiting.push({ ...claim, start }));
  }

  giveBack(client: string, claim: Claim): void {
    const account = this.accountOf(client);
    this.count(account, claim, -1);
    for (const waiter of this.queue) this.startWaiting(waiter);
    if (account.statements === 0) this.accounts.delete(client);
  }

  /** Changes a claim that has turned out too small. */
  correct(client: string, claim: Claim, truth: Claim): void {
    const account = this.accountOf(client);
    this.count(account, claim, -1);
    this.count(account, Object.assign(claim, truth), 1);
  }

  private accountOf(client: string): Account {
    const account = this.accounts.get(client);
    if (!account) throw new Error('Expected the client to hold a share.');
    return account;
  }

  private open(client: string): Account {
    const account = { statements: 0, held: { quick: 0, heavy: 0, other: 0 }, waiting: [] };
    this.accounts.set(client, account);
    return account;
  }

  private startWaiting(account: Account): void {
    account.waiting = account.waiting.filter((claim) => {
      if (!this.fits(account, claim)) return true;
      this.count(account, claim, 1);
      claim.start();
      return false;
    });
    if (account.waiting.length === 0) this.queue.delete(account);
  }

  private fits({ statements, held }: Account, { lane, size }: Claim): boolean {
    if (statements === 0) return true;
    const fitsLane = held[lane] === 0 || held[lane] + size <= MOST_OF_POOL[lane] * this.poolSize;
    return fitsLane && held.quick + held.heavy + held.other < 2 * (this.poolSize - this.held);
  }

  private count(account: Account, { lane, size }: Claim, sign: 1 | -1): void {
    account.statements += sign;
    account.held[lane] += sign * size;
    this.held += sign * size;
  }
}
