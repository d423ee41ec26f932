import { Migration } from '@mikro-orm/migrations';

const OF_ANY_INTEGER = `
  create or replace function node_id(prefix text, key bigint) returns text
  language plpgsql immutable strict parallel safe
  as $$
  declare
    digits text := '';
  begin
    if key < 0 then prefix := prefix || '-'; end if;
    loop
      digits := substr('0123456789abcdefghijklmnopqrstuvwxyz', abs(mod(key, 36))::int + 1, 1) || digits;
      key := key / 36;
      exit when key = 0;
    end loop;
    return prefix || digits;
  end $$`;

/** Gives ids to the keys that features may have: negative numbers, uuids and text. */
export class Migration20261221000400_any_keys extends Migration {
  override up(): void {
    this.addSql(OF_ANY_INTEGER);
    for (const type of ['uuid', 'text']) {
      this.addSql(`
        create function node_id(prefix text, key ${type}) returns text
        language sql immutable strict parallel safe
        as 'select prefix || key::text'`);
    }
  }
}
