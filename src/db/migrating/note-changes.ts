import type { EntityManager } from '@mikro-orm/postgresql';
import pg from 'pg';
import { ALL_COLUMNS, CHANGE_LOG, NOTED_TRANSACTIONS } from '../../graph/caching/change-log.js';
import { quoteTable, storedEntities, tableOf } from '../entity-tables.js';

// Unlogged, since nothing is lost with it. An analysis would be a commit that no note explains.
const TABLE = `
  create unlogged table if not exists ${CHANGE_LOG} (
    transaction_id bigint not null,
    table_name text not null,
    columns text not null,
    primary key (transaction_id, table_name, columns)
  ) with (autovacuum_analyze_threshold = 2000000000, vacuum_truncate = false)`;

/** One transaction in so many clears the old notes away. */
const TIDIES_EVERY = 251;
const LONGEST_COLUMN_LIST = 1000;

// A transaction writes only rows of its own, so no writer waits for another. One tidier at a time
// removes all of a transaction's notes, or none. Logical replication, which runs no query, fires these
// triggers for only some of a transaction's writes, and so must leave no note.
const BODY = `
  declare
    own bigint;
    changed text := '${ALL_COLUMNS}';
  begin
    if current_query() is null then return null; end if;
    if tg_op = 'UPDATE' then
      case (select count(*) from (select from new_rows limit 2) few)
        when 0 then return null;
        when 1 then
          select coalesce(string_agg(field, ' '), '') into changed
          from rows from (
            json_each((select to_json(was.*) from old_rows was)),
            json_each((select to_json(became.*) from new_rows became))
          ) compared (field, was, same_field, became)
          where was::text <> became::text;
          if octet_length(changed) > ${LONGEST_COLUMN_LIST} then changed := '${ALL_COLUMNS}'; end if;
        else null;
      end case;
    end if;
    own := pg_current_xact_id()::text;
    insert into ${CHANGE_LOG} values (own, tg_table_name, changed) on conflict do nothing;
    if own % ${TIDIES_EVERY} = 0 and current_setting('transaction_isolation') = 'read committed' then
      if pg_try_advisory_xact_lock('${CHANGE_LOG}'::regclass::oid::int, 0) then
        delete from ${CHANGE_LOG} where transaction_id < own - ${NOTED_TRANSACTIONS};
      end if;
    end if;
    return null;
  end`;

const STATE = `
  select current_schema() as schema,
    (select prosrc from pg_proc where oid = to_regproc('${CHANGE_LOG}')) as body,
    to_regclass('${CHANGE_LOG}') is not null as has_table,
    array(
      select name from unnest($1::text[]) name join pg_class on pg_class.oid = to_regclass(name)
      where relkind = 'r' and not relispartition and pg_has_role(relowner, 'usage') and 2 <> (
          select count(*) from pg_trigger where tgrelid = pg_class.oid and tgenabled = 'A'
            and tgfoid = to_regproc('${CHANGE_LOG}'))
    ) as unwatched`;

interface State {
  schema: string;
  body: string | null;
  has_table: boolean;
  unwatched: string[];
}

/** Gives each entity's table the triggers that write the change log. It locks none that has them. */
export async function noteChanges(em: EntityManager, client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<State>(STATE, [
    storedEntities(em).map(tableOf).map(quoteTable),
  ]);
  const [{ schema, body, has_table, unwatched }] = rows as [State];
  if (!has_table) await client.query(TABLE);
  // With its owner's rights, so that whoever may write a table needs no other grant.
  if (body !== BODY) {
    await client.query(`
      create or replace function ${CHANGE_LOG}() returns trigger language plpgsql security definer
      set search_path = ${pg.escapeIdentifier(schema)}, pg_temp set extra_float_digits = 1
      as ${pg.escapeLiteral(BODY)};
      revoke execute on function ${CHANGE_LOG}() from public`);
  }
  for (const table of unwatched) {
    await client.query(`
      create or replace trigger note_rows after insert or delete or truncate on ${table}
      for each statement execute function ${CHANGE_LOG}();
      create or replace trigger note_columns after update on ${table}
      referencing old table as old_rows new table as new_rows
      for each statement execute function ${CHANGE_LOG}();
      alter table ${table} enable always trigger note_rows, enable always trigger note_columns`);
  }
}
