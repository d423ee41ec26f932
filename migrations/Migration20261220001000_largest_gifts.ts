import { Migration } from '@mikro-orm/migrations';

export class Migration20261220001000_largest_gifts extends Migration {
  override up(): void {
    for (const recipient of ['charity', 'event']) {
      this.addSql(`
        create index donation_by_${recipient}_amount on donation (${recipient}_id, amount, id)
        where ${recipient}_id is not null`);
    }
  }
}
