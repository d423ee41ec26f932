import { CombinedGraphQLErrors, ServerError, type ApolloClient } from '@apollo/client';
import { MatchNamesDocument, type CharityClue, type MatchNamesQuery } from '../api.generated.js';

export type Answer = MatchNamesQuery['charityMatches'][number];

const USUAL_WAIT_SECONDS = 5;

/** One answer for each clue. Where a server allows less work in a request, it asks for half. */
export async function ask(
  client: ApolloClient,
  clues: CharityClue[],
  signal: AbortSignal,
): Promise<Answer[]> {
  try {
    const { data } = await client.query({
      query: MatchNamesDocument,
      variables: { clues },
      fetchPolicy: 'no-cache',
      context: { fetchOptions: { signal }, queryDeduplication: false },
    });
    return data?.charityMatches ?? [];
  } catch (error) {
    if (clues.length === 1 || !hasCode(error, 'LIMIT_EXCEEDED', 'TIMEOUT')) throw error;
    const half = Math.ceil(clues.length / 2);
    const first = await ask(client, clues.slice(0, half), signal);
    return [...first, ...(await ask(client, clues.slice(half), signal))];
  }
}

/** How long the server asks us to wait; undefined if waiting would not help. */
export function secondsToWait(error: unknown): number | undefined {
  if (!hasCode(error, 'RATE_LIMITED', 'OVERLOADED')) return undefined;
  const asked = ServerError.is(error) && Number(error.response.headers.get('retry-after'));
  return asked || USUAL_WAIT_SECONDS;
}

function hasCode(error: unknown, ...codes: string[]): boolean {
  if (CombinedGraphQLErrors.is(error)) {
    return error.errors.some(({ extensions }) => codes.includes(String(extensions?.code)));
  }
  return ServerError.is(error) && codes.some((code) => error.bodyText.includes(`"${code}"`));
}
