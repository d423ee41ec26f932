import { shown } from './refusal.js';

export interface Problem {
  line: number | null;
  column: string | null;
  message: string;
  /** The cell as it was typed, where it may be repeated. */
  value?: string;
  /** What its own row needs said. The summary lists each, under their common message. */
  detail?: string;
  /** It says only what an earlier one did, so it is counted and not listed. */
  isRepeat?: boolean;
}

/** Problems that differ only in their line and their value. */
export interface Cause {
  first: Problem[];
  count: number;
}

/** Kept by cause, so that a common one never hides a rare one. */
export interface Problems {
  causes: Map<string, Cause>;
  count: number;
}

export const MOST_LISTED = 100;

// What a message says of its own row: quoted text, and words or lists with figures in them.
const PARTICULARS = /".*"|[\w-]*\d(?:[\w.-]|, ?(?=[\w-]*\d))*/g;

export function noProblems(): Problems {
  return { causes: new Map(), count: 0 };
}

/** `count` is above 1 where the problem also stands for others that are not listed. */
export function addProblem(problems: Problems, problem: Problem, count = 1): void {
  problems.count += count;
  const key = `${problem.column} ${problem.message.replace(PARTICULARS, '')}`;
  const cause = problems.causes.get(key) ?? { first: [], count: 0 };
  if (cause.count === 0 && problems.causes.size >= MOST_LISTED) return;
  problems.causes.set(key, cause);
  cause.count += count;
  const isListed = !problem.isRepeat || cause.first.length === 0;
  if (isListed && cause.first.length < MOST_LISTED) cause.first.push(problem);
}

/** At most a hundred, in the file's order: one of every cause, then errors, then warnings. */
export function listProblems(errors: Problems, warnings: Problems): Problem[] {
  const causes = (problems: Problems): Cause[] => [...problems.causes.values()];
  const rest = (problems: Problems): Problem[] =>
    causes(problems)
      .flatMap(({ first }) => first.slice(1))
      .sort(byLine);
  const leading = [errors, warnings].flatMap(causes).flatMap(({ first }) => first.slice(0, 1));
  return [...leading, ...rest(errors), ...rest(warnings)].slice(0, MOST_LISTED).sort(byLine);
}

export function byLine(one?: Problem, other?: Problem): number {
  return (one?.line ?? 0) - (other?.line ?? 0);
}

/** The message, and the value if the message does not quote it. */
export function messageWithValue({ message, value, detail }: Problem): string {
  if (detail) return `${detail} ${message}`;
  if (!value || message.includes(shown(value))) return message;
  // A very short value may be in the message by chance.
  if (value.length > 4 && message.includes(value)) return message;
  return `${message} The cell holds ${shown(value)}.`;
}
