import {
  context,
  createContextKey,
  isSpanContextValid,
  SpanKind,
  SpanStatusCode,
  trace,
  type Span,
} from '@opentelemetry/api';
import type { DocumentNode, OperationDefinitionNode } from 'graphql';
import { documentWithoutValues, sqlWithoutValues } from './without-values.js';

/** What OpenTelemetry's context carries from an operation to its statements. */
interface Place {
  operation: Span;
  path?: string;
}

const PLACE = createContextKey('charity-graph place');

// Asked for each time: an SDK may be loaded later, and by another copy of the API.
const tracer = (): ReturnType<typeof trace.getTracer> => trace.getTracer('charity-graph');

export interface OperationTrace {
  /** The statements that `work` starts belong to the operation. */
  within: <T>(work: () => T) => T;
  fail: (code: unknown) => void;
  end: () => void;
}

/** Undefined unless an SDK is loaded. */
export function traceOperation(
  document: DocumentNode,
  { operation: type, name }: OperationDefinitionNode,
): OperationTrace | undefined {
  const attributes = { 'graphql.operation.type': type, 'graphql.operation.name': name?.value };
  const span = tracer().startSpan(type, { kind: SpanKind.SERVER, attributes });
  if (!isSpanContextValid(span.spanContext())) return undefined;
  if (span.isRecording()) span.setAttribute('graphql.document', documentWithoutValues(document));
  const own = trace.setSpan(context.active(), span).setValue(PLACE, { operation: span });
  return {
    within: (work) => context.with(own, work),
    fail: (code) => fail(span, code),
    end: () => span.end(),
  };
}

/** The statements that `work` starts are those of this path of the plan. */
export function atPath<T>(path: string | undefined, work: () => T): T {
  const place = currentPlace();
  return place ? context.with(context.active().setValue(PLACE, { ...place, path }), work) : work();
}

/** Within a traced operation, starts a statement's span, and gives what ends it. */
export function traceStatement(sql: string): ((error?: unknown) => void) | undefined {
  const place = currentPlace();
  if (!place) return undefined;
  const text = sqlWithoutValues(sql);
  const summary = /[a-z]+/i.exec(text)?.[0].toUpperCase().replace('WITH', 'SELECT') ?? 'postgresql';
  const span = tracer().startSpan(summary, {
    kind: SpanKind.CLIENT,
    attributes: {
      'db.system.name': 'postgresql',
      'db.query.summary': summary,
      'db.query.text': text,
      'charity_graph.plan.path': place.path,
    },
  });
  return (error) => {
    if (error) {
      const { code, severity } = error as { code?: string; severity?: string };
      if (code && severity) span.setAttribute('db.response.status_code', code);
      fail(span, code);
    }
    span.end();
  };
}

/** Ends a statement's span, if it has one, when its result settles. */
export function endAfter<T>(
  result: Promise<T>,
  end: ReturnType<typeof traceStatement>,
): Promise<T> {
  if (end) result.then(() => end(), end);
  return result;
}

/** A timer that an operation started keeps its context, but is no part of it once it has ended. */
function currentPlace(): Place | undefined {
  const place = context.active().getValue(PLACE) as Place | undefined;
  return place?.operation.isRecording() ? place : undefined;
}

/** With a code alone, since a message may quote a value. */
function fail(span: Span, code: unknown): void {
  span.setAttribute('error.type', typeof code === 'string' ? code : '_OTHER');
  span.setStatus({ code: SpanStatusCode.ERROR });
}
