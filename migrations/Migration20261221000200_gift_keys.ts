import { Migration } from '@mikro-orm/migrations';

export class Migration20261221000200_gift_keys extends Migration {
  override up(): void {
    this.addSql('select 1');
  }
}
