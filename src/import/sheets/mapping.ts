import { headingKey, keysOf, type Mapping } from '../layout.js';
import { shown, UsageError } from '../refusal.js';
import { SHEET_KINDS } from './kinds.js';

/** The target of a column that is to be left out. */
export const IGNORE = 'ignore';

/** Reads the values of `--map`. A field goes by its name, or by any of its usual headings. */
export function readMapping(pairs: string[]): Mapping {
  const known = SHEET_KINDS.flatMap(({ headings }) => Object.values(headings).flatMap(keysOf));
  const mapping: Mapping = new Map();
  for (const pair of pairs) {
    const [, heading, field] = /^(.*\S.*)=([^=]+)$/s.exec(pair) ?? [];
    if (heading === undefined || field === undefined) {
      throw new UsageError(`--map takes 'Heading=field', but got ${shown(pair)}.`);
    }
    const target = headingKey(field);
    if (target !== IGNORE && !known.includes(target)) {
      const fields = SHEET_KINDS.map(
        ({ name, headings }) => `\n  ${name}: ${Object.keys(headings).join(', ')}`,
      );
      throw new UsageError(
        `--map knows no field ${shown(field)}. Use "${IGNORE}", or one of these:${fields.join('')}`,
      );
    }
    mapping.set(headingKey(heading), target);
  }
  return mapping;
}
