import type { EventEmitter } from 'node:events';
import { finished } from 'node:stream';
import type { MikroORM } from '@mikro-orm/postgresql';
import type { GraphQLError } from 'graphql';
import type { Delivery } from '../graph/deferring/deliver.js';
import type { Executor, OperationRequest, Result } from '../graph/execution/executor.js';
import {
  endAfter,
  traceOperation,
  traceStatement,
  type OperationTrace,
} from '../graph/tracing/spans.js';
import type { RequestContext } from './http/context.js';

/** Runs an operation, in a span if an SDK is loaded. */
export function executeTraced(
  execute: Executor,
  request: OperationRequest & { context: RequestContext },
): Promise<Result> {
  const trace = traceOperation(request.document, request.operation);
  if (!trace) return execute(request);
  return trace
    .within(() => execute(request))
    .then(
      (result) => {
        const { errors, later } = result;
        const { inParts } = request.context;
        noteErrors(trace, errors);
        if (later && inParts) {
          later.deliveries = tracedParts(trace, later.deliveries);
          // A client that has gone asks for no more parts, so the last may never come.
          finished(inParts.response, trace.end);
        } else {
          trace.end();
        }
        return result;
      },
      (error: unknown) => {
        trace.fail(undefined);
        trace.end();
        throw error;
      },
    );
}

async function* tracedParts(
  trace: OperationTrace,
  deliveries: AsyncGenerator<Delivery>,
): AsyncGenerator<Delivery> {
  for (;;) {
    const next = await trace.within(() => deliveries.next());
    if (next.done) return;
    for (const { errors } of next.value.arrived) noteErrors(trace, errors);
    yield next.value;
  }
}

function noteErrors(trace: OperationTrace, [first]: readonly GraphQLError[] = []): void {
  if (first) trace.fail(first.extensions.code);
}

type Callback = (error: unknown, result: unknown) => void;
type Query = string | { text: string; submit?: unknown };
type Connection = { query: (query: Query, ...rest: unknown[]) => unknown };

/** At the connection, since a mutation also sends statements past the ORM, in the ORM's transaction. */
export function traceOrmStatements(orm: MikroORM): void {
  const { pool } = orm.em.getKnex().client as { pool: Pick<EventEmitter, 'on'> };
  const traced = new WeakSet<Connection>();
  pool.on('acquireSuccess', (_event, connection: Connection) => {
    if (traced.has(connection)) return;
    traced.add(connection);
    const send = connection.query.bind(connection);
    connection.query = (query, ...rest) => {
      const { text, submit } = typeof query === 'string' ? { text: query, submit: false } : query;
      const end = submit ? undefined : traceStatement(text);
      if (!end) return send(query, ...rest);
      if (typeof rest.at(-1) !== 'function')
        return endAfter(send(query, ...rest) as Promise<unknown>, end);
      const callback = rest.pop() as Callback;
      const done: Callback = (error, result) => (end(error), callback(error, result));
      return send(query, ...rest, done);
    };
  });
}
