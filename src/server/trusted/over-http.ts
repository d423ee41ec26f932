import { GraphQLError } from 'graphql';
import { Refusal } from '../../refusal.js';
import type { RequestContext } from '../http/context.js';
import type { Naming, TrustedDocuments } from './trusted-documents.js';

/** One operation, as Apollo reads it: a GET's from `search`, and any other's from `body`. */
export interface Sent {
  search: string;
  body: unknown;
}

/** Puts a trusted document's text in place of whatever named it, so that Apollo can run no other. */
export async function withTrustedText(
  trusted: TrustedDocuments,
  isGet: boolean,
  sent: Sent,
  { identify }: RequestContext,
): Promise<Sent | Refusal> {
  const params = new URLSearchParams(sent.search);
  const naming = (isGet ? Object.fromEntries(params) : { ...(sent.body as object) }) as Naming;
  if (isGet) naming.extensions = jsonIn(params.get('extensions'));
  const { text, refusal, unlessAdmin } = trusted.judge(naming);
  if (text === undefined) {
    try {
      const isRefused = unlessAdmin && !(await identify()).viewer?.isAdmin;
      return refusal ?? (isRefused ? unlessAdmin : sent);
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      return new Refusal(503, 'UNAVAILABLE', error.message);
    }
  }

  const extensions = { ...(naming.extensions as object), persistedQuery: undefined };
  if (!isGet) return { search: '', body: { ...naming, query: text, extensions } };
  params.set('query', text);
  params.set('extensions', JSON.stringify(extensions));
  return { search: `?${params.toString()}`, body: undefined };
}

function jsonIn(text: string | null): unknown {
  try {
    return JSON.parse(text ?? '{}');
  } catch {
    return undefined;
  }
}
