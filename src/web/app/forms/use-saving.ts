import { useApolloClient } from '@apollo/client/react';
import { useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import type { ProblemFragment } from '../api.generated.js';
import { messageOf } from '../screen/message-of.js';

/** The API's own reasons for turning a write down. */
export class Refused extends Error {
  constructor(
    readonly problems: ProblemFragment[],
    /** The page of what the same request key has saved before. */
    readonly savedPath?: string,
  ) {
    super(problems.map(({ message }) => message).join(' '));
  }
}

interface Answer {
  userErrors: ProblemFragment[];
}

/** The record in a mutation's payload. Throws its user errors if it has any. */
export function accepted<Payload extends Answer, Key extends keyof Payload>(
  payload: Payload | null | undefined,
  key: Key,
  pathOf?: (record: NonNullable<Payload[Key]>) => string,
): NonNullable<Payload[Key]> {
  if (!payload) throw new Error('The server gave no answer.');
  const record = payload[key];
  if (payload.userErrors.length > 0)
    throw new Refused(payload.userErrors, record == null ? undefined : pathOf?.(record));
  if (record != null) return record;
  const message = 'It was saved, and has since been deleted.';
  throw new Refused([{ code: 'TAKEN', field: ['requestKey'], message }]);
}

/** The page of the record that was saved. */
export function acceptedPath<Payload extends Answer, Key extends keyof Payload>(
  payload: Payload | null | undefined,
  key: Key,
  pathOf: (record: NonNullable<Payload[Key]>) => string,
): string {
  return pathOf(accepted(payload, key, pathOf));
}

/** A record that is not found has gone too, perhaps by a request whose reply was lost. */
export function confirmDeleted(
  payload: (Answer & { deletedId: string | null }) | null | undefined,
): void {
  if (!payload?.userErrors.some(({ code }) => code === 'NOT_FOUND')) accepted(payload, 'deletedId');
}

/** A problem that the form finds itself, to show beside `input.<name>`. */
export function refusal(name: string, message: string): Refused {
  return new Refused([{ code: 'INVALID', field: ['input', name], message }]);
}

export interface Saving {
  isBusy: boolean;
  problems: ProblemFragment[];
  savedPath: string | undefined;
  /** Why the last write failed, in words. */
  failure: string | undefined;
  /** Runs a write, and goes to the path that it returns. */
  run: (write: () => Promise<string>) => void;
}

export function useSaving(): Saving {
  const client = useApolloClient();
  const navigate = useNavigate();
  const [state, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  // A second click can arrive before the render that would disable the button.
  const isRunning = useRef(false);

  async function run(write: () => Promise<string>): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    try {
      const path = await write();
      // One write can change many lists, counts and shares.
      await client.cache.reset();
      await navigate(path, { replace: true });
    } catch (error) {
      isRunning.current = false;
      setState({ isBusy: false, error });
    }
  }

  return {
    isBusy: state.isBusy,
    problems: state.error instanceof Refused ? state.error.problems : [],
    savedPath: state.error instanceof Refused ? state.error.savedPath : undefined,
    failure: state.error === undefined ? undefined : messageOf(state.error),
    run: (write) => void run(write),
  };
}
