import type { ApolloClient } from '@apollo/client';
import { useSyncExternalStore } from 'react';
import type { CandidateFragment } from '../api.generated.js';
import { messageOf } from '../screen/message-of.js';
import { ask, secondsToWait, type Answer } from './ask.js';
import type { List } from './list.js';

export interface Run {
  list: List;
  /** Of the first entries, in their order. */
  answers: Answer[];
  /** What a person chose for a row. Null is none of its candidates. */
  choices: ReadonlyMap<number, CandidateFragment | null>;
  state: 'running' | 'waiting' | 'stopped' | 'done';
  failure?: string;
  isSaved: boolean;
}

export type Outcome = 'matched' | 'doubtful' | 'none';

const CLUES_A_REQUEST = 25;

// It lives outside the screen, so that a look at another page loses no work.
let run: Run | undefined;
let asking = new AbortController();
const watchers = new Set<() => void>();

function watch(watcher: () => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

function warn(event: Event): void {
  event.preventDefault();
}

function show(next: Run | undefined): void {
  run = next;
  if (run && !run.isSaved) addEventListener('beforeunload', warn);
  else removeEventListener('beforeunload', warn);
  for (const watcher of watchers) watcher();
}

function change(changes: Partial<Run>): void {
  show(run && { ...run, ...changes });
}

export function useRun(): Run | undefined {
  return useSyncExternalStore(watch, () => run);
}

export function startRun(client: ApolloClient, list: List): void {
  show({ list, answers: [], choices: new Map(), state: 'running', isSaved: false });
  void goOn(client);
}

export async function goOn(client: ApolloClient): Promise<void> {
  asking.abort();
  const { signal } = (asking = new AbortController());
  while (run && run.answers.length < run.list.entries.length) {
    const { list, answers } = run;
    change({ state: 'running', failure: undefined });
    try {
      const next = list.entries.slice(answers.length, answers.length + CLUES_A_REQUEST);
      const clues = next.map(({ clue }) => clue);
      const more = await ask(client, clues, signal);
      if (signal.aborted) return;
      change({ answers: [...answers, ...more], isSaved: false });
    } catch (error) {
      if (signal.aborted) return;
      const seconds = secondsToWait(error);
      if (seconds === undefined) return change({ state: 'stopped', failure: messageOf(error) });
      change({ state: 'waiting' });
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
      if (signal.aborted) return;
    }
  }
  change({ state: 'done' });
}

export function stopRun(): void {
  asking.abort();
  change({ state: 'stopped' });
}

export function endRun(): void {
  asking.abort();
  show(undefined);
}

export function choose(row: number, charity: CandidateFragment | null): void {
  change({ choices: new Map(run?.choices).set(row, charity), isSaved: false });
}

export function markSaved(): void {
  change({ isSaved: true });
}

/** The charity that a row is taken to mean. A safe match is the first of its candidates. */
export function charityAt({ answers, choices }: Run, row: number): CandidateFragment | null {
  const chosen = choices.get(row);
  if (chosen !== undefined) return chosen;
  const answer = answers[row];
  return (answer?.charity && answer.candidates[0]?.charity) ?? null;
}

export function outcomeAt(run: Run, row: number): Outcome {
  if (charityAt(run, row)) return 'matched';
  return run.choices.has(row) || run.answers[row]?.candidates.length === 0 ? 'none' : 'doubtful';
}
