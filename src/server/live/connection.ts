import type { GraphQLError, GraphQLFormattedError } from 'graphql';
import {
  CloseCode,
  GRAPHQL_TRANSPORT_WS_PROTOCOL,
  MessageType,
  parseMessage,
  validateMessage,
  type Message,
  type SubscribeMessage,
} from 'graphql-ws';
import type { WebSocket } from 'ws';
import type { Settings } from '../../settings.js';
import type { TrustedDocuments } from '../trusted/trusted-documents.js';
import type { Admission } from './admission.js';
import { Outbox } from './outbox.js';
import { tooLarge, type Peer } from './read-answer.js';
import type { TokenWatch } from './token-watch.js';
import type { Watcher } from './topic.js';
import type { Topics } from './topics.js';

export const GOING_AWAY = 1001;
const POLICY_VIOLATION = 1008;
const TRY_AGAIN_LATER = 1013;

const INIT_WITHIN_MS = 10_000;
const CLOSE_WITHIN_MS = 1000;
const LONGEST_ID = 200;
const LONGEST_REASON = 123;
const MOST_MESSAGES_A_SECOND = 100;

export interface Shared {
  settings: Settings;
  admission: Admission;
  topics: Topics;
  tokens: TokenWatch;
  trusted: TrustedDocuments | undefined;
}

/**
 * The server's side of the graphql-ws protocol, on one socket. The library's own server would
 * serialise an answer again for each of its watchers.
 */
export class Connection {
  private state: 'new' | 'identifying' | 'ready' | 'ended' = 'new';
  private readonly watchers = new Map<string, Watcher>();
  private readonly answers = new Map<string, Buffer>();
  private readonly outbox: Outbox;
  private readonly received = { since: 0, count: 0 };
  private isAdmin = false;
  private timer: NodeJS.Timeout;
  private forgetToken: (() => void) | undefined;

  /** `peer.authorization` is the header's until the client's first message has been checked. */
  constructor(
    private readonly socket: WebSocket,
    private readonly peer: Peer,
    private readonly shared: Shared,
  ) {
    this.outbox = new Outbox(socket);
    this.timer = setTimeout(() => {
      this.close(CloseCode.ConnectionInitialisationTimeout, 'Send connection_init first.');
    }, INIT_WITHIN_MS);
    // ws has closed the socket by then, with a code that names the client's fault.
    socket.on('error', () => this.close(CloseCode.BadRequest, ''));
    socket.on('close', () => this.release());
    for (const frame of ['ping', 'pong']) socket.on(frame, () => this.countMessage());
    socket.on('message', (data) => {
      this.countMessage();
      if (this.state === 'ended') return;
      this.receive((data as Buffer).toString()).catch((error: unknown) => {
        peer.log.error({ err: error }, 'A WebSocket message failed');
        this.close(CloseCode.InternalServerError, 'Something went wrong on the server.');
      });
    });
    if (socket.protocol !== GRAPHQL_TRANSPORT_WS_PROTOCOL) {
      const reason = `Use the subprotocol ${GRAPHQL_TRANSPORT_WS_PROTOCOL}, as the graphql-ws library does.`;
      this.close(CloseCode.SubprotocolNotAcceptable, reason);
    }
  }

