import { Migration } from '@mikro-orm/migrations';

export class Migration20261219000350_past_use extends Migration {
  override up(): void {
    this.addSql('create table past_use (id serial primary key)');
    this.addSql(`
      create function note_past_use() returns trigger
      language plpgsql set search_path from current
      as $$ begin
        insert into past_use select
        where exists (select from deleted) and not exists (select from past_use);
        return null;
      end $$`);
    for (const table of ['charity', 'organiser']) {
      this.addSql(`
        create trigger note_past_use after delete on ${table} referencing old table as deleted
        for each statement execute function note_past_use()`);
    }
  }
}
