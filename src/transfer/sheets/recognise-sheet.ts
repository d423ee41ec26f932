import { headingKey, keysOf, twinColumns } from '../import/layout.js';
import { pace } from '../readers/pace.js';
import type { Row } from '../readers/table.js';
import { FileRefusal, shown } from '../import/refusal.js';
import { assignColumns, isOn, type Reading } from './assign-columns.js';
import { columnsAgainst, readByName } from './by-name.js';
import type { Claim, Found } from './claims.js';
import { valuesAt } from './column-values.js';
import { headingAt, listed } from './describe-columns.js';
import { hasAny, wordsOf } from './heading-words.js';
import { IGNORE, mapOption, mappedColumns, type Mapping } from './mapping.js';
import type { ColumnRules, SheetKind } from './sheet-kind.js';

export interface SheetRecognition {
  kinds: SheetKind[];
  mapping: Mapping;
  /** What else the file might have been, for the refusal of one that is nothing known. */
  ruledOut: string[];
}

/** A reading, with every column that it had to choose from. */
export interface FullReading<Kind extends ColumnRules = ColumnRules> extends Reading<Kind> {
  found: Found[];
}

interface Candidate extends FullReading<SheetKind> {
  missing: string[] | undefined;
  /** How many columns are mapped or have a usual heading. */
  certain: number;
  score: number;
}

/** Past this many, a column is known only by `--map` or a usual heading, which bounds the work. */
const WEIGHED_COLUMNS = 500;
const TITLE_ROWS = 3;

/**
 * Finds the row of headings among a sheet's `opening` rows, with the help of the `sample` below it.
 * It returns the refusal of a table that may be no list at all, and throws that of a faulty list.
 */
export async function recogniseSheet(
  opening: Row[],
  sample: Row[],
  known: SheetRecognition,
): Promise<Reading | FileRefusal> {
  const candidates: Candidate[] = [];
  for (const row of opening) {
    await pace();
    const candidate = readingOf(row, sample, known);
    if (candidate) candidates.push(candidate);
  }
  const weight = ({ certain, taken }: Candidate): number =>
    (certain < 2 ? 0 : certain * 100) + taken.length;
  const [best] = candidates
    .filter(({ taken }) => taken.length >= 2)
    .sort((one, other) => weight(other) - weight(one));
  const named = !best || best.missing ? listOfNames(opening, sample, known) : undefined;
  if (named && (!best || best.kind === named.kind)) return named;
  if (!best) return unknownTable(opening, candidates, known);

  if (best.missing) {
    const refusal = missingColumn(best, best.missing);
    if (best.certain < 2) return refusal;
    throw refusal;
  }
  requireSoundColumns(best);
  const { kind, layout, taken, doubts } = best;
  return { kind, layout, taken, doubts };
}

/** Takes a row as the headings of a kind that is already chosen. */
export function readColumns(
  kind: ColumnRules,
  row: Row,
  sample: Row[],
  mapping: Mapping,
): FullReading {
  const body = sample.filter(({ line }) => line > row.line);
  const found = columnsOf(row, body, mapping);
  return { ...assignColumns(kind, row, found, body), found };
}

/** Refuses a reading that lacks a column, or would misread one. */
export function requireSoundColumns(reading: FullReading): void {
  const missing = unmetNeed(reading);
  if (missing) throw missingColumn(reading, missing);
  requireUnambiguous(reading);
}

function requireUnambiguous(reading: FullReading): void {
  requireNoTwins(reading);
  requireMappedFields(reading);
  requireSettledQualifiers(reading);
}

function unmetNeed({ kind, layout }: Reading<ColumnRules>): string[] | undefined {
  return kind.needs.find((fields) => !fields.some((field) => layout.columns.has(field)));
}