  close(code: number, reason: string): void {
    if (this.state === 'ended') return;
    this.release();
    this.socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, LONGEST_REASON));
    this.timer = setTimeout(() => this.socket.terminate(), CLOSE_WITHIN_MS);
  }

  private release(): void {
    this.state = 'ended';
    clearTimeout(this.timer);
    this.forgetToken?.();
    for (const id of this.watchers.keys()) this.stop(id);
  }

  private countMessage(): void {
    const { received, shared, socket } = this;
    const { MAX_SUBSCRIPTIONS, MAX_WATCHED_BYTES } = shared.settings;
    const now = performance.now();
    if (now - received.since > 1000) Object.assign(received, { since: now, count: 0 });
    // A page may end all its subscriptions, and start as many, at once.
    if (++received.count > MOST_MESSAGES_A_SECOND + 2 * MAX_SUBSCRIPTIONS) {
      this.close(POLICY_VIOLATION, 'Too many messages in one second.');
    } else if (socket.bufferedAmount > 2 * MAX_WATCHED_BYTES) {
      this.close(POLICY_VIOLATION, 'Too many replies are unread.');
    }
  }

  private async receive(text: string): Promise<void> {
    let message: Message;
    try {
      message = this.shared.trusted ? parseNamingMessage(text) : parseMessage(text);
      // Fails for nesting that JSON.parse takes, but that no later step could walk.
      JSON.stringify(message);
    } catch (error) {
      return this.close(CloseCode.BadRequest, `Invalid message: ${(error as Error).message}`);
    }
    switch (message.type) {
      case MessageType.ConnectionInit:
        return this.identify(message.payload ?? {});
      case MessageType.Subscribe:
        return this.subscribe(message);
      case MessageType.Complete:
        return this.stop(message.id);
      case MessageType.Ping:
        return this.send({ type: MessageType.Pong });
      case MessageType.Pong:
        return;
      default:
        return this.close(CloseCode.BadRequest, `Only a server sends "${message.type}".`);
    }
  }

  private async identify(params: Record<string, unknown>): Promise<void> {
    if (this.state !== 'new') {
      return this.close(CloseCode.TooManyInitialisationRequests, 'Send connection_init once.');
    }
    this.state = 'identifying';
    clearTimeout(this.timer);
    const { peer, shared } = this;
    const header = /^Bearer /i.test(peer.authorization ?? '') ? peer.authorization : '';
    const given = params.authorization ?? params.Authorization ?? header;
    if (typeof given !== 'string' || !/^(Bearer |$)/i.test(given)) {
      return this.close(CloseCode.BadRequest, '"authorization" must be "Bearer <token>".');
    }
    peer.authorization = given || undefined;
    if (given) {
      const identity = await shared.tokens.identify(given).catch(() => undefined);
      if (this.state !== 'identifying') return;
      if (!identity) return this.close(TRY_AGAIN_LATER, 'The token cannot be checked just now.');
      const end = (reason: string): void => this.close(CloseCode.Forbidden, reason);
      if (!identity.viewer) return end(identity.reason);
      this.isAdmin = identity.viewer.isAdmin;
      this.forgetToken = shared.tokens.watch(given, identity.expiresAt, end);
    }
    this.state = 'ready';
    this.send({ type: MessageType.ConnectionAck });
  }

  private async subscribe({ id, payload: request }: SubscribeMessage): Promise<void> {
    const { peer, watchers, shared } = this;
    if (this.state !== 'ready') {
      return this.close(CloseCode.Unauthorized, 'Wait for connection_ack.');
    }
    if (id.length > LONGEST_ID) {
      return this.close(CloseCode.BadRequest, `An id has up to ${LONGEST_ID} characters.`);
    }
    if (watchers.has(id)) {
      return this.close(CloseCode.SubscriberAlreadyExists, `Subscriber for ${id} already exists`);
    }
    const refusal = shared.admission.admitSubscription(peer.client, watchers.size);
    if (refusal) return this.fail(id, [refusalOf(refusal)]);

    // Before the topics, where it could share what an admin watches.
    const verdict = shared.trusted?.judge(request) ?? {};
    const distrust = verdict.refusal ?? (this.isAdmin ? undefined : verdict.unlessAdmin);
    if (distrust)
      return this.fail(id, [{ message: distrust.message, extensions: { code: distrust.code } }]);

    const watcher: Watcher = {
      peer,
      request: { ...request, query: verdict.text ?? request.query },
      isStopped: false,
      offer: (answer) => void (watcher.isStopped || this.offer(id, answer)),
      fail: (errors) => void (watcher.isStopped || this.fail(id, errors)),
    };
    watchers.set(id, watcher);
    await shared.topics.add(watcher);
  }

  private offer(id: string, answer: Buffer): void {
    const { answers, shared } = this;
    if (answers.get(id) === answer) return;
    answers.set(id, answer);
    let bytes = 0;
    for (const { length } of answers.values()) bytes += length;
    if (bytes <= shared.settings.MAX_WATCHED_BYTES) this.outbox.put(id, answer);
    else this.fail(id, [refusalOf(tooLarge(shared.settings))]);
  }

  private fail(id: string, errors: readonly GraphQLFormattedError[]): void {
    this.stop(id);
    this.send({ id, type: MessageType.Error, payload: errors });
  }

  private stop(id: string): void {
    const watcher = this.watchers.get(id);
    if (watcher) this.shared.topics.remove(watcher);
    this.watchers.delete(id);
    this.answers.delete(id);
    this.outbox.drop(id);
  }

  private send(message: Message): void {
    this.socket.send(JSON.stringify(message));
  }
}

/** The protocol asks for a `query`, which a client that names its document may leave out. */
function parseNamingMessage(text: string): Message {
  const message = JSON.parse(text) as { type?: unknown; payload?: object } | null;
  if (message?.type === MessageType.Subscribe) message.payload = { query: '', ...message.payload };
  return validateMessage(message);
}

/** A limit's error, without the status that it would have over HTTP. */
function refusalOf({ message, extensions: { code, limit } }: GraphQLError): GraphQLFormattedError {
  return { message, extensions: { code, limit } };
}
