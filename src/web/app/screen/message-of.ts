import { ServerError, ServerParseError } from '@apollo/client';

/** What to tell a person about a failed request. */
export function messageOf(error: unknown): string {
  if (ServerError.is(error) || ServerParseError.is(error)) {
    return apiMessageIn(error.bodyText) ?? `The server answered with HTTP ${error.statusCode}.`;
  }
  // This is how fetch reports that no answer came.
  if (error instanceof TypeError) return 'The server could not be reached. Check your connection.';
  return error instanceof Error ? error.message : String(error);
}

function apiMessageIn(body: string): string | undefined {
  try {
    return (JSON.parse(body) as { errors?: { message: string }[] }).errors?.[0]?.message;
  } catch {
    return undefined;
  }
}