/** Such a list has little to show for its headings, so only a title may stand above them. */
function listOfNames(opening: Row[], sample: Row[], known: SheetRecognition): Reading | undefined {
  const width = ({ cells }: Row): number => cells.filter((cell) => cell.trim() !== '').length;
  const widths = opening.map(width).sort((one, other) => one - other);
  const usual = widths[Math.floor(widths.length / 2)] ?? 0;
  const first = opening.findIndex((row) => width(row) > Math.min(usual / 2, 2));
  // In a single column, a title looks like any other row.
  const rows = opening.slice(first, first + (usual > 1 ? 1 : TITLE_ROWS + 1));
  const readings = rows.flatMap((row, at) => {
    const body = sample.filter(({ line }) => line > row.line);
    const found = columnsOf(row, body, known.mapping);
    const kind = readingOf(row, sample, known)?.kind ?? known.kinds.find(({ byName }) => byName);
    const reading = kind && readByName(kind, row, found, body);
    // With keys, it is an ordinary list whose names are in doubt.
    if (reading && !unmetNeed(reading)) return [];
    const isPlain = reading?.taken.some((claim) => claim.ground === 'usual') ?? false;
    const isMapped = found.some(({ target }) => target !== undefined);
    return reading && (at === 0 || isPlain || isMapped) ? { reading, found } : [];
  });
  const last = readings.at(-1);
  if (last) requireUnambiguous({ ...last.reading, found: last.found });
  return last?.reading;
}

/** The kind that a row would head: by a decisive heading, or else by the most certain columns. */
function readingOf(
  row: Row,
  sample: Row[],
  { kinds, mapping }: SheetRecognition,
): Candidate | undefined {
  const body = sample.filter(({ line }) => line > row.line);
  const found = columnsOf(row, body, mapping);
  const anyDecisive = kinds.flatMap(({ signs }) => (signs?.decisive ? keysOf(signs.decisive) : []));
  return kinds
    .flatMap((kind): Candidate | [] => {
      const reading = assignColumns(kind, row, found, body);
      const { taken } = reading;
      const { signs, needs } = kind;
      const certain = taken.filter((claim) => isOn(claim, 'mapped', 'usual'));
      const signed = taken.filter(
        (claim) => isOn(claim, 'worded') && hasAny(claim.found.words, signs?.words),
      );
      const decisive = signs?.decisive ? keysOf(signs.decisive) : [];
      const isDecisive = found.some(({ target, key }) => decisive.includes(target ?? key));
      const isShown = signs
        ? isDecisive ||
          signed.length > 0 ||
          certain.some(({ field }) => signs.telling.includes(field))
        : [...taken, ...reading.doubts].some(
            ({ field, column }) => column.role ?? needs.flat().includes(field),
          );
      if (!isShown) return [];
      const missing = unmetNeed(reading);
      // A list of shifts may have a column "Event" of its own, and is no list of events for that.
      const explainsSign =
        !missing &&
        certain.some(({ found: { target, key } }) => anyDecisive.includes(target ?? key));
      const score =
        (isDecisive || explainsSign ? 1000 : 0) +
        (missing ? 0 : 100) +
        certain.length +
        signed.length;
      return { ...reading, found, missing, certain: certain.length, score };
    })
    .sort((one, other) => other.score - one.score)[0];
}

function columnsOf({ cells }: Row, body: Row[], mapping: Mapping): Found[] {
  const targets = mappedColumns(cells, mapping);
  return cells.flatMap((heading, at) => {
    if (heading.trim() === '') return [];
    const isWeighed = at < WEIGHED_COLUMNS;
    let values: string[] | undefined;
    return {
      at,
      key: headingKey(heading),
      words: isWeighed ? wordsOf(heading) : [],
      target: targets.get(at),
      values: () => (values ??= isWeighed ? valuesAt(body, at) : []),
    };
  });
}

function unknownTable(
  opening: Row[],
  candidates: Candidate[],
  known: SheetRecognition,
): FileRefusal {
  const first = opening.find(({ cells }) => cells.length > 1) ?? opening[0];
  if (!first) return new FileRefusal('The file is empty.');
  const reading = candidates.find(({ layout }) => layout.headings === first);
  // A run of figures shows a row of values, in a file that has no headings.
  const doubts = first.cells.some((cell) => /\d{5}/.test(cell)) ? [] : (reading?.doubts ?? []);
  const guesses = doubts.filter(
    ({ field, column }, at, all) =>
      column.role && all.findIndex((each) => each.field === field) === at,
  );
  const options =
    reading && guesses.length > 0 ? `, perhaps ${optionsFor(reading, guesses).join(' ')}` : '';
  const kinds = known.kinds.map(({ name }) => name);
  return new FileRefusal(
    `This is no ${known.ruledOut.join(' or ')}, and its headings (${listed(first.cells)}) are not those of a list ` +
      `of ${kinds.slice(0, -1).join(', ')} or ${kinds.at(-1)}. ` +
      `If it is one, name its columns with --map 'Heading=field'${options}.` +
      (reading ? adviceOnNames(reading) : ''),
    first.line,
  );
}

