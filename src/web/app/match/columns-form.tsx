import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { ClueColumns, ListSheet } from '../../../features/matching/list-sheet.js';
import { counted } from '../../common/format.js';
import { SelectField } from '../forms/fields.js';
import type { Source } from './list-form.js';
import { toList, widthOf, type List } from './list.js';

interface Props {
  source: Source;
  onBack: () => void;
  onStart: (list: List) => void;
}

const LABELS: Record<keyof ClueColumns, string> = {
  name: 'Name',
  postcode: 'Postcode',
  website: 'Website',
  regulator: 'Regulator',
};
const HEADING_CHOICES = 10;
const PREVIEW_ROWS = 4;

/** Shows how the list was understood, and lets a person say otherwise. */
export function ColumnsForm({ source: { fileName, sheets }, onBack, onStart }: Props): ReactNode {
  const [sheet, setSheet] = useState(sheets.find(({ headingsAt }) => headingsAt >= 0) ?? sheets[0]);
  const start = useRef<HTMLButtonElement>(null);
  useEffect(() => start.current?.focus(), []);
  if (!sheet) return null;

  const { rows, headingsAt, columns } = sheet;
  const list = toList(fileName, sheet);
  const labels = labelsOf(sheet);
  const openings = rows
    .slice(0, Math.max(HEADING_CHOICES, headingsAt + 1))
    .flatMap((cells, at) =>
      cells.some(Boolean) ? [[at + 1, `Row ${at + 1}: ${brief(cells.join(', '))}`]] : [],
    );

  return (
    <form
      className="panel stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (list.entries.length > 0) onStart(list);
      }}
    >
      <h2>Which column is which?</h2>
      <div className="filters">
        {sheets.length > 1 && (
          <SelectField
            label="Sheet"
            options={Object.fromEntries(sheets.map(({ name }) => [name, name]))}
            value={sheet.name}
            onChange={(name) => setSheet(sheets.find((each) => each.name === name))}
          />
        )}
        <SelectField
          label="Headings"
          options={{ 0: 'There are none', ...(Object.fromEntries(openings) as object) }}
          value={String(headingsAt + 1)}
          onChange={(row) => setSheet({ ...sheet, headingsAt: Number(row) - 1 })}
        />
        {labels.length > 1 &&
          (Object.keys(LABELS) as (keyof ClueColumns)[]).map((field) => (
            <SelectField
              key={field}
              label={LABELS[field]}
              options={{
                ...(field !== 'name' && { 0: 'None' }),
                ...Object.fromEntries(labels.map((label, at) => [at + 1, label])),
              }}
              value={String((columns[field] ?? -1) + 1)}
              onChange={(place) => {
                const at = place === '0' ? undefined : Number(place) - 1;
                setSheet({ ...sheet, columns: { ...columns, [field]: at } });
              }}
            />
          ))}
      </div>
      <div className="list-preview" role="region" aria-label="The first rows" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {labels.map((label, at) => (
                <th key={at}>{label}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {list.entries.slice(0, PREVIEW_ROWS).map(({ line, cells }) => (
              <tr key={line}>
                {labels.map((_, at) => (
                  <td key={at}>{cells[at]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="match-buttons">
        <button ref={start} className="button primary" aria-disabled={list.entries.length === 0}>
          Match {counted(list.entries.length, 'name')}
        </button>
        <button type="button" className="button" onClick={onBack}>
          Back
        </button>
      </div>
    </form>
  );
}

function labelsOf(sheet: ListSheet): string[] {
  const { rows, headingsAt } = sheet;
  const length = widthOf(sheet);
  return Array.from(
    { length },
    (_, at) => brief(rows[headingsAt]?.[at] ?? '') || `Column ${at + 1}`,
  );
}

function brief(text: string): string {
  return text.length > 50 ? `${text.slice(0, 49)}…` : text.trim();
}
