import { Migration } from '@mikro-orm/migrations';

export class Migration20261219000600_last_import extends Migration {
  override up(): void {
    this.addSql('create table last_import (id serial primary key)');
  }
}
