import { Migration } from '@mikro-orm/migrations';

export class Migration20261221000300_request_keys extends Migration {
  override up(): void {
    this.addSql('select 1');
  }
}
