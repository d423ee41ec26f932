import { Migration } from '@mikro-orm/migrations';

// Each seat keeps a copy of its trustee's name, so that a board is read without visiting its trustees.

const COLUMNS = `
  alter table trusteeship add trustee_name text, add trustee_sort_name text collate "C";
  drop index trusteeship_brief, trustee_brief`;

// A rewrite, since an update would leave a dead row for each seat.
const FILL = `
  create function trustee_name_of(key int, sorts boolean) returns text language sql stable
  return (select case when sorts then sort_name else name end from trustee where id = key);
  alter table trusteeship
    alter trustee_name type text using trustee_name_of(trustee_id, false),
    alter trustee_sort_name type text collate "C" using trustee_name_of(trustee_id, true);
  drop function trustee_name_of;
  create index trusteeship_by_name on trusteeship (charity_id, trustee_sort_name, trustee_id);
  analyze trusteeship`;

// The lock makes a renaming wait for a new seat, which it could not see yet.
const ON_SEATING = `
  create function copy_trustee_name() returns trigger
  language plpgsql set search_path from current set enable_seqscan = off
  as $$ begin
    select name, sort_name into new.trustee_name, new.trustee_sort_name
    from trustee where id = new.trustee_id for share;
    return new;
  end $$;
  create trigger seated before insert on trusteeship
  for each row execute function copy_trustee_name();
  create trigger reseated before update on trusteeship
  for each row when (old.trustee_id <> new.trustee_id or new.trustee_name is null)
  execute function copy_trustee_name();
  alter table trusteeship enable always trigger seated, enable always trigger reseated`;

const ON_RENAMING = `
  create function rename_seats() returns trigger
  language plpgsql set search_path from current set enable_seqscan = off
  as $$ begin
    update trusteeship seat set (trustee_name, trustee_sort_name) = (changed.name, changed.sort_name)
    from changed where seat.trustee_id = changed.id
      and (trustee_name, trustee_sort_name) is distinct from (changed.name, changed.sort_name);
    return null;
  end $$;
  create trigger renamed after update on trustee referencing new table as changed
  for each statement execute function rename_seats();
  alter table trustee enable always trigger renamed`;

export class Migration20261220000900_seat_names extends Migration {
  override up(): void {
    for (const statements of [COLUMNS, FILL, ON_SEATING, ON_RENAMING]) this.addSql(statements);
  }
}
