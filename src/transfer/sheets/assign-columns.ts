import { folded } from '../cells/words.js';
import type { Row } from '../readers/table.js';
import { claimsByHeading, claimsByValues, GROUNDS, type Claim, type Found } from './claims.js';
import { shareThat } from './column-values.js';
import { hasAny } from './heading-words.js';
import type { ColumnRules, SheetKind, SheetLayout } from './sheet-kind.js';

/** A row taken as the headings of one kind of sheet. */
export interface Reading<Kind extends ColumnRules = SheetKind> {
  kind: Kind;
  layout: SheetLayout;
  taken: Claim[];
  /** Claims of columns that are not read, and perhaps should be. */
  doubts: Claim[];
}

/** Words of a column that suggest that each row is a payment, an event or a person. */
const OTHER_RECORDS = `amount date grant award awarded project donation event raised target venue
  surname forename first job role`;

/** Gives each field the column with the best claim to it. `body` is a sample of the rows below. */
export function assignColumns<Kind extends ColumnRules>(
  kind: Kind,
  headings: Row,
  found: Found[],
  body: Row[],
): Reading<Kind> {
  const columns = new Map<string, number>();
  const spares: SheetLayout['spares'] = [];
  const taken: Claim[] = [];
  const used = new Set<Found>();
  const isFree = (claim: Claim): boolean => !used.has(claim.found) && !columns.has(claim.field);
  const isLacking = ({ field }: Claim): boolean =>
    kind.needs.some((need) => need.includes(field) && !need.some((each) => columns.has(each)));
  const take = (claim: Claim): void => {
    columns.set(claim.field, claim.found.at);
    used.add(claim.found);
    taken.push(claim);
  };

  const byHeading = inOrder(claimsByHeading(kind, found));
  for (const claim of byHeading.filter((each) => isOn(each, 'mapped', 'usual', 'worded'))) {
    if (isFree(claim) && !isContested(claim, byHeading)) take(claim);
  }
  for (const claim of byHeading.filter((each) => isOn(each, 'vague'))) {
    const isElse = found.some((each) => !used.has(each) && hasAny(each.words, OTHER_RECORDS));
    const isSafe = claim.column.role === 'qualifier' || claim.column.role === 'sum' || !isElse;
    if (isFree(claim) && isSafe && !isContested(claim, byHeading)) take(claim);
  }

  const unread = found.filter((each) => !used.has(each) && each.target === undefined);
  const claims = inOrder([...byHeading, ...unread.flatMap((each) => claimsByValues(kind, each))]);
  const likely = claims.filter(
    (claim) => isOn(claim, 'likely') && isFree(claim) && isLacking(claim),
  );
  if (likely[0] && likely.every((claim) => claim.found === likely[0]?.found)) take(likely[0]);

  for (const claim of byHeading) {
    const first = taken.find(({ field }) => field === claim.field);
    if (!first || used.has(claim.found) || !isSpare(claim, first)) continue;
    spares.push({ field: claim.field, at: claim.found.at });
    used.add(claim.found);
  }

  const isInDoubt = (claim: Claim): boolean => {
    const { role } = claim.column;
    if (used.has(claim.found)) return false;
    // Any column of six figures looks like a charity's number.
    if (role === 'key' && isOn(claim, 'lookalike')) return isLacking(claim);
    if (role === 'qualifier' && claim.found.values().every(isNil)) return false;
    const first = taken.find(({ field }) => field === claim.field);
    if (!first) return true;
    // Of a field that is needed, many columns have the look, and `--map` chooses among them.
    if (role === 'sum') {
      const isNeeded = kind.needs.flat().includes(claim.field);
      return !isNeeded || (first.ground !== 'mapped' && !isOn(claim, 'lookalike'));
    }
    if (first.ground === 'mapped' || !role) return false;
    return role === 'name' ? isOn(claim, 'usual', 'worded') : fits(claim);
  };
  const doubts = [...claims, ...splitters(kind, columns, unread, body)]
    .filter(isInDoubt)
    .sort((one, other) => Number(other.column.role === 'sum') - Number(one.column.role === 'sum'))
    .filter((claim, at, all) => all.findIndex((each) => each.found === claim.found) === at);
  const isFirstOfField = (claim: Claim): boolean =>
    doubts.find(({ field }) => field === claim.field) === claim;
  const told = doubts.filter((claim) => !isOn(claim, 'conceivable') || isFirstOfField(claim));
  return { kind, layout: { headings, columns, spares }, taken, doubts: told };
}

export function isOn({ ground }: Claim, ...grounds: Claim['ground'][]): boolean {
  return grounds.includes(ground);
}

function inOrder(claims: Claim[]): Claim[] {
  return claims.toSorted(
    (one, other) =>
      GROUNDS.indexOf(one.ground) - GROUNDS.indexOf(other.ground) || one.rank - other.rank,
  );
}

function fits({ column, found }: Claim): boolean {
  return (shareThat('fits', column.holds, found.values()) ?? 0) > 0;
}

function isNil(value: string): boolean {
  return /^(?:0+(?:\.0+)?|no?|false)$/i.test(value);
}

function isContested(claim: Claim, claims: Claim[]): boolean {
  if (claim.ground === 'mapped') return false;
  const rivals = claims.filter((each) => each.field === claim.field && each !== claim);
  if (claim.ground !== 'usual') {
    return rivals.some(
      (rival) =>
        rival.ground === claim.ground && rival.rank <= claim.rank && !isSpare(rival, claim),
    );
  }
  // A "Number" that counts the rows gives way to a column that holds charities' numbers.
  const isCounter =
    claim.found.values().length > 0 &&
    claim.found.values().every((value) => /^\d{1,3}$/.test(value));
  return (
    claim.column.role === 'key' &&
    isCounter &&
    rivals.some((rival) => rival.ground === 'worded' && fits(rival))
  );
}

function isSpare(claim: Claim, first: Claim): boolean {
  const isKey = (each: Claim): boolean =>
    each.column.spares !== undefined &&
    isOn(each, 'usual', 'worded') &&
    (each === first || each.found.values().length === 0 || fits(each));
  const pair = [claim, first];
  return pair.every(isKey) && pair.some(({ found }) => hasAny(found.words, claim.column.spares));
}

/** Columns that, under any heading, give 0 and another sub-number to two names with one key. */
function splitters(
  kind: ColumnRules,
  columns: Map<string, number>,
  unread: Found[],
  body: Row[],
): Claim[] {
  return Object.entries(kind.columns).flatMap(([field, column]) => {
    const { splits } = column;
    if (!splits || !columns.has(splits.key) || !columns.has(splits.name)) return [];
    const cell = ({ cells }: Row, at = -1): string => cells[at]?.trim() ?? '';
    const keyOf = (row: Row): string => cell(row, columns.get(splits.key));
    const nameOf = (row: Row): string => folded(cell(row, columns.get(splits.name)));
    return unread
      .filter((found) => shareThat('fits', column.holds, found.values()) === 1)
      .filter(({ at }) => {
        const mains = body.filter((row) => keyOf(row) && splits.numberOf(cell(row, at)) === 0);
        const names = new Map(mains.map((row) => [keyOf(row), nameOf(row)]));
        const isApart = (row: Row): boolean =>
          (names.get(keyOf(row)) ?? nameOf(row)) !== nameOf(row);
        return body.some((row) => splits.numberOf(cell(row, at)) && isApart(row));
      })
      .map((found): Claim => ({ found, field, column, ground: 'lookalike', rank: 0 }));
  });
}
