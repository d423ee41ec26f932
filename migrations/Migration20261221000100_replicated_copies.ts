import { Migration } from '@mikro-orm/migrations';

export class Migration20261221000100_replicated_copies extends Migration {
  override up(): void {
    this.addSql('select 1');
  }
}
