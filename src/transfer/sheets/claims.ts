import { keysOf } from '../import/layout.js';
import { shareThat } from './column-values.js';
import { hasAny, strayWords } from './heading-words.js';
import type { Column, ColumnRules } from './sheet-kind.js';

/** One column of a file. */
export interface Found {
  at: number;
  key: string;
  words: string[];
  /** The key of the field that `--map` gives it. */
  target: string | undefined;
  values: () => string[];
}

/** Why a column may hold a field, the strongest first. */
export const GROUNDS = [
  'mapped',
  'usual',
  // Its heading has the field's words and no others, and its values fit.
  'worded',
  'vague',
  // Its values are a key's. It is read if the sheet has no other key.
  'likely',
  // The rest are never read, only told of.
  'possible',
  'hosted',
  'misfit',
  'lookalike',
  // Any text could be a name, so this is told only if nothing else could be.
  'conceivable',
] as const;

export type Ground = (typeof GROUNDS)[number];

export interface Claim {
  found: Found;
  field: string;
  column: Column;
  ground: Ground;
  /** Among claims on one ground, the lowest wins. */
  rank: number;
}

/** Words of another kind of number, or of amounts that are not whole pounds. */
const UNRELATED = `company companies crn vat hmrc phone telephone tel mobile fax bank account invoice
  email facebook twitter linkedin instagram 000 k m thousands millions band range % $ € usd eur`;
/** Words that make a column somebody else's, or another time's. */
const ANOTHERS = `funder funding donor sponsor parent partner umbrella host contact previous former
  prior old new transferor transferee successor related other`;
const MOST = 0.5;
const NEARLY_ALL = 0.8;

const usualKeys = new WeakMap<Column, string[]>();

export function isAnothers(words: string[]): boolean {
  return hasAny(words, ANOTHERS);
}

/** Every claim that a column's heading gives it on a field of this kind. */
export function claimsByHeading(kind: ColumnRules, columns: Found[]): Claim[] {
  const { host } = kind;
  const isHosted =
    host && columns.some(({ words }) => strayWords(words, host.marks, host.beside)?.length === 0);
  return Object.entries(kind.columns).flatMap(([field, column]) => {
    const usual = usualKeys.get(column) ?? keysOf(column.headings);
    usualKeys.set(column, usual);
    return columns.flatMap((found): Claim | [] => {
      const { target, key, words } = found;
      const claim = { found, field, column };
      if (target !== undefined) {
        const isNamed = usual.includes(target) || keysOf(column.mappedAs ?? '').includes(target);
        return isNamed ? { ...claim, ground: 'mapped', rank: 0 } : [];
      }
      const ground = usual.includes(key)
        ? 'usual'
        : (groundOfWords(found, column) ?? groundOfWarning(found, column));
      if (!ground) return [];
      const rank = ground === 'usual' ? usual.indexOf(key) : words.length;
      if (!isHosted || !hasAny(words, host.shared) || hasAny(words, host.own)) {
        return { ...claim, ground, rank };
      }
      // A bare "Name" is the record's own, unless another column says more plainly that it is.
      if (column.role)
        return { ...claim, ground: ground === 'usual' ? 'worded' : ground, rank: 99 };
      return ground === 'usual' || ground === 'worded' ? { ...claim, ground: 'hosted', rank } : [];
    });
  });
}

function groundOfWords({ words, values }: Found, column: Column): Ground | undefined {
  const { holds, role, beside, never } = column;
  if (hasAny(words, never)) return undefined;
  if (role !== 'sum' && hasAny(words, UNRELATED)) {
    // "Charity or company number" holds both, and only its author knows which is which.
    const isMixed =
      role === 'key' && hasAny(words, column.of?.record) && strayWords(words, column.words);
    return isMixed && shareThat('suggests', holds, values()) ? 'possible' : undefined;
  }
  const stray = strayWords(words, column.words, beside);
  const isVague = strayWords(words, column.vague, beside)?.length === 0;
  const isHinted = strayWords(words, column.hints, beside)?.length === 0;
  if (!stray && !isVague && !isHinted) return undefined;

  const fitting = shareThat('fits', holds, values());
  // A list of grants has many rows that are no charity's, so a few keys are enough.
  const fits = fitting === undefined || (role === 'key' ? fitting > 0 : fitting >= MOST);
  if (stray?.length === 0) return fits ? 'worded' : 'misfit';
  if (!fitting || !fits) return undefined;
  if (isVague) return 'vague';

  const suggesting = shareThat('suggests', holds, values()) ?? fitting;
  if (suggesting < MOST) return undefined;
  if (isAnothers(stray ?? [])) return role && role !== 'name' ? 'possible' : undefined;
  return role === 'key' && suggesting >= NEARLY_ALL ? 'likely' : 'possible';
}

function groundOfWarning({ words }: Found, { warns, never }: Column): Ground | undefined {
  return hasAny(words, warns) && !hasAny(words, never) ? 'possible' : undefined;
}

/** The claims that its values alone give a column. */
export function claimsByValues(kind: ColumnRules, found: Found): Claim[] {
  const { words, values, key } = found;
  // A heading with a run of figures is a value, in a file that has no headings.
  const isForeign = hasAny(words, UNRELATED) || isAnothers(words) || /\d{5}/.test(key);
  return Object.entries(kind.columns).flatMap(([field, column]): Claim | [] => {
    if (column.role === 'sum' ? hasAny(words, column.never) : isForeign) return [];
    const suggesting = shareThat('suggests', column.holds, values()) ?? 0;
    // One failed payment among many notes is enough to change a sum.
    if (column.role === 'sum') {
      return suggesting > 0 ? { found, field, column, ground: 'lookalike', rank: 100 } : [];
    }
    if (suggesting < MOST) {
      const isNames = column.role === 'name' && shareThat('fits', column.holds, values()) === 1;
      return isNames ? { found, field, column, ground: 'conceivable', rank: 0 } : [];
    }
    const isProved = suggesting >= NEARLY_ALL && shareThat('proves', column.holds, values());
    return { found, field, column, ground: isProved ? 'likely' : 'lookalike', rank: 100 };
  });
}
