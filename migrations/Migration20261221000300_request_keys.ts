import { Migration } from '@mikro-orm/migrations';

export class Migration20261221000300_request_keys extends Migration {
  override up(): void {
    this.addSql(`
      create table request_key (
        id text primary key,
        input text not null,
        outcome jsonb,
        created_at timestamptz not null default now()
      );
      create index request_key_by_age on request_key (created_at)`);
  }
}
