import pg from 'pg';
import { quoteTable } from '../../db/entity-tables.js';

interface SequenceState {
  table: string;
  column: string;
  /** Text, where a number would not be exact. */
  next: number | string;
}

/** How many rows of each table were saved or restored. */
export type RowCounts = Record<string, number>;

export function quoteTables(tables: string[]): string {
  return tables.map(quoteTable).join(', ');
}

/** A table with some of its columns, as COPY takes them. */
export function quoteColumns(table: string, columns: string[]): string {
  return `${quoteTable(table)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}

/** A table in the installation's own schema may be named with that schema or without. */
export async function isAmong(
  client: pg.ClientBase,
  table: string,
  tables: string[],
): Promise<boolean> {
  const { rowCount } = await client.query('select where to_regclass($1) = any($2::regclass[])', [
    quoteTable(table),
    tables.map(quoteTable),
  ]);
  return rowCount === 1;
}

/** The columns that hold data of their own: PostgreSQL works out the generated ones again. */
export async function storedColumns(client: pg.ClientBase, table: string): Promise<string[]> {
  const { rows } = await client.query<{ attname: string }>(
    `select attname from pg_attribute
     where attrelid = $1::regclass and attnum > 0 and not attisdropped and attgenerated = ''
     order by attnum`,
    [quoteTable(table)],
  );
  return rows.map(({ attname }) => attname);
}

/** Saved, rather than worked out from the rows, so that a deleted row's id is never given again. */
export async function readSequences(
  client: pg.ClientBase,
  tables: string[],
): Promise<SequenceState[]> {
  const states: SequenceState[] = [];
  for (const table of tables) {
    for (const column of await storedColumns(client, table)) {
      const sequence = await sequenceOf(client, table, column);
      if (!sequence) continue;
      const { rows } = await client.query<{ next: string }>(
        `select last_value + is_called::int as next from ${sequence}`,
      );
      const next = rows[0]?.next as string;
      states.push({ table, column, next: Number.isSafeInteger(+next) ? +next : next });
    }
  }
  return states;
}

export async function restartSequences(
  client: pg.ClientBase,
  tables: string[],
  states: SequenceState[],
): Promise<void> {
  for (const { table, column, next } of states) {
    if (!(await isAmong(client, table, tables))) continue;
    const sequence = await sequenceOf(client, table, column);
    // Unlike setval, this is undone by a rollback.
    await client.query(`alter sequence ${sequence} restart with ${next}`);
  }
}

async function sequenceOf(
  client: pg.ClientBase,
  table: string,
  column: string,
): Promise<string | undefined> {
  const { rows } = await client.query<{ name: string | null }>(
    'select pg_get_serial_sequence($1, $2) as name',
    [quoteTable(table), column],
  );
  return rows[0]?.name ?? undefined;
}

const HINDRANCES = `
  select format('alter table %s drop constraint %I', conrelid::regclass, conname) as remove,
    format('alter table %s add constraint %I %s',
      conrelid::regclass, conname, pg_get_constraintdef(oid)) as put_back
  from pg_constraint where contype = 'f' and conrelid = any($1::regclass[])
  union all
  select format('drop index %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
  from pg_index where indrelid = any($1::regclass[]) and not indisunique
  union all
  select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
    format('alter table %s enable %s trigger %I',
      tgrelid::regclass, case tgenabled when 'A' then 'always' end, tgname)
  from pg_trigger where tgrelid = any($1::regclass[]) and not tgisinternal and tgenabled in ('O', 'A')`;

/**
 * Fills tables in any order, and exactly as given: no trigger fires. Indexes are built, and
 * foreign keys checked, once at the end, which is several times quicker than for each row.
 */
export async function fillInBulk(
  client: pg.ClientBase,
  tables: string[],
  fill: () => Promise<void>,
): Promise<void> {
  const { rows } = await client.query<{ remove: string; put_back: string }>(HINDRANCES, [
    tables.map(quoteTable),
  ]);
  for (const { remove } of rows) await client.query(remove);
  await fill();
  for (const { put_back } of rows) await client.query(put_back);
}
