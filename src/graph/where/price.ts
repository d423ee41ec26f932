import { metadataOf } from '../schema/keys.js';
import type { ToMany } from '../schema/listing.js';
import { indexBy, type IndexForm } from './indexes.js';
import { COMPARISONS } from './operators.js';
import type { Path, RelationTest, Test, ValueTest } from './question.js';
import type { Subject } from './subject.js';

// A price follows from the sizes that lists declare, and not from a database's statistics, so it is
// the same everywhere and can be known with no database. Its unit here is one comparison of one row.

export const COMPARISONS_PER_WORK = 1000;
const TO_READ_A_ROW = 5;
const TO_LOOK_UP = 5;

/** A count is a query of its own for each record, which joins the edges one at a time. */
const TO_START_A_COUNT = 45;
const TO_JOIN_IN_A_COUNT = 15;

/** Records that were found through a relation are taken not to be the very busiest. */
const USUAL_BACK = 3;

/** For writing and planning each test, in units of work. */
const VALUE_WORK = 10;
const RELATION_WORK = 200;

/** Records that may have to be tested. */
export interface Scan {
  subject: Subject;
  rows: number;
  /** Set when one record can be among them many times. */
  canRepeat: boolean;
  /** The relation that led to them, and how many of its edges can lead to one. */
  under: (ToMany & { mostBack: number }) | undefined;
}

/** One test's own part of the price. */
export interface Priced {
  test: ValueTest | RelationTest;
  /** The relation that it stands within. */
  within: RelationTest | undefined;
  hasIndex: boolean;
  work: number;
}

/** Each test's price for one pass over the rows, outer tests first. */
export function priceOf(test: Test, scan: Scan, within?: RelationTest): Priced[] {
  const rows = Math.min(scan.rows, mostMatches(test, scan));
  const priced = partsOf(test).flatMap((part): Priced[] => {
    if (part.kind === 'relation') return priceRelation(part, { ...scan, rows }, within);
    const { rowWeight = 1, work = VALUE_WORK } = part.condition;
    const hasIndex = part.condition.hasIndex ?? indexFor(part, scan) !== undefined;
    return [
      { test: part, within, hasIndex, work: work + (rows * rowWeight) / COMPARISONS_PER_WORK },
    ];
  });
  const [first] = priced;
  if (first) first.work += (rows * TO_READ_A_ROW) / COMPARISONS_PER_WORK;
  return priced;
}

/** How many edges lead from so many records. */
function edgesFrom(rows: number, canRepeat: boolean, most: number, total: number): number {
  // A record that is met again has its edges walked again, the busiest as often as it has any.
  return Math.min(rows * most, canRepeat ? total + most ** 2 : total);
}

function priceRelation(
  relation: RelationTest,
  scan: Scan,
  within: RelationTest | undefined,
): Priced[] {
  const { crossing, test, counts } = relation;
  const { to, most, total, edge, parent, node, mostBack, counted } = crossing;
  const meta = metadataOf(edge);
  const hasIndex = meta !== undefined && indexBy(meta, parent) !== undefined;
  // Without a count, PostgreSQL can find the matching edges once, however the records repeat.
  const edges =
    most === 1
      ? scan.rows
      : edgesFrom(scan.rows, scan.canRepeat && counts !== undefined, most, total);
  const isCounting = counts !== undefined && (test !== undefined || !counted);
  const comparisons = isCounting
    ? scan.rows * TO_START_A_COUNT + edges * (test && node ? TO_JOIN_IN_A_COUNT : 1)
    : scan.rows * TO_LOOK_UP;
  const own = RELATION_WORK + comparisons / COMPARISONS_PER_WORK;
  const priced = { test: relation, within, hasIndex, work: own };
  if (!test) return [priced];
  const canRepeat = node !== undefined || mostBack > 1 || scan.canRepeat;
  return [
    priced,
    ...priceOf(test, { subject: to, rows: edges, canRepeat, under: crossing }, relation),
  ];
}

function partsOf(test: Test): (ValueTest | RelationTest)[] {
  return 'tests' in test ? test.tests.flatMap(partsOf) : [test];
}

/** The most rows that an index can hand to the other tests. */
function mostMatches(test: Test, scan: Scan): number {
  if (test.kind === 'and') return Math.min(...test.tests.map((each) => mostMatches(each, scan)));
  if (test.kind === 'value') {
    const isByKey =
      isOneOf(test.path, 'eq', 'in') && indexFor(test, { ...scan, under: undefined })?.isUnique;
    return isByKey ? test.size * (scan.under?.mostBack ?? 1) : Infinity;
  }
  if (test.kind !== 'relation' || test.isNegated || test.counts || !test.test) return Infinity;
  const { crossing } = test;
  const edges = mostMatches(test.test, { ...scan, subject: crossing.to, under: crossing });
  return edges * Math.min(scan.under?.mostBack ?? 1, USUAL_BACK);
}

function indexFor(
  { path, property, isNegated }: ValueTest,
  { subject, under }: Scan,
): IndexForm | undefined {
  if (!property || isNegated || !isOneOf(path, 'in', ...Object.keys(COMPARISONS))) return undefined;
  const edge = under && metadataOf(under.edge);
  const isInEdge = under?.node === undefined || under.copied?.includes(property);
  return (
    (edge && isInEdge && indexBy(edge, under.parent, property)) || indexBy(subject.meta, property)
  );
}

function isOneOf(path: Path, ...operators: string[]): boolean {
  return operators.includes(String(path.at(-1)));
}
