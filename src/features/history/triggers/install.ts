import { createHash } from 'node:crypto';
import type { EntityManager } from '@mikro-orm/postgresql';
import pg from 'pg';
import { quoteTable, storedEntities, tableOf } from '../../../db/entity-tables.js';
import type { Operation } from '../../../editing/recorded.js';
import { ENTRY_SOURCE, IS_MUTATION, IS_RECORDING } from '../recording.js';
import { ownedNotes, ownNotes, shownNotes } from './note-queries.js';
import { recordedTableOf, type RecordedTable } from './recorded-table.js';

const quote = pg.escapeIdentifier;

interface Trigger {
  name: string;
  table: string;
  operation: Operation;
  /** Whether it fires for each row, and in a mutation alone. */
  isForNewRecords?: boolean;
  queries: string[];
}

const TRANSITION_TABLES = {
  insert: 'new table as new_rows',
  update: 'old table as old_rows new table as new_rows',
  delete: 'old table as old_rows',
};

// Cast to the type of a name, a long one is cut short just as PostgreSQL cut it.
const INSTALLED = `
  select wanted.table_name, to_regclass(quoted) is not null has_table,
    substring(prosrc from '-- (\\w+)') || ' ' ||
      (select count(*) from pg_trigger where tgfoid = pg_proc.oid and tgparentid = 0) state
  from unnest($1::text[], $2::text[]) wanted (table_name, quoted)
  left join pg_proc on proname = ('history_of_' || wanted.table_name)::name
    and pg_function_is_visible(pg_proc.oid)`;

/**
 * Makes each entity's triggers match its declarations. It locks no table whose triggers do, and
 * leaves alone the tables of features that this process does not have.
 */
export async function installTriggers(em: EntityManager, client: pg.ClientBase): Promise<void> {
  const metas = new Map(storedEntities(em).map((meta) => [tableOf(meta), meta]));
  const names = [...metas.keys()];
  const { rows } = await client.query<{
    table_name: string;
    has_table: boolean;
    state: string | null;
  }>(INSTALLED, [names, names.map(quoteTable)]);
  for (const { table_name, has_table, state } of rows) {
    const meta = metas.get(table_name);
    const table = meta && has_table ? recordedTableOf(meta) : undefined;
    const triggers = table ? triggersOf(table) : [];
    const name = quote(`history_of_${table_name}`);
    const body = bodyOf(table_name, triggers);
    const creations = triggers.map((trigger, place) => creationOf(trigger, name, place));
    const digest = createHash('sha256')
      .update([body, ...creations].join())
      .digest('hex');
    if (state === (table ? `${digest} ${triggers.length}` : null)) continue;

    await client.query(`drop function if exists ${name}() cascade`);
    if (!table) continue;
    // The plans are kept, so one that was made for a small table must suit a large one.
    await client.query(`
      create function ${name}() returns trigger language plpgsql set enable_seqscan = off
      as ${pg.escapeLiteral(`-- ${digest}\n${body}`)};
      ${creations.join(';')}`);
  }
}

function triggersOf(table: RecordedTable): Trigger[] {
  const { meta, operations, owners, shown } = table;
  const own = operations.map((operation) => ({
    name: `history_of_${operation}`,
    table: tableOf(meta),
    operation,
    isForNewRecords: operation === 'insert' && owners.length === 0,
    queries:
      owners.length === 0
        ? [ownNotes(table, operation)]
        : owners.map((owner) => ownedNotes(table, owner, operation)),
  }));
  const ofShown = shown.map((each) => ({
    name: `history_of_${tableOf(meta)}_${each.relation.name}`,
    table: tableOf(each.target),
    operation: 'update' as const,
    queries: owners.map((owner) => shownNotes(table, owner, each)),
  }));
  return [...own, ...(operations.includes('update') && owners.length > 0 ? ofShown : [])];
}

// No trigger names a column, which would keep a migration from altering it.
function creationOf(
  { name, table, operation, isForNewRecords }: Trigger,
  run: string,
  place: number,
): string {
  // An import's new records are not even gathered, as they would be for a statement's trigger.
  const firing = isForNewRecords
    ? `for each row when (${IS_MUTATION})`
    : `referencing ${TRANSITION_TABLES[operation]} for each statement when (${IS_RECORDING})`;
  return `create trigger ${quote(name)} after ${operation} on ${quoteTable(table)} ${firing}
    execute function ${run}(${place})`;
}

function bodyOf(ownTable: string, triggers: Trigger[]): string {
  const branches = triggers.map(({ table, queries }, place) => {
    // A trigger on another's table outlives a feature that is taken away with its tables.
    const guard = `if to_regclass(${pg.escapeLiteral(quoteTable(ownTable))}) is null then return null; end if;`;
    const inserts = queries.map(
      (query) => `
        insert into history_entry as entry (batch, actor, action, record_id, notes, mentions)
        select ${ENTRY_SOURCE}, record_id, notes, mentions from (${query}) noted
        on conflict (record_id, batch) do update
        set notes = entry.notes || excluded.notes, mentions = entry.mentions || excluded.mentions;`,
    );
    return `when '${place}' then ${table === ownTable ? '' : guard} ${inserts.join('')}`;
  });
  return `begin case tg_argv[0] ${branches.join('\n')} end case; return null; end`;
}
