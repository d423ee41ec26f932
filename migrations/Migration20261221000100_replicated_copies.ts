import { Migration } from '@mikro-orm/migrations';

// Logical replication copies tables in any order, so a seat's trustee may be absent or out of date.
// A replicated seat therefore keeps the name that it brings.
const ON_SEATING = `
  create or replace function copy_trustee_name() returns trigger
  language plpgsql set search_path from current set enable_seqscan = off
  as $$ declare held record; begin
    if new.trustee_name is not null and new.trustee_sort_name is not null
      and new.trustee_name is distinct from old.trustee_name
      and current_setting('session_replication_role') = 'replica' then
      return new;
    end if;
    select name, sort_name into held from trustee where id = new.trustee_id for share;
    if found then
      new.trustee_name := held.name;
      new.trustee_sort_name := held.sort_name;
    end if;
    return new;
  end $$`;

// For a database that release 0.2.0's trigger spoiled as it was copied. The trigger fills these in.
const MEND = 'update trusteeship set trustee_name = null where trustee_name is null';

export class Migration20261221000100_replicated_copies extends Migration {
  override up(): void {
    this.addSql(ON_SEATING);
    this.addSql(MEND);
  }
}