function missingColumn(reading: FullReading, missing: string[]): FileRefusal {
  const { line, cells } = reading.layout.headings;
  const guesses = reading.doubts.filter(({ field }) => missing.includes(field)).slice(0, 5);
  const options = optionsFor(reading, guesses).join(' or ') || `--map 'Heading=${missing[0]}'`;
  return new FileRefusal(
    `This looks like a list of ${reading.kind.name}, but no column ${guesses.length > 0 ? 'surely ' : ''}gives ${missing.join(' or ')}. ` +
      `Its headings are ${listed(cells)}. Name the column with ${options}.` +
      adviceOnNames(reading),
    line,
  );
}

/** How a sheet that has a column of names can be imported by those alone. */
function adviceOnNames(reading: FullReading): string {
  const { kind, taken, found } = reading;
  const names = taken.find(({ field }) => field === kind.byName?.field);
  if (!names) return '';
  const against = columnsAgainst(reading, found).slice(0, 5);
  const ignoring = against.map(({ at }) => mapOption(headingAt(reading, at), IGNORE));
  const options = [...optionsFor(reading, [names]), ...ignoring].join(' ');
  return ` If it lists ${kind.name} by name alone, add ${options}.`;
}

function optionsFor(reading: Reading<ColumnRules>, claims: Claim[]): string[] {
  return claims.map(({ found, field }) => mapOption(headingAt(reading, found.at), field));
}

/** Refuses a sheet in which a second column has as good a claim to a field as the first. */
function requireNoTwins(reading: FullReading): void {
  for (const { found: one, field } of reading.taken) {
    const other = reading.found.findLast(
      ({ target, key }) => target === one.target && (target !== undefined || key === one.key),
    );
    if (!other || other === one) continue;
    const spellings = new Set([one, other].map(({ at }) => headingAt(reading, at)));
    const options = [...spellings].map((heading) => mapOption(heading, field));
    const advice = spellings.size > 1 ? `Choose one with ${options.join(' or ')}.` : 'Rename one.';
    throw twinColumns(reading.layout.headings, field, [one.at, other.at], advice);
  }
}

function requireMappedFields(reading: FullReading): void {
  const { kind, found, taken, layout } = reading;
  const misfit = found.find(
    (each) => (each.target ?? IGNORE) !== IGNORE && !taken.some((claim) => claim.found === each),
  );
  if (!misfit) return;
  const heading = headingAt(reading, misfit.at);
  throw new FileRefusal(
    `This is a list of ${kind.name}, which has no place for the field that --map gives ${shown(heading)}. ` +
      `Its fields are ${Object.keys(kind.columns).join(', ')}.`,
    layout.headings.line,
    heading,
  );
}

// Read without its sub-number, a linked charity's row would be written over its parent.
function requireSettledQualifiers(reading: FullReading): void {
  const { doubts, layout } = reading;
  const doubt = doubts.find(
    ({ column, field }) => column.role === 'qualifier' && !layout.columns.has(field),
  );
  if (doubt) throw unsettledColumn(reading, doubt, layout.headings.line);
}

/** The refusal of a file for a column in doubt, with the two ways to settle it. */
export function unsettledColumn(
  reading: Reading<ColumnRules>,
  doubt: Claim,
  line: number,
): FileRefusal {
  const heading = headingAt(reading, doubt.found.at);
  const { record, values } = doubt.column.of ?? { record: 'record', values: doubt.field };
  const what = doubt.column.role === 'sum' ? 'the sum' : `which ${record} a row means`;
  return new FileRefusal(
    `This column may change ${what}. If it holds ${values}, ` +
      `add ${mapOption(heading, doubt.field)}. If it does not, add ${mapOption(heading, IGNORE)}.`,
    line,
    heading,
  );
}
