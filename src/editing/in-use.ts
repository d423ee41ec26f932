import { isRaised } from '../db/conceal-values.js';
import { asFailure, errorCode } from '../db/errors.js';
import { Rejection } from './problems.js';

const [RESTRICTED, FOREIGN_KEY] = ['23001', '23503'];

/**
 * Turns the database's refusal into IN_USE, and gives any other error back. It refuses to delete
 * what a foreign key refers to, and a trigger may raise `restrict_violation` with words of its own.
 */
export function asInUse(error: unknown, field = ['id']): unknown {
  const code = errorCode(error);
  if (code !== RESTRICTED && code !== FOREIGN_KEY) return error;
  const failure = asFailure(error);
  const { message: words = '', table, command } = failure;
  // No field tells the two sides of a foreign key apart, and only the English words are known.
  const isDeleting = command === 'delete' || words.startsWith('update or delete on table ');
  if (code === FOREIGN_KEY && !isDeleting) return error;
  const message =
    table && !isRaised(failure)
      ? `This cannot be deleted while any ${table.replaceAll('_', ' ')} depends on it.`
      : words.replace(/(?<![.!?])$/, '.');
  return new Rejection([{ code: 'IN_USE', field, message }]);
}
