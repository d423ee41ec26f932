import type { Layout } from '../cells/fields.js';
import { headingKey, keysOf, layoutOf, requireDistinctColumns, type Mapping } from '../layout.js';
import type { Row } from '../readers/table.js';
import { FileRefusal, shown } from '../refusal.js';
import { SHEET_KINDS, type SheetKind } from './kinds.js';
import { IGNORE } from './mapping.js';

export interface Reading {
  kind: SheetKind;
  layout: Layout;
}

interface Candidate extends Reading {
  isDecisive: boolean;
  missing: string[] | undefined;
}

/** Finds the row of headings among a sheet's first rows; undefined if none has a known heading. */
export function recogniseSheet(opening: Row[], mapping: Mapping): Reading | undefined {
  const [best] = opening
    .flatMap((row) => readingOf(row, mapping) ?? [])
    .sort((one, other) => other.layout.columns.size - one.layout.columns.size);
  if (!best || best.layout.columns.size < 2) return undefined;

  const { kind, layout, missing } = best;
  const { line, cells } = layout.headings;
  if (missing) {
    throw new FileRefusal(
      `This looks like a list of ${kind.name}, but no column gives ${missing.join(' or ')}. ` +
        `Its headings are ${listed(cells)}. Name the column with --map 'Heading=${missing[0]}'.`,
      line,
    );
  }
  requireDistinctColumns(layout, mapping);
  const misfit = unusedHeadings(layout).find(
    (heading) => (mapping.get(headingKey(heading)) ?? IGNORE) !== IGNORE,
  );
  if (misfit !== undefined) {
    throw new FileRefusal(
      `This is a list of ${kind.name}, which has no place for the field that --map gives ${shown(misfit)}. ` +
        `Its fields are ${Object.keys(kind.headings).join(', ')}.`,
      line,
      misfit,
    );
  }
  return { kind, layout };
}

/** The kind that a row would head: by a decisive heading, or else by the most columns. */
function readingOf(row: Row, mapping: Mapping): Candidate | undefined {
  const keys = row.cells.map(headingKey).map((key) => mapping.get(key) ?? key);
  const score = ({ isDecisive, missing, layout }: Candidate): number =>
    (isDecisive ? 1000 : 0) + (missing ? 0 : 100) + layout.columns.size;
  return SHEET_KINDS.map((kind): Candidate => {
    const layout = layoutOf(row, kind.headings, mapping);
    const isDecisive = keysOf(kind.decisive).some((key) => key !== '' && keys.includes(key));
    const missing = kind.needs.find((fields) => !fields.some((field) => layout.columns.has(field)));
    return { kind, layout, isDecisive, missing };
  })
    .filter(
      ({ kind, layout, isDecisive }) =>
        isDecisive || kind.telling.some((field) => layout.columns.has(field)),
    )
    .sort((one, other) => score(other) - score(one))[0];
}

/** Says which columns are used, and which are not. */
export function describeColumns(layout: Layout): string[] {
  const used = [...layout.columns]
    .sort(([, one], [, other]) => one - other)
    .map(([field, at]) => `${shown(layout.headings.cells[at]?.trim() ?? '')} as ${field}`);
  const unused = unusedHeadings(layout);
  return [
    `Columns used: ${used.join(', ')}.`,
    ...(unused.length > 0 ? [`Columns ignored: ${listed(unused)}.`] : []),
  ];
}

function unusedHeadings({ headings, columns }: Layout): string[] {
  const used = new Set(columns.values());
  return headings.cells.filter((heading, at) => heading.trim() !== '' && !used.has(at));
}

export function listed(headings: string[]): string {
  const named = headings.map((heading) => heading.trim()).filter((heading) => heading !== '');
  return named.slice(0, 60).map(shown).join(', ') + (named.length > 60 ? ' and more' : '');
}
