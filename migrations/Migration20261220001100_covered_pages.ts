import { Migration } from '@mikro-orm/migrations';

// A page of charities by name, a board and a charity's events are read with no visit to a table.

// An index row holds 2,704 bytes, and these have a name, its key and another text of up to 1,020.
// Only a name with many four-byte characters can take over 1,620 with its key.
const SORT_KEY = `
  create or replace function sort_key(value text) returns text
  language sql immutable parallel safe
  return left(fold_text(value), case
    when octet_length(value) <= 600 then 255
    when octet_length(value) + octet_length(left(fold_text(value), 255)) <= 1620 then 255
    else 150
  end)`;

/** Setting a column to itself works out the generated ones again, and triggers pass them on. */
function keyAnew(table: string, column = 'name'): string {
  return `
    update ${table} set ${column} = ${column}
    where octet_length(${column}) > 600 and sort_${column} <> sort_key(${column})`;
}

/** A new index takes in the rows that this transaction replaced too, unless a rewrite has shed them. */
function shedReplacedRows(table: string, name: string): string {
  return `
    do $$ begin
      if exists (select from ${table} where octet_length(${name}) > 600) then
        alter table ${table} add forces_a_rewrite float default random();
        alter table ${table} drop forces_a_rewrite;
      end if;
    end $$`;
}

const INDEXES = `
  drop index charity_by_name, trusteeship_by_name;
  create index charity_by_name on charity (sort_name, id) include (name, registration);
  create index trusteeship_by_name on trusteeship (charity_id, trustee_sort_name, trustee_id)
    include (is_chair, appointed_on, role, trustee_name);
  create index event_brief on event (id) include (start_date, end_date, organiser_id, title, furl)`;

export class Migration20261220001100_covered_pages extends Migration {
  override up(): void {
    this.addSql(SORT_KEY);
    for (const table of ['charity', 'trustee', 'organiser', 'area']) this.addSql(keyAnew(table));
    this.addSql(keyAnew('event', 'title'));
    this.addSql(shedReplacedRows('charity', 'name'));
    this.addSql(shedReplacedRows('trusteeship', 'trustee_name'));
    this.addSql(INDEXES);
  }
}
