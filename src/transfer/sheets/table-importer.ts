import pg from 'pg';
import { refused } from '../../editing/rules/checked.js';
import { LONGEST, optionalText } from '../../editing/rules/text.js';
import type { CellReader } from '../cells/fields.js';
import { readYesOrNo } from '../cells/words.js';
import { shown } from '../import/refusal.js';
import type { Client } from '../import/transaction.js';
import { allowedValues, oneOf } from './allowed-values.js';
import type { BatchImporter, SheetContext } from './context.js';
import type { Conventions } from './conventions.js';
import { assign } from './given.js';
import { addToGroup } from './saving.js';
import type { SheetRow } from './sheet-row.js';
import type { TableColumn, TableSheet } from './table-sheet.js';

/** By column, as PostgreSQL writes them in text. */
type Values = Record<string, string | null>;

const quote = pg.escapeIdentifier;

/** Matches rows to records by the key. An empty cell changes nothing, or leaves the default. */
export async function tableImporter(
  sheet: TableSheet,
  context: SheetContext,
): Promise<BatchImporter> {
  const { client, conventions, given } = context;
  const columns = Object.entries(sheet.columns);
  const keyOf = (values: Values): string => JSON.stringify(sheet.key.map((field) => values[field]));
  const allowed = await allowedValues(client, sheet.table);
  const readers = columns.map(([field, column]) => ({
    field,
    isNeeded: column.required === true || sheet.key.includes(field),
    read: readerOf(column, conventions, allowed.get(field)),
  }));

  function readRow(row: SheetRow): Values {
    const cells = readers.map(({ field, isNeeded, read }) => [
      field,
      row[isNeeded ? 'required' : 'optional'](field, read),
    ]);
    return Object.fromEntries(cells) as Values;
  }

  return async (batch) => {
    const rows = batch.read(readRow);
    const faults = new Map<Values, [field: string, message: string]>();
    for (const [field, { refersTo }] of columns) {
      if (refersTo) await followReferences(client, field, refersTo, rows, faults);
    }
    const records = new Map<string, Values[]>();
    const wanted = rows.map(([values]) => values).filter((values) => !faults.has(values));
    for (const record of await load(client, sheet, wanted))
      addToGroup(records, keyOf(record), record);

    const [created, updated] = [new Set<Values>(), new Set<Values>()];
    batch.apply(rows, (values, row) => {
      const fault = faults.get(values);
      if (fault) throw row.refusal(...fault);
      const key = keyOf(values);
      const [found, other] = records.get(key) ?? [];
      if (other) throw row.refusal(sheet.key[0] ?? '', 'Several records match this row.');
      const record = found ?? {};
      const changed = assign(given, `${sheet.name} ${key}`, row, record, values);
      records.set(key, [record]);
      if (!found) created.add(record);
      else if (changed.length > 0 && !created.has(record)) updated.add(record);
      const label = sheet.key.map((field) => shown(row.text(field))).join(', ');
      return { isNew: !found, subject: `${label} in ${sheet.name}`, changed };
    });
    await save(client, sheet, [...created], [...updated]);
  };
}

function readerOf(
  { type, refersTo }: TableColumn,
  conventions: Conventions,
  allowed: string[] | undefined,
): CellReader<string> {
  const read = readersOf(conventions)[type ?? 'text'];
  if (!allowed || refersTo || (type && type !== 'integer')) return read;
  const choose = oneOf(allowed);
  return (typed) => {
    const checked = read(typed);
    return checked.problem || checked.value === null ? checked : choose(checked.value);
  };
}

function readersOf({
  date,
  amount,
}: Conventions): Record<NonNullable<TableColumn['type']> | 'text', CellReader<string>> {
  return {
    date,
    amount,
    text: (typed) => optionalText(typed, 'This', LONGEST.prose),
    integer: (typed) => {
      const isWhole = /^-?(?:\d+|\d{1,3}(?:,\d{3})+)(?:\.0{1,2})?$/.test(typed);
      const number = Number(typed.replaceAll(',', ''));
      if (!isWhole) return refused('INVALID', `${shown(typed)} is not a whole number.`);
      if (Math.abs(number) >= 2 ** 31) return refused('INVALID', `${shown(typed)} is too large.`);
      return { value: String(number) };
    },
    yesOrNo: (typed) => {
      const checked = readYesOrNo(typed);
      return checked.problem ? checked : { value: String(checked.value) };
    },
  };
}

/** Puts ids in place of what the cells hold, or else notes the row's fault. */
async function followReferences(
  client: Client,
  field: string,
  { table, by }: NonNullable<TableColumn['refersTo']>,
  rows: [Values, SheetRow][],
  faults: Map<Values, [field: string, message: string]>,
): Promise<void> {
  const { rows: found } = await client.query<{ cell: string; ids: string[] }>(
    `select ${quote(by)}::text cell, array_agg(id::text) ids from ${quote(table)}
     where ${quote(by)}::text = any($1) group by 1`,
    [rows.map(([values]) => values[field])],
  );
  const idsOf = new Map(found.map(({ cell, ids }) => [cell, ids]));
  for (const [values] of rows) {
    const cell = values[field];
    if (!cell) continue;
    const [id, other] = idsOf.get(cell) ?? [];
    if (id !== undefined && other === undefined) values[field] = id;
    else faults.set(values, [field, `${other ? 'More than one' : 'No'} ${table} has this ${by}.`]);
  }
}

/** The JSON in $1, with the types of the table's own columns. */
function givenRows({ table }: TableSheet): string {
  return `json_populate_recordset(null::${quote(table)}, $1) given`;
}

function listOf(alias: string, fields: string[]): string {
  return fields.map((field) => `${alias}.${quote(field)}`).join(', ');
}

async function load(client: Client, sheet: TableSheet, wanted: Values[]): Promise<Values[]> {
  const { table, key, columns } = sheet;
  const { rows } = await client.query<Values>(
    `select ${Object.keys(columns)
      .map((field) => `kept.${quote(field)}::text`)
      .join(', ')}
     from ${quote(table)} kept
     where (${listOf('kept', key)}) in (select ${listOf('given', key)} from ${givenRows(sheet)})`,
    [JSON.stringify(wanted)],
  );
  return rows;
}

async function save(
  client: Client,
  sheet: TableSheet,
  created: Values[],
  updated: Values[],
): Promise<void> {
  const { table, key, columns } = sheet;
  // A column that is not named takes its default, so rows go in by the columns that they give.
  const shapes = new Map<string, Values[]>();
  for (const record of created)
    addToGroup(shapes, Object.keys(record).map(quote).join(', '), record);
  for (const [names, records] of shapes) {
    await client.query(
      `insert into ${quote(table)} (${names}) select ${names} from ${givenRows(sheet)}`,
      [JSON.stringify(records)],
    );
  }
  if (updated.length === 0) return;
  const fields = Object.keys(columns).filter((field) => !key.includes(field));
  await client.query(
    `update ${quote(table)} kept set (${fields.map(quote).join(', ')}) = row(${listOf('given', fields)})
     from ${givenRows(sheet)} where (${listOf('kept', key)}) = (${listOf('given', key)})`,
    [JSON.stringify(updated)],
  );
}
