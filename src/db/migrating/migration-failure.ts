import { OperatorError } from '../../operator-error.js';
import { isRaised } from '../conceal-values.js';
import { asFailure, describeFailure, errorCode, isDatabaseUnavailable } from '../errors.js';

const NAME_IS_TAKEN =
  'Another app has that name: give charity-graph a schema of its own, with search_path in DATABASE_URL.';

const ADVICE: Record<string, string> = {
  '42P07': NAME_IS_TAKEN,
  '42723': NAME_IS_TAKEN,
  '42501': 'charity-graph needs a user who owns its schema, or its database.',
};

/** Says why the tables could not be brought up to date, and what to do. `step` is the migration in hand. */
export function migrationFailure(error: unknown, step?: string): OperatorError {
  const dependents = dependentsIn(error);
  // The commit itself may have been lost.
  const outcome = isDatabaseUnavailable(error) ? 'Try again.' : 'Nothing was changed.';
  const lines = [
    `Cannot bring the tables up to date: ${describeFailure(error)}.`,
    ...dependents.map((dependent) => `  ${dependent}`),
    dependents.length > 0 &&
      'Drop each of these, upgrade, and then make it again. Point a foreign key at the id, since another column may no longer be a key.',
    ADVICE[errorCode(error) ?? ''],
    step ? `This was in ${step}. ${outcome}` : outcome,
  ];
  return new OperatorError(lines.filter(Boolean).join('\n'), { cause: error });
}

/** Where a drop or a change of type is refused, the detail lists objects, and holds no row. */
function dependentsIn(error: unknown): string[] {
  const failure = asFailure(error);
  const { code, file, detail } = failure;
  const isDependedOn = code === '2BP01' || (code === '0A000' && file === 'tablecmds.c');
  return isDependedOn && detail && !isRaised(failure) ? detail.split('\n') : [];
}
