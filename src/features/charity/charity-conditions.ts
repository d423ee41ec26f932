import { inputError } from '../../graph/input-error.js';
import type { Condition } from '../../graph/schema/listing.js';
import { bitOf } from './classification.js';

const LONGEST_TEXT = 255;

/** Matches charities that have any of the client's members, by the set's column of bits. */
export function byAnyOf(all: readonly string[], bits: string): Condition {
  return {
    type: 'int',
    where: ({ column, value }) => `(${column(bits)} & ${value()}) > 0`,
    bind: (members: string[]) => members.reduce((mask, each) => mask | bitOf(all, each), 0),
    ignoresBlank: true,
    isSkewed: true,
  };
}

/** For a `where`: the tests of a set by its bits, which a narrow index holds. */
export function setTests(
  field: string,
  all: readonly string[],
  bits: string,
): Record<string, Condition> {
  const { type, bind, where } = byAnyOf(all, bits);
  return {
    [`${field}.hasAny`]: { type, bind, where, isSteady: true },
    [`${field}.hasAll`]: {
      type,
      bind,
      where: ({ column, value }) => `(${column(bits)} & ${value()}) = ${value()}`,
      isSteady: true,
    },
  };
}

export const byMissionWords: Condition = {
  type: 'text',
  where: ({ column, value }) =>
    `${column('missionWords')} @@ plainto_tsquery('english', mission_text(${value()}))`,
  bind: (typed: string, argument) => {
    if (typed.length <= LONGEST_TEXT) return typed;
    throw inputError(`"${argument}" takes at most ${LONGEST_TEXT} characters.`, argument);
  },
  ignoresBlank: true,
  isSkewed: true,
  work: 400,
};

export const byPostcode: Condition = {
  type: 'text',
  // PostgreSQL turns the pattern's fixed start into a range of the index.
  where: ({ column, value }) => `${column('postcode')} collate "C" ~ ${value()}`,
  bind: postcodePattern,
  ignoresBlank: true,
  isSkewed: true,
};

/** A pattern for the postcodes within what was typed; null, which matches none, for other text. */
function postcodePattern(typed: string): string | null {
  const text = typed.trim().toUpperCase().replace(/\s+/g, ' ');
  const compact = text.replaceAll(' ', '');
  const [, outward, inward] =
    /^([A-Z]{1,2}\d[A-Z\d]?|GIR)(\d[A-Z]{2})$/.exec(compact) ??
    /^([A-Z]{1,2}\d[A-Z\d]?) (\d[A-Z]?)$/.exec(text) ??
    [];
  if (outward) return `^${outward} ${inward}`;
  if (/^[A-Z]{1,2}$/.test(compact)) return `^${compact}[0-9]`;
  // London's W1 is split into W1A, W1B and so on.
  return /^[A-Z]{1,2}\d[A-Z\d]?$/.test(compact) ? `^${compact}[A-Z]? ` : null;
}
