import { orgIdOf, parseCharityNumber } from '../../editing/rules/registration.js';
import { folded } from '../../transfer/cells/words.js';
import { RowRefusal, shown } from '../../transfer/import/refusal.js';
import type { Row } from '../../transfer/readers/table.js';
import type { SheetKind, SheetLayout } from '../../transfer/sheets/sheet-kind.js';
import { tableSheet } from '../../transfer/sheets/table-sheet.js';

const ENDS = ['org_id_a', 'org_id_b'] as const;

const pairs = tableSheet({
  name: 'registrations',
  table: 'registration_pair',
  key: [...ENDS],
  columns: {
    org_id_a: { heading: 'Org id A' },
    org_id_b: { heading: 'Org id B' },
    is_same: { heading: 'Same charity', type: 'yesOrNo' },
  },
});

export const pairSheet: SheetKind = {
  ...pairs,
  columns: { ...pairs.columns, relationship: { headings: 'relationship' } },
  prepareRow,
};

/** Spells both numbers as org ids, the lesser first, so that a pair has one key. */
function prepareRow({ line, cells }: Row, { headings, columns }: SheetLayout): Row {
  const refusal = (at: number, message: string): RowRefusal =>
    new RowRefusal(message, headings.cells[at]?.trim(), cells[at]);

  // Lists of mergers and of parents have the same layout.
  const kindAt = columns.get('relationship') ?? -1;
  const kind = cells[kindAt]?.trim();
  if (kind && folded(kind) !== 'sameas') {
    throw refusal(
      kindAt,
      `Only "sameas" makes two numbers one charity, and this is ${shown(kind)}.`,
    );
  }

  const places = ENDS.map((field) => columns.get(field) ?? -1);
  const numbers = places.map((at) => {
    const number = parseCharityNumber(cells[at] ?? '');
    if (!number)
      throw refusal(at, `${shown(cells[at] ?? '')} is not a charity’s org id or number.`);
    return number;
  });
  if (numbers[0]?.regulator === numbers[1]?.regulator) {
    throw new RowRefusal('Both numbers are of one register. A pair is of two.');
  }
  const orgIds = numbers.map(orgIdOf).sort();
  return { line, cells: cells.map((cell, at) => orgIds[places.indexOf(at)] ?? cell) };
}
