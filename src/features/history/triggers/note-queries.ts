import pg from 'pg';
import { quoteTable, tableOf } from '../../../db/entity-tables.js';
import type { Operation } from '../../../editing/recorded.js';
import { isNoNewerThanRecording } from '../recording.js';
import type { Owner, RecordedTable } from './recorded-table.js';
import { columnSql, idSql, keyColumnSql, prefixOf, recordIdSql, valueSql } from './value-sql.js';
import type { Watched } from './watched.js';

// Each function gives a query for (record_id, notes, mentions), over the rows that a statement
// changed. Those are paired by a full join, which PostgreSQL never runs as a nested loop: a trigger
// keeps the plan that it made for one row, and may next be given a million.

const literal = pg.escapeLiteral;

type Shown = RecordedTable['shown'][number];

/** For rows that have a history of their own. An insert is noted row by row. */
export function ownNotes({ meta, watched }: RecordedTable, operation: Operation): string {
  const keys = meta.getPrimaryProps();
  const notes = watched.map(({ name, stored, value }) => {
    const note = value
      ? `${literal(name)}, ${value('was')}, ${value('became')}`
      : `${literal(name)}, null, null, null, true`;
    return `case when ${stored('was')}::text is distinct from ${stored('became')}::text then jsonb_build_array(${note}) end`;
  });
  const either = (sql: (row: string) => string): string =>
    `coalesce(${sql('was')}, ${sql('became')})`;
  const key = either((row) => `${row}.${keyColumnSql(meta)}`);
  const values = keys.map((each) => either((row) => valueSql(each, row)));
  const recordId = recordIdSql(meta, prefixOf(meta) ? key : values.join(', '));
  const isSame = keys.map((each) => `${columnSql(each, 'was')} = ${columnSql(each, 'became')}`);
  const rows = {
    insert: '(select new.*) became left join (select new.*) was on false',
    update: `old_rows was full join new_rows became on ${isSame.join(' and ')}`,
    delete: 'old_rows was left join old_rows became on false',
  };
  return `
    select record_id, to_jsonb(notes) notes, null::text[] mentions from (
      select ${recordId} record_id, array_remove(array[${notes.join(', ')}]::jsonb[], null) notes
      from ${rows[operation]}
      ${prefixOf(meta) ? `where ${isNoNewerThanRecording(meta, key)}` : ''} offset 0
    ) compared ${operation === 'update' ? "where notes <> '{}'" : ''}`;
}

/** For rows that stand in an owner's history, each as one object. */
export function ownedNotes(table: RecordedTable, owner: Owner, operation: Operation): string {
  const key = columnSql(owner.relation, 'link');
  const withheld = table.watched.filter(({ value }) => !value);
  const side = (rows: string): string => `(
    select ${key} owner_key, ${rowIdSql(table, owner)} row_id, ${objectSql(table, owner)} shown,
      row(${withheld.map(({ stored }) => stored('link')).join(', ')})::text withheld,
      ${mentionsSql(table)} mentions
    from ${rows} link where ${isNoNewerThanRecording(owner.target, key)}
  )`;
  const paired = {
    insert: `select owner_key, row_id, null::jsonb was, shown became, false is_withheld, mentions
      from ${side('new_rows')} added`,
    delete: `select owner_key, row_id, shown was, null::jsonb became, false is_withheld, mentions
      from ${side('old_rows')} removed`,
    update: `select owner_key, row_id, was.shown was, became.shown became,
        (was.withheld <> became.withheld) is true is_withheld, was.mentions || became.mentions mentions
      from ${side('old_rows')} was full join ${side('new_rows')} became using (owner_key, row_id)
      where was.shown is distinct from became.shown or was.withheld is distinct from became.withheld`,
  };
  return byOwner(table, owner, paired[operation]);
}

/** For an update of the records that an owner's rows show. */
export function shownNotes(table: RecordedTable, owner: Owner, shown: Shown): string {
  const key = columnSql(owner.relation, 'link');
  const id = keyColumnSql(shown.target);
  const side = (rows: string): string =>
    `(select ${id}, ${fieldsSql(shown.watched, 'related')} shown from ${rows} related)`;
  const object = objectSql(table, owner);
  return byOwner(
    table,
    owner,
    `select ${key} owner_key, ${rowIdSql(table, owner)} row_id, ${object} || changed.was was,
       ${object} || changed.became became, false is_withheld, ${mentionsSql(table)} mentions
     from (
       select ${id}, was.shown was, became.shown became
       from ${side('old_rows')} was full join ${side('new_rows')} became using (${id})
       where was.shown is distinct from became.shown offset 0
     ) changed, lateral (
       select * from ${quoteTable(tableOf(table.meta))} link
       where ${columnSql(shown.relation, 'link')} = changed.${id} offset 0
     ) link
     where ${isNoNewerThanRecording(owner.target, key)}`,
  );
}

function byOwner(
  { shown }: RecordedTable,
  { target, field, isWithheld }: Owner,
  paired: string,
): string {
  const change = isWithheld ? 'null, null, null, true' : 'was, became, row_id, is_withheld';
  const gathered = shown.map((_, place) => `array_agg(mentions[${place + 1}])`).join(' || ');
  return `
    select ${recordIdSql(target, 'owner_key')} record_id,
      jsonb_agg(jsonb_build_array(${literal(field)}, ${change})) notes,
      ${gathered ? `array_remove(${gathered}, null)` : 'null::text[]'} mentions
    from (${paired}) paired where owner_key is not null group by owner_key`;
}

function rowIdSql(table: RecordedTable, owner: Owner): string {
  if (prefixOf(table.meta)) return idSql(table.meta, `link.${keyColumnSql(table.meta)}`);
  const keys = owner.rowKeys.map((key) => valueSql(key, 'link'));
  return keys.length > 0 ? `concat_ws(':', ${keys.join(', ')})` : "''::text";
}

/** A row's `id` is its own, or else that of the one record that it links to its owner. */
function objectSql(table: RecordedTable, owner: Owner): string {
  const [key, ...others] = owner.rowKeys;
  const linked = key?.targetMeta && others.length === 0 ? key : undefined;
  const own = table.watched.filter(
    ({ property: { name } }) => name !== owner.relation.name && name !== linked?.name,
  );
  const id = (linked ?? prefixOf(table.meta)) ? `'id', ${rowIdSql(table, owner)}` : undefined;
  const related = table.shown.map(
    ({ relation, target, watched }) => `coalesce((
      select ${fieldsSql(watched, 'related')} from ${quoteTable(tableOf(target))} related
      where related.${keyColumnSql(target)} = ${columnSql(relation, 'link')}), '{}')`,
  );
  return `(${[fieldsSql(own, 'link', id), ...related].join(' || ')})`;
}

// A function takes a hundred arguments at most.
const MOST_PAIRS = 50;

function fieldsSql(watched: Watched[], row: string, firstPair?: string): string {
  const pairs = watched.flatMap(({ name, value }) =>
    value ? `${literal(name)}, ${value(row)}` : [],
  );
  if (firstPair) pairs.unshift(firstPair);
  const parts: string[] = [];
  do parts.push(`jsonb_build_object(${pairs.splice(0, MOST_PAIRS).join(', ')})`);
  while (pairs.length > 0);
  return parts.join(' || ');
}

function mentionsSql({ shown }: RecordedTable): string {
  return `array[${shown.map(({ relation }) => valueSql(relation, 'link')).join(', ')}]::text[]`;
}
