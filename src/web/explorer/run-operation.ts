import {
  getOperationAST,
  parse,
  type FormattedExecutionResult,
  type OperationDefinitionNode,
} from 'graphql';
import { meros } from 'meros/browser';
import { from, tap, type Observable } from 'rxjs';
import { currentAuthorization } from '../common/token.js';
import type { LoadPlan } from './load-plan.js';
import { IN_PARTS, nameOfPart, withPart, type Part } from './merge-part.js';

export interface Operation {
  query: string;
  operationName?: string | null;
  variables?: unknown;
  headers?: Record<string, string>;
}

export interface Run {
  operation: Operation;
  /** Without the plan, unless the operation's own headers asked for it. */
  result: FormattedExecutionResult;
  plan: LoadPlan | undefined;
  roundTripMs: number;
  /** Set if the answer comes in parts. */
  arrivals?: Arrival[];
}

export interface Arrival {
  name: string;
  ms: number;
}

/** Asks for the whole answer at once, whatever the operation defers. */
export async function runOperation(operation: Operation): Promise<Run> {
  const { response, start } = await send(operation, 'application/json');
  return runOf(operation, await jsonOf(response), performance.now() - start);
}

/** Gives the run so far as each part arrives. */
export function runInParts(operation: Operation): Observable<Run> {
  async function* runs(signal: AbortSignal): AsyncGenerator<Run> {
    const { response, start } = await send(operation, IN_PARTS, signal);
    // The library's own type for a part refers to itself.
    const parts: Response | AsyncIterable<{ json: boolean; body: Part }> = await meros(response);
    if (parts instanceof Response) {
      yield runOf(operation, await jsonOf(parts), performance.now() - start);
      return;
    }
    let result: FormattedExecutionResult = {};
    let arrivals: Arrival[] = [];
    for await (const part of parts) {
      const ms = performance.now() - start;
      if (!part.json) throw new Error('Expected JSON in each part from /graphql.');
      result = withPart(result, part.body);
      arrivals = [...arrivals, { name: nameOfPart(part.body), ms }];
      yield { ...runOf(operation, result, ms), arrivals };
    }
  }
  const hangUp = new AbortController();
  return from(runs(hangUp.signal)).pipe(tap({ unsubscribe: () => hangUp.abort() }));
}

async function send(
  operation: Operation,
  accept: string,
  signal?: AbortSignal,
): Promise<{ response: Response; start: number }> {
  const { query, operationName, variables } = operation;
  const headers = new Headers({
    'content-type': 'application/json',
    'x-explain': 'true',
    ...(await currentAuthorization()),
  });
  for (const [name, value] of Object.entries(operation.headers ?? {})) headers.set(name, value);
  // Only this format of parts is read here.
  if (headers.get('accept')?.includes('multipart') ?? accept === IN_PARTS)
    headers.set('accept', accept);

  const body = JSON.stringify({ query, operationName, variables });
  const start = performance.now();
  return { response: await fetch('/graphql', { method: 'POST', headers, body, signal }), start };
}

async function jsonOf(response: Response): Promise<FormattedExecutionResult> {
  if (!response.headers.get('content-type')?.includes('json')) {
    throw new Error(`Expected JSON from /graphql, but got HTTP ${response.status} without it.`);
  }
  return (await response.json()) as FormattedExecutionResult;
}

function runOf(operation: Operation, whole: FormattedExecutionResult, roundTripMs: number): Run {
  const { loadPlan, ...extensions } = whole.extensions ?? {};
  const hidesPlan = loadPlan && !new Headers(operation.headers).has('x-explain');
  const result = hidesPlan ? { ...whole, extensions } : whole;
  return { operation, result, plan: loadPlan as LoadPlan | undefined, roundTripMs };
}

/** Only a query may be run unasked, or more than once. */
export function isQuery(operation: Operation): boolean {
  return String(definitionOf(operation)?.operation) === 'query';
}

export function isSubscription(operation: Operation): boolean {
  return String(definitionOf(operation)?.operation) === 'subscription';
}

/** For a moment after an edit, GraphiQL still sends the name that the earlier text had. */
export function withoutStaleName(operation: Operation): Operation {
  return definitionOf(operation) ? operation : { ...operation, operationName: undefined };
}

function definitionOf({ query, operationName }: Operation): OperationDefinitionNode | undefined {
  try {
    return getOperationAST(parse(query), operationName) ?? undefined;
  } catch {
    return undefined;
  }
}
