import type { Test } from './question.js';
import { USUAL_MOST } from './subject.js';

/** Whether one plan of PostgreSQL's suits a test whatever its values, so that it may be prepared. */
export function isSteady(test: Test, mostBack = 1): boolean {
  if ('tests' in test) return test.tests.every((each) => isSteady(each, mostBack));
  // Even one record is many rows, if very many lead to it.
  if (test.kind === 'value') return test.condition.isSteady === true && mostBack <= USUAL_MOST;
  const { crossing, counts, holdsOfNone, isNegated } = test;
  if (test.test) return isSteady(test.test, crossing.mostBack);
  // A kept count that few records have is best found from its index, unless having none passes too.
  return !counts || !crossing.counted || holdsOfNone !== isNegated;
}
