import { Migration } from '@mikro-orm/migrations';

export class Migration20261221000600_register_loads extends Migration {
  override up(): void {
    this.addSql(`
      create table register_load (
        regulator text primary key,
        is_loaded boolean not null,
        current_at timestamptz,
        fetched_as text,
        downloads jsonb,
        tried_at timestamptz
      )`);
    // Earlier releases kept no date, but what they loaded is owed its credit.
    this.addSql(`
      insert into register_load (regulator, is_loaded)
      select loaded, true from unnest(array['CCEW', 'OSCR', 'CCNI']) loaded
      where exists (select from register_charity where regulator = loaded)`);
  }
}
