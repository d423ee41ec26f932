import type { ReactNode } from 'react';
import { counted, pounds, whole } from '../../common/format.js';
import type { ImportedTableFragment, ImportResultFragment } from '../api.generated.js';
import { ColumnList, type ColumnChoice } from './column-list.js';

interface Props extends ColumnChoice {
  result: ImportResultFragment;
  dryRun: boolean;
}

export function ImportResult({ result: { summary, tables }, dryRun, ...choice }: Props): ReactNode {
  const title = dryRun ? 'What it would do' : 'Imported';
  return (
    <>
      <h3>{summary ? title : 'This file cannot be imported as it is'}</h3>
      {summary && (
        <Figures
          of={{
            New: whole(summary.created),
            Updated: whole(summary.updated),
            'No change': whole(summary.unchanged),
            Skipped: whole(summary.skipped),
          }}
        />
      )}
      {tables.map((table, at) => (
        <section key={at} className="stack">
          {tables.length > 1 && (
            <h3>
              {table.name}
              {table.isRefused && ' is left out'}
            </h3>
          )}
          {table.sums && (
            <Figures
              of={{
                'Gifts in the file': whole(table.sums.gifts),
                Given: pounds(table.sums.gross),
                Refunded: pounds(table.sums.refunds),
                Total: pounds(table.sums.net),
              }}
            />
          )}
          <Problems table={table} />
          {table.notes.length > 0 && (
            <ul className="remarks quiet">
              {table.notes.map((note, place) => (
                <li key={place}>{note}</li>
              ))}
            </ul>
          )}
          {(dryRun || !summary) && <ColumnList table={table} {...choice} />}
        </section>
      ))}
    </>
  );
}

function Figures({ of }: { of: Record<string, string> }): ReactNode {
  return (
    <dl className="tallies">
      {Object.entries(of).map(([label, figure]) => (
        <div key={label}>
          <dt className="quiet">{label}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}

function Problems({
  table: { problems, problemCount, isRefused },
}: {
  table: ImportedTableFragment;
}): ReactNode {
  if (problems.length === 0) return null;
  const unlisted = problemCount - problems.length;
  return (
    <ul className={isRefused ? 'notice problems' : 'notice warning problems'} aria-label="Problems">
      {problems.map(({ line, column, message }, at) => {
        const place = [line && `Line ${whole(line)}`, column].filter(Boolean).join(', ');
        return (
          <li key={at}>
            {place && <strong>{place}: </strong>}
            {message}
          </li>
        );
      })}
      {unlisted > 0 && <li>And {counted(unlisted, 'more problem')} like these.</li>}
    </ul>
  );
}
