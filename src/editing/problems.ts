import type { UserError } from './user-error.js';

export type Problem = Omit<UserError, 'field'>;

/** A value, or why it was refused. */
export type Outcome<T> = { value: T; problem?: undefined } | { problem: Problem };

/** Rolls the transaction back, and becomes the payload's `userErrors`. */
export class Rejection extends Error {
  constructor(
    readonly userErrors: UserError[],
    /** The rest of the payload. Only a request key that has saved before has any. */
    readonly saved: object = {},
  ) {
    super('The mutation has user errors.');
  }
}

/** Gathers a mutation's problems, so that a form can show them all at once. */
export class Problems {
  private readonly found: UserError[] = [];

  add(code: Problem['code'], field: string[], message: string): void {
    this.found.push({ code, field, message });
  }

  /** The value; or undefined, with its problem noted. */
  take<T>(outcome: Outcome<T>, field: string[]): T | undefined {
    if (!outcome.problem) return outcome.value;
    this.found.push({ ...outcome.problem, field });
    return undefined;
  }

  stopIfAny(): void {
    if (this.found.length > 0) throw new Rejection(this.found);
  }

  /** Like `stopIfAny`, and vouches for a value that is missing only if a problem was noted. */
  stopIfAnyElse<T>(value: T | undefined): T {
    this.stopIfAny();
    if (value === undefined) throw new Error('Expected a problem to explain the missing value.');
    return value;
  }
}
