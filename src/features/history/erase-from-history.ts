import type pg from 'pg';
import { ENTRY_SOURCE } from './recording.js';

const ERASED = `'"(erased)"'::jsonb`;

/** A note's value before (1) or after (2): the field itself, or a row that shows it. */
function erased(place: 1 | 2): string {
  const value = `(note -> ${place})`;
  return `case
    when ${value} = 'null' then ${value}
    when note ->> 3 is null then
      case when record_id = any ($1) and note ->> 0 = $2 then ${ERASED} else ${value} end
    when exists (select from jsonb_each_text(${value}) where value = any ($1))
      then jsonb_set(${value}, array[$2], ${ERASED}, false)
    else ${value} end`;
}

const ERASE = `
  update history_entry set notes = (
    select coalesce(jsonb_agg(
      jsonb_set(jsonb_set(note, '{1}', ${erased(1)}), '{2}', ${erased(2)}) order by place), '[]')
    from jsonb_array_elements(notes) with ordinality each_note (note, place)
  )
  where record_id = any ($1) or mentions && $1`;

const NOTE_ERASURE = `
  insert into history_entry (batch, actor, action, record_id, notes)
  select ${ENTRY_SOURCE}, unnest($1::text[]), '[]' on conflict do nothing`;

/**
 * Overwrites every value that a field of these records has had, in their own entries and in the
 * rows that show it. Each record gets an entry for that, even one that is long gone.
 */
export async function eraseFromHistory(
  client: pg.ClientBase,
  ids: string[],
  field: string,
): Promise<void> {
  await client.query(NOTE_ERASURE, [ids]);
  await client.query(ERASE, [ids, field]);
}
