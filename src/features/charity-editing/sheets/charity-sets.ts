import type { Checked } from '../../../editing/rules/checked.js';
import { choiceOf, isPlaceholder } from '../../../transfer/cells/words.js';
import { shown } from '../../../transfer/import/refusal.js';
import type { SheetRow } from '../../../transfer/sheets/sheet-row.js';
import type { SheetAreas } from '../../area/sheet-areas.js';
import { AUDIENCES, CAUSES, inOrder } from '../../charity/classification.js';
import type { CharityRecord } from '../../charity/sheets/charity-index.js';
import type { CharityField } from './charity-sheet.js';

type Row = SheetRow<CharityField>;
type SetField = 'causes' | 'audiences' | 'areas';

// The match is blind to case and punctuation, so ARTS_AND_HERITAGE is also "Arts & heritage".
const readerOf = <T extends string>(
  all: readonly T[],
  noun: string,
): ((typed: string) => Checked<T>) =>
  choiceOf(
    all.map((each) => [each, each]),
    `${noun}: one of ${all.join(', ')}`,
  );

const [readCause, readAudience] = [readerOf(CAUSES, 'a cause'), readerOf(AUDIENCES, 'an audience')];

/** Adds a row's causes, audiences and areas to its charity, and names the fields that gained. */
export type SetTaker = (charity: CharityRecord, row: Row, areas?: SheetAreas) => SetField[];

/** One for each file, since a label that is not known is listed once. */
export function setTaker(): SetTaker {
  const reported = new Set<string>();

  function members<T>(row: Row, field: SetField, read: (typed: string) => Checked<T>): T[] {
    // An area's name may hold a comma.
    const separator = field !== 'areas' ? /[\r\n;|,]/ : row.isExported ? /[\r\n]/ : /[\r\n;|]/;
    const items = row
      .text(field)
      .split(separator)
      .map((item) => item.trim());
    const checked = items
      .filter((item) => !isPlaceholder(item))
      .map((item) => ({ item, ...read(item) }));
    const unknown = checked.filter(({ problem }) => problem);
    const [first] = unknown;
    if (first?.problem) {
      // One warning for the cell, since the summary counts rows.
      const labels = unknown.map(({ item }) => shown(item)).join(' or ');
      const message = first.problem.message.replace(shown(first.item), () => labels);
      row.warn(field, `${message} It was left out.`, reported.has(message));
      reported.add(message);
    }
    return checked.flatMap((each) => (each.problem ? [] : [each.value]));
  }

  return (charity, row, areas) => {
    const causes = inOrder(CAUSES, [...charity.causes, ...members(row, 'causes', readCause)]);
    const audiences = inOrder(AUDIENCES, [
      ...charity.audiences,
      ...members(row, 'audiences', readAudience),
    ]);
    const gained: SetField[] = [];
    if (causes.length > charity.causes.length) gained.push('causes');
    if (audiences.length > charity.audiences.length) gained.push('audiences');
    if (areas?.add(charity.id, members(row, 'areas', areas.find))) gained.push('areas');
    Object.assign(charity, { causes, audiences });
    return gained;
  };
}
