import { Migration } from '@mikro-orm/migrations';

export class CreateVolunteer extends Migration {
  override up(): void {
    this.addSql(
      `create table "volunteer" ("id" serial primary key, "event_id" int not null, "name" text not null, "hours" int not null);`,
    );
    this.addSql(
      `alter table "volunteer" add constraint "volunteer_by_name" unique ("event_id", "name");`,
    );
    this.addSql(
      `alter table "volunteer" add constraint "volunteer_event_id_foreign" foreign key ("event_id") references "event" ("id") on update cascade on delete cascade;`,
    );
  }
}
