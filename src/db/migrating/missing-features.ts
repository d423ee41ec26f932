import { OperatorError } from '../../operator-error.js';
import type { History } from './history.js';
import type { Storage } from './storage.js';

/** The features whose migrations have run, and which are not among these. */
export function absentFrom(features: readonly Storage[], history: History): string[] {
  return [...history.keys()].filter((owner) => !features.some(({ name }) => name === owner));
}

const OUTCOMES = {
  database: 'Its tables are then left alone, and are not in a backup.',
  backup: 'Its data is then not restored.',
};

/** Refuses a database or a backup that has a feature's data, unless that is configured or ignored. */
export function requireFeatures(
  features: readonly Storage[],
  history: History,
  ignored: string[],
  what: keyof typeof OUTCOMES,
): void {
  const absent = absentFrom(features, history);
  const missing = absent.filter((name) => !ignored.includes(name));
  if (missing.length === 0) return;
  throw new OperatorError(
    [
      ...missing.map((name) => `This ${what} has the feature "${name}", which is not configured.`),
      'Nothing was changed. Add the feature to `features`, in charity-graph.config.js, in the file that --config names, or in createCharityGraph().',
      `To go on without it, set IGNORED_FEATURES=${absent.join(',')}. ${OUTCOMES[what]}`,
    ].join('\n'),
  );
}
