// A trigger on each entity's table notes what a transaction wrote. The notes only ever narrow what
// a commit is taken to have changed: a commit that they do not explain has changed everything.

/** The table of notes, and the function of the triggers that write it. */
export const CHANGE_LOG = 'charity_graph_change';

/** In place of the changed columns, when rows came or went, or several were updated. */
export const ALL_COLUMNS = '*';

/** Notes are kept for this many transactions. */
export const NOTED_TRANSACTIONS = 5000;

/** Where a server stands. Two equal positions mean that nothing was committed between them. */
export interface Position {
  /** It lists the transactions that have ended, so it changes with every commit, whoever makes it. */
  snapshot: string;
  /** Tells one server from another. */
  startedAt: string;
  /** Set on a replica, whose snapshot leaves out the transactions in progress. */
  replayed: string | null;
  /** Whether the notes can be read here. A replica has none. */
  hasNotes: boolean | null;
}

export interface Changes {
  position: Position;
  /** The tables whose every change is noted. */
  watched: string[];
  /** Differs once one of them, a column or a trigger has been altered, or the server has crashed. */
  definitions: string;
  /** Null if they do not explain every commit. Columns are parted by spaces. */
  notes: [table: string, columns: string][] | null;
}

const POSITION = `json_build_object('snapshot', pg_current_snapshot(),
  'startedAt', pg_postmaster_start_time(), 
  'replayed', case when pg_is_in_recovery() then pg_last_wal_replay_lsn() end,
  'hasNotes', not pg_is_in_recovery() and has_table_privilege(to_regclass('${CHANGE_LOG}'), 'select'))`;

export const READ_POSITION = { name: 'position', text: `select ${POSITION}::text` };

// A policy, a table's heirs, a virtual column or a type of one's own can change what is read with
// no write to the table. A JSON column's two kinds of null look alike to the trigger.
const WATCHED = `
  select relname, concat(pg_class.oid, ' ', pg_class.xmin, triggers, columns) as versions
  from (
    select tgrelid, array_agg(xmin) as triggers from pg_trigger
    where tgfoid = (select to_regproc('${CHANGE_LOG}')) and tgenabled = 'A'
    group by tgrelid having count(*) = 2
  ) noting join pg_class on pg_class.oid = tgrelid, lateral (
    select array_agg(xmin) as columns, bool_and(attgenerated <> 'v' and atttypid < 16384
      and atttypid not in ('json'::regtype, 'jsonb'::regtype)) as are_plain
    from pg_attribute where attrelid = tgrelid and attnum > 0
  ) described
  where are_plain and not relrowsecurity and pg_table_is_visible(tgrelid)
    and not exists (select from pg_inherits where tgrelid in (inhrelid, inhparent))
  order by relname`;

const ENDED = `
  select pg_snapshot_xip(earlier)::text::bigint as id from span
  union all select generate_series(first, least(next, first + ${NOTED_TRANSACTIONS}) - 1) from span
  except select pg_snapshot_xip(pg_current_snapshot())::text::bigint`;

// A note that was loaded from a dump has another writer than the one that it names.
const IS_EXPLAINED = `
  (select next - first between 0 and ${NOTED_TRANSACTIONS} from span) and not exists (
    select from ended where pg_xact_status(id::text::xid8) is distinct from 'aborted'
      and id not in (select transaction_id from notes where transaction_id % 4294967296 = writer))`;

/** Gives `Changes` since the snapshot in $1. */
export const READ_CHANGES = {
  name: 'changes',
  text: `
    with span as (
      select earlier, pg_snapshot_xmax(earlier)::text::bigint as first,
        pg_snapshot_xmax(pg_current_snapshot())::text::bigint as next
      from (select $1::pg_snapshot as earlier offset 0) given
    ), ended as (${ENDED}), notes as (
      select xmin::text::bigint as writer, * from ${CHANGE_LOG}
      where transaction_id = any(array(select id from ended))
    )
    select json_build_object(
      'position', ${POSITION},
      'watched', coalesce(array_agg(relname), '{}'),
      'definitions', concat(pg_stat_get_bgwriter_stat_reset_time(), string_agg(versions, ' ')),
      'notes', case when ${IS_EXPLAINED} then to_json(array(
        select array[table_name, columns] from notes group by table_name, columns)) end
    )::text from (${WATCHED}) watched`,
};
