import type { ReactNode } from 'react';
import { counted } from '../../common/format.js';
import type { ImportedTableFragment } from '../api.generated.js';
import { SelectField } from '../forms/fields.js';

export interface ColumnChoice {
  columns: ReadonlyMap<string, string>;
  onColumn: (heading: string, field: string) => void;
}

/** A platform's export has dozens that are not read. */
const MOST_UNFOLDED = 12;

/** How each column was understood, for a person to change. */
export function ColumnList({
  table,
  columns,
  onColumn,
}: ColumnChoice & { table: ImportedTableFragment }): ReactNode {
  if (table.columns.length === 0) return null;
  const isLong = table.columns.length > MOST_UNFOLDED && !table.isRefused;
  const folded = table.columns.filter(({ field }) => isLong && field === null);

  const listOf = (listed: typeof folded): ReactNode => (
    <div className="headings">
      {listed.map(({ heading, field, example }, at) => {
        const value = columns.get(heading) ?? field ?? '';
        // A platform's own fields, such as its fee, are not among those on offer.
        const fields = [...new Set([...table.fields, field ?? [], value || []].flat())];
        return (
          <SelectField
            key={at}
            label={heading}
            hint={example ?? undefined}
            options={{
              '': 'Not read',
              ...Object.fromEntries(fields.map((each) => [each, inWords(each)])),
            }}
            value={value}
            onChange={(chosen) => onColumn(heading, chosen)}
          />
        );
      })}
    </div>
  );

  return (
    <fieldset className="stack">
      <legend>Columns</legend>
      {listOf(table.columns.filter((column) => !folded.includes(column)))}
      {folded.length > 0 && (
        <details>
          <summary>{counted(folded.length, 'column is', 'columns are')} not read</summary>
          {listOf(folded)}
        </details>
      )}
    </fieldset>
  );
}

/** "Donor name" for "donorName". */
function inWords(field: string): string {
  const words = field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return (words.charAt(0).toUpperCase() + words.slice(1)).replace('Gift aid', 'Gift Aid');
}
