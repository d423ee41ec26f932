import { Migration } from '@mikro-orm/migrations';

// What each register last said. A re-import applies only the difference from this, which is how
// an edit made in between survives without the mutations knowing of imports.

export class Migration20261219000400_register_memory extends Migration {
  override up(): void {
    this.addSql(`
      create table register_charity (
        regulator text not null,
        key text not null,
        charity_id int,
        registration text not null,
        org_id text,
        name text not null,
        is_active boolean not null,
        registered_on date,
        removed_on date,
        website text,
        postcode text,
        latest_income numeric(14,2),
        latest_spending numeric(14,2),
        mission_statement text,
        primary key (regulator, key),
        constraint register_charity_charity_id_foreign foreign key (charity_id)
          references charity on update cascade on delete set null
      );
      create index register_charity_charity_id_index on register_charity (charity_id);

      create table register_names (
        regulator text not null,
        key text not null,
        names text[] not null,
        primary key (regulator, key)
      );

      create table register_trustee (
        key text primary key,
        name text not null,
        kind text not null
      );

      create table register_seat (
        charity_key text not null,
        trustee_key text not null,
        is_chair boolean not null,
        appointed_on date,
        is_by_hand boolean not null,
        primary key (charity_key, trustee_key)
      )`);
  }
}
