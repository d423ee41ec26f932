import { orgIdOf, Regulator } from '../../../editing/rules/registration.js';
import { toCharityNumber, toLinkedNumber } from './charity-numbers.js';
import { Fields } from '../../../transfer/cells/fields.js';
import { isPlaceholder } from '../../../transfer/cells/words.js';
import type { Row } from '../../../transfer/readers/table.js';
import { shown } from '../../../transfer/import/refusal.js';
import type { SheetLayout } from '../../../transfer/sheets/sheet-kind.js';
import { writtenNumber } from './charity-index.js';

/** The fields, of any kind of sheet, in which a charity's number may stand. */
const NUMBERED = ['registration', 'orgId', 'charity', 'charities'];
const SCOTTISH = /scottish|scotland|oscr/i;

/**
 * Puts together a charity's number that a sheet spreads over columns: one for each register, or a
 * number and a sub-number. Every kind of sheet then finds the whole of it in one cell.
 */
export function withWholeNumbers(row: Row, layout: SheetLayout): Row {
  const { headings, columns, spares = [] } = layout;
  const cells = [...row.cells];
  const numberAt = (at: number): string => {
    const typed = row.cells[at] ?? '';
    const isBare = /^\s*0?\d{1,5}\s*$/.test(typed) && Number(typed) > 0;
    return isBare && SCOTTISH.test(headings.cells[at] ?? '')
      ? `SC0${typed.trim().slice(-5)}`
      : typed;
  };
  for (const field of NUMBERED) {
    const at = columns.get(field);
    if (at === undefined) continue;
    const others = spares.filter((spare) => spare.field === field).map((spare) => spare.at);
    const given = [at, ...others].map(numberAt).filter((typed) => !isPlaceholder(typed.trim()));
    // An event benefits every charity that its row names.
    const whole = field === 'charities' ? given.join('; ') : given[0];
    if (!whole) continue;
    // A number from another register's column must not be judged by this column's heading.
    const isMoved = field !== 'charities' && isPlaceholder(numberAt(at).trim());
    const number = isMoved ? toCharityNumber(whole.trim()) : undefined;
    cells[at] = number ? `${number.regulator} ${writtenNumber(number)}` : whole;
  }
  const whole = { line: row.line, cells };
  if (columns.has('linkedNumber')) addSubNumber(whole, layout);
  return whole;
}

function addSubNumber(row: Row, layout: SheetLayout): void {
  const fields = new Fields(row, layout);
  const typed = fields.text('linkedNumber');
  if (isPlaceholder(typed)) return;
  const refusal = (cause: string): Error =>
    fields.refusal('linkedNumber', `${shown(typed)} ${cause}.`);
  const inFull = toCharityNumber(typed);
  const linked = toLinkedNumber(typed) ?? inFull?.linked;
  if (linked === undefined) throw refusal('is not a sub-number, such as 0 or 1');

  let isPlaced = linked === 0;
  for (const field of NUMBERED) {
    const [at, cell] = [layout.columns.get(field), fields.text(field)];
    const number = toCharityNumber(cell);
    if (at === undefined || !number) continue;
    const isOther = inFull !== undefined && inFull.registration !== number.registration;
    if (isOther || (number.linked > 0 && number.linked !== linked)) {
      throw refusal(`disagrees with the number ${writtenNumber(number)}`);
    }
    if (linked === 0 || number.regulator === Regulator.OSCR) continue;
    const whole = { ...number, linked };
    const label = /^(?:CCEW|CCNI|NIC)/i.test(cell) ? `${number.regulator} ` : '';
    row.cells[at] = /^GB-/i.test(cell) ? orgIdOf(whole) : label + writtenNumber(whole);
    isPlaced = true;
  }
  if (!isPlaced)
    throw refusal('is a sub-number, which needs one number of CCEW or CCNI in its row');
}
