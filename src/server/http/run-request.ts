import { HeaderMap } from '@apollo/server';
import type { FastifyReply } from 'fastify';
import { giveWay } from '../../graph/execution/give-way.js';
import { withTrustedText, type Sent } from '../trusted/over-http.js';
import type { RequestContext } from './context.js';
import { deferFormatOf } from './incremental.js';
import type { OpenApi } from './open-api.js';
import { Refusal } from '../../refusal.js';

export interface Answer<Body = string> {
  status: number;
  headers: HeaderMap;
  body: Body;
}

/** A whole response's text, or that of each part as it is ready. */
export type Body = string | AsyncIterable<string>;

/** Hands a request to Apollo: its one operation, or each of a batch in turn. */
export async function runRequest(
  { apollo, documents, trusted }: Pick<OpenApi, 'apollo' | 'documents' | 'trusted'>,
  { request, raw }: FastifyReply,
  context: RequestContext,
): Promise<Answer<Body>> {
  const { method, url, body } = request;
  const headers = new HeaderMap();
  for (const [name, value] of Object.entries(request.headers)) {
    if (value) headers.set(name, Array.isArray(value) ? value.join(', ') : value);
  }
  const search = method === 'GET' ? searchOf(url) : '';

  const isBatch = method === 'POST' && Array.isArray(body);
  const accept = headers.get('accept');
  const format = deferFormatOf(accept);
  if (format) {
    // Apollo refuses parts that are asked for in no named format, and a whole answer to who names none.
    const whole = accept?.includes('json')
      ? accept.replace(/multipart\/mixed[^,]*,?/g, '')
      : 'application/json';
    headers.set('accept', `multipart/mixed;${format},${whole}`);
    if (!isBatch) context.inParts = { format, response: raw };
  }

  async function run(operation: unknown): Promise<Answer<Body>> {
    let sent: Sent | Refusal = { search, body: withoutBlankName(operation) };
    if (trusted) sent = await withTrustedText(trusted, method === 'GET', sent, context);
    if (sent instanceof Refusal) return answerOf(sent);
    const given = method === 'GET' ? request.query : operation;
    if (documents.isLongAndNew(given)) await waitForRoom(context);
    const response = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method, headers, search: sent.search, body: sent.body },
      context: () => Promise.resolve(context),
    });
    return {
      status: response.status ?? 200,
      headers: response.headers,
      body: response.body.kind === 'complete' ? response.body.string : response.body.asyncIterator,
    };
  }

  const answer = isBatch
    ? await runBatch(body, context, run as (operation: unknown) => Promise<Answer>)
    : await run(body);
  if (context.writes.mayHaveSaved && answer.status !== 200) {
    // Clients and proxies send a failed request again, and this one would then write twice.
    answer.status = 200;
    answer.headers.delete('retry-after');
  }
  return answer;
}

/** For one operation, so that the others of its batch go on. */
function answerOf(refusal: Refusal): Answer {
  const headers = new HeaderMap([['content-type', 'application/json; charset=utf-8']]);
  if (refusal.statusCode === 503) headers.set('retry-after', '1');
  return { status: refusal.statusCode, headers, body: `${JSON.stringify(refusal.toBody())}\n` };
}

async function runBatch(
  operations: unknown[],
  { settings }: RequestContext,
  run: (operation: unknown) => Promise<Answer>,
): Promise<Answer> {
  if (operations.length > settings.MAX_BATCH) {
    const message = `A batch holds up to ${settings.MAX_BATCH} operations, and this one has ${operations.length}. Send several batches.`;
    throw new Refusal(400, 'LIMIT_EXCEEDED', message, 'MAX_BATCH');
  }
  const answers: Answer[] = [];
  for (const operation of operations) answers.push(await run(operation));
  // Clients fail a whole batch for its status, so one good answer makes it a success.
  const lead = answers.find(({ status }) => status === 200) ?? answers[0];
  if (!lead) throw new Refusal(400, 'BAD_REQUEST', 'The batch holds no operation.');
  return { ...lead, body: `[${answers.map(({ body }) => body.trimEnd()).join()}]\n` };
}

/** A long document waits as a large response does, before it is parsed. */
async function waitForRoom({ allowance, writes }: RequestContext): Promise<void> {
  try {
    await allowance.holdAsLarge();
    await giveWay();
  } catch (error) {
    // The answers of a batch that has written must be sent, so only this operation is refused.
    if (writes.mayHaveSaved) return;
    throw new Refusal(503, 'OVERLOADED', (error as Error).message, 'MAX_RESPONSE_BYTES');
  }
}

// Some clients send an empty operationName for an operation that has no name.

function withoutBlankName(operation: unknown): unknown {
  const isBlank = (operation as { operationName?: unknown } | undefined)?.operationName === '';
  return isBlank ? { ...(operation as object), operationName: null } : operation;
}

function searchOf(url: string): string {
  const start = url.indexOf('?');
  return start < 0 ? '' : url.slice(start).replace(/(?<=[?&])operationName=?(&|$)/, '');
}
