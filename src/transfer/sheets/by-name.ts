import type { Row } from '../readers/table.js';
import { headingKey } from '../import/layout.js';
import { assignColumns, type Reading } from './assign-columns.js';
import { isAnothers, type Found } from './claims.js';
import { hasAny, strayWords } from './heading-words.js';
import type { ColumnRules, NameRules, SheetKind } from './sheet-kind.js';

/** Many names, such as "Oxfam", have no word that tells them from a person's. */
const ENOUGH = 0.2;
const LONGEST_HEADING_WORDS = 3;

/**
 * Reads a row as the headings of a list of names. Any table may have a column of
 * names, so the sheet must show what they are the names of.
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
  if (columnsAgainst(plain, found).length > 0) return undefined;

  const claim = plain.taken.find(({ field }) => field === rules.field);
  const names = claim?.found ?? soleColumnOfNames(rules, found);
  if (!names) return undefined;
  const isShown =
    claim?.ground === 'mapped' ||
    hasAny(names.words, rules.words) ||
    plain.taken.some(({ field }) => rules.telling.includes(field)) ||
    looksRight(rules, names);
  if (!isShown) return undefined;
  if (claim) return plain;
  const named = found.map((each) =>
    each === names ? { ...each, target: headingKey(rules.field) } : each,
  );
  return assignColumns(kind, headings, named, body);
}

/** The unread columns that may hold the keys, or that show the rows to be people or payments. */
export function columnsAgainst(
  { kind, taken, doubts }: Reading<ColumnRules>,
  found: Found[],
): Found[] {
  const { marks, beside } = kind.byName?.others ?? {};
  return found
    .filter((each) => each.target === undefined && !taken.some((claim) => claim.found === each))
    .filter(
      (each) =>
        strayWords(each.words, marks, beside)?.length === 0 ||
        doubts.some((doubt) => doubt.found === each && doubt.column.role === 'key'),
    );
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
