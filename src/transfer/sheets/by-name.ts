import type { Row } from '../readers/table.js';
import { headingKey } from '../import/layout.js';
import { assignColumns, type Reading } from './assign-columns.js';
import { isAnothers, type Found } from './claims.js';
import { hasAny, strayWords } from './heading-words.js';
import type { NameRules, SheetKind } from './sheet-kind.js';

/** Many names, such as "Oxfam", have no word that tells them from a person's. */
const ENOUGH = 0.2;
const LONGEST_HEADING_WORDS = 3;

/**
 * Reads a row as the headings of a list that has names and no keys. Any table may have a column of
 * names, so the sheet must show what they are the names of, unless `--map` has said so.
 */
export function readByName(
  kind: SheetKind,
  headings: Row,
  found: Found[],
  body: Row[],
): Reading | undefined {
  const rules = kind.byName;
  if (!rules) return undefined;
  const plain = assignColumns(kind, headings, found, body);
  // With its keys unread, a list would be matched by guesswork.
  if (plain.doubts.some(({ column }) => column.role === 'key')) return undefined;

  const claim = plain.taken.find(({ field }) => field === rules.field);
  if (claim?.ground === 'mapped') return plain;
  const names = claim?.found ?? soleColumnOfNames(rules, found);
  if (!names) return undefined;
  const isElse = found.some(
    (each) =>
      each !== names &&
      each.target === undefined &&
      strayWords(each.words, rules.others.marks, rules.others.beside)?.length === 0,
  );
  const isShown =
    hasAny(names.words, rules.words) ||
    plain.taken.some(({ field }) => rules.telling.includes(field)) ||
    looksRight(rules, names);
  if (isElse || !isShown) return undefined;
  if (claim) return plain;
  const named = found.map((each) =>
    each === names ? { ...each, target: headingKey(rules.field) } : each,
  );
  return assignColumns(kind, headings, named, body);
}

/** Where a heading such as "Typed name" is all that speaks for a column, its values must agree. */
function soleColumnOfNames(rules: NameRules, found: Found[]): Found | undefined {
  const [sole, ...others] = found.filter(
    (each) =>
      each.target === undefined &&
      each.words.length <= LONGEST_HEADING_WORDS &&
      hasAny(each.words, rules.hints) &&
      !isAnothers(each.words) &&
      looksRight(rules, each),
  );
  return others.length === 0 ? sole : undefined;
}

function looksRight({ suggests }: NameRules, { values }: Found): boolean {
  return values().filter(suggests).length / values().length >= ENOUGH;
}
