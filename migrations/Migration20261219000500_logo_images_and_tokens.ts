import { Migration } from '@mikro-orm/migrations';

export class Migration20261219000500_logo_images_and_tokens extends Migration {
  override up(): void {
    this.addSql(`
      create table logo_image (
        logo_id uuid not null,
        variant text not null,
        bytes bytea not null,
        primary key (logo_id, variant),
        constraint logo_image_logo_id_foreign foreign key (logo_id)
          references logo on update cascade on delete cascade
      )`);
    // Images are compressed already, and only an uncompressed value can be read in pieces.
    this.addSql('alter table logo_image alter bytes set storage external');
    this.addSql(`
      create table access_token (
        name text primary key,
        hash text not null,
        created_at timestamptz not null default now(),
        constraint access_token_hash_unique unique (hash)
      )`);
  }
}
