import type { Socket } from 'node:net';
import pg from 'pg';
import type { Statement } from '../../graph/execution/graph-context.js';
import { errorCode, isDatabaseUnavailable } from '../errors.js';
import { holdWrites } from '../writing/send-ahead.js';
import type { Asker } from './shares.js';

/** Nothing joins a line that has stood still for this long. */
const STALLED_MS = 50;

/** After this long, those behind the first leave. */
const STUCK_MS = 100;

/** The first is then cancelled if nobody wants it. That costs its connection, so a short one may end. */
const WORTH_CANCELLING_MS = 300;

// PostgreSQL keeps a prepared statement until its connection ends, so one that has met this many
// shapes is closed. That bounds the server's memory whatever clients send.
const MOST_PREPARED_PER_CONNECTION = 100;

const UNKNOWN_STATEMENT = '26000';

/** The answer for a statement that another one held up, or spoiled: send it again, alone. */
export const DISPLACED = Symbol('displaced');

/** `ms` is the time since the line last moved. Only the first in a line is timed fairly. */
export type Answer = { rows: unknown[][]; ms: number; wasFirst: boolean } | typeof DISPLACED;

export interface Sending {
  statement: Statement;
  values: unknown[];
  asker: Pick<Asker, 'isGone'> | undefined;
  expectedMs: number;
  /** Called while it keeps the connection to itself, whatever was expected. */
  onStuck: () => void;
}

interface Place {
  sending: Sending;
  settle: (answer: Answer) => void;
}

type Client = pg.PoolClient & pg.Client & { processID: number; secretKey: number };

const preparedOn = new WeakMap<Client, Set<string>>();

/** A connection, taken from the pool for as long as statements are in line on it. */
export class Line {
  /** The work that is in line. */
  expectedMs = 0;
  private readonly connecting: Promise<Client>;
  private client: Client | undefined;
  private readonly places: Place[] = [];
  private movedAt = performance.now();
  /** Set when the connection is to be closed once its line is empty. */
  private isSpent = false;

  constructor(
    pool: pg.Pool,
    private readonly onEmpty: (line: Line) => void,
  ) {
    this.connecting = pool.connect().then((client) => {
      this.movedAt = performance.now();
      return (this.client = client as Client);
    });
  }

  /** Whether a statement sent now would wait for no more than this much work. */
  waitsAtMost(ms: number, now: number): boolean {
    return this.expectedMs <= ms && !this.isSpent && now - this.movedAt < STALLED_MS;
  }

  send(sending: Sending): Promise<Answer> {
    const { statement, values, expectedMs } = sending;
    return new Promise((settle, reject: (error: Error) => void) => {
      const place = { sending, settle };
      const wasFirst = this.places.push(place) === 1;
      this.expectedMs += expectedMs;

      const finish = (error: Error | null, result?: pg.QueryArrayResult): void => {
        if (!this.places.includes(place)) return;
        const now = performance.now();
        // Taken out, since V8 keeps pg's result until a full collection, and would keep this too.
        if (!error)
          settle({ rows: result?.rows.splice(0) ?? [], ms: now - this.movedAt, wasFirst });
        // The statement before it was to prepare this one too, and failed.
        else if (errorCode(error) === UNKNOWN_STATEMENT && !wasFirst) settle(DISPLACED);
        else reject(error);
        this.isSpent ||= error !== null && isDatabaseUnavailable(error);
        this.movedAt = now;
        this.leave(place);
      };
      const write = (client: Client): void => {
        const { text, name } = statement;
        if (name !== undefined) this.countPrepared(client, name);
        holdWrites(client);
        client.query({ text, name, values, rowMode: 'array' }, finish);
      };
      if (this.client) write(this.client);
      else this.connecting.then(write).catch(finish);
    });
  }

  /** Called from time to time, to free what a statement that does not end is holding. */
  inspect(now: number, silenceMs: number): void {
    const [first, ...behind] = this.places;
    if (!first || !this.client || now - this.movedAt < STUCK_MS) return;
    const isUnwanted =
      first.sending.asker?.isGone === true && now - this.movedAt > WORTH_CANCELLING_MS;
    first.sending.onStuck();
    // What was sent cannot be unsent, and a late cancel could hit the connection's next user.
    this.isSpent ||= behind.length > 0 || isUnwanted;
    for (const place of behind) {
      place.settle(DISPLACED);
      this.leave(place);
    }
    if (now - this.movedAt > silenceMs) this.client.connection.stream.destroy();
    else if (isUnwanted) cancel(this.client);
  }

  private leave(place: Place): void {
    this.places.splice(this.places.indexOf(place), 1);
    this.expectedMs -= place.sending.expectedMs;
    if (this.places.length > 0) return;
    this.onEmpty(this);
    // pg would first wait for the answers of those that have left.
    if (this.isSpent) this.client?.connection.stream.destroy();
    this.client?.release(this.isSpent);
  }

  private countPrepared(client: Client, name: string): void {
    let prepared = preparedOn.get(client);
    if (!prepared) preparedOn.set(client, (prepared = new Set()));
    this.isSpent ||= prepared.add(name).size >= MOST_PREPARED_PER_CONNECTION;
  }
}

interface CancelConnection extends pg.Connection {
  connect: (portOrPath: number | string, host?: string) => void;
  cancel: (processId: number, secretKey: number) => void;
}

/** The protocol's own request, which needs no free connection and passes through a pooler. */
function cancel({ host, port, processID, secretKey }: Client): void {
  const connection = new pg.Connection() as CancelConnection;
  // If it fails, the next inspection tries again, and the statement's timeout still holds.
  connection.on('error', () => undefined);
  connection.on('connect', () => connection.cancel(processID, secretKey));
  if (host.startsWith('/')) connection.connect(`${host}/.s.PGSQL.${port}`);
  else connection.connect(port, host);
  const socket = connection.stream as Socket;
  socket.setTimeout(1000, () => socket.destroy()).unref();
}
