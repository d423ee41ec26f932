import { Migration } from '@mikro-orm/migrations';

export class Migration20261221001000_confined_follow_ups extends Migration {
  override up(): void {
    this.addSql(`
      alter table donation_follow_up
        add confined_to int not null default 0,
        add imported_for int,
        drop constraint donation_follow_up_pkey,
        add primary key (source, reference, own_reference, confined_to)`);
  }
}
