import { useApolloClient } from '@apollo/client/react';
import { useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import type { ProblemFragment } from '../api.generated.js';
import { messageOf } from '../screen/message-of.js';

/** The API's own reasons for turning a write down. */
export class Refused extends Error {
  constructor(readonly problems: ProblemFragment[]) {
    super(problems.map(({ message }) => message).join(' '));
  }
}

/** The record in a mutation's payload. Throws its user errors if it has any. */
export function accepted<
  Payload extends { userErrors: ProblemFragment[] },
  Key extends keyof Payload,
>(payload: Payload | null | undefined, key: Key): NonNullable<Payload[Key]> {
  if (payload?.userErrors.length) throw new Refused(payload.userErrors);
  const record = payload?.[key];
  if (record == null) throw new Error('The server gave no answer.');
  return record;
}

export interface Saving {
  isBusy: boolean;
  problems: ProblemFragment[];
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
    failure: state.error === undefined ? undefined : messageOf(state.error),
    run: (write) => void run(write),
  };
}
