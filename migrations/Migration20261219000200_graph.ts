import { Migration } from '@mikro-orm/migrations';

const CHARITIES = `
  create table logo (
    id uuid primary key,
    file_name text not null,
    content_type text not null,
    byte_size int not null,
    width int not null,
    height int not null,
    constraint logo_size check (byte_size > 0 and width > 0 and height > 0)
  );

  create table charity (
    id serial primary key,
    version int not null default 1,
    sort_name text collate "C" not null generated always as (sort_key(name)) stored,
    name text not null,
    other_names text[] not null default '{}',
    acronym text,
    registration text not null,
    regulator text check (regulator in ('CCEW', 'OSCR', 'CCNI')),
    org_id text,
    register_key text,
    is_active boolean not null default true,
    registered_on date,
    removed_on date,
    latest_income numeric(14,2),
    latest_spending numeric(14,2),
    logo_id uuid,
    website text,
    postcode text,
    created_at timestamptz not null default now(),
    updated_at timestamptz not null default now(),
    mission_statement text,
    search tsvector not null generated always as
      (search_document(other_names || array[name, acronym, registration])) stored,
    constraint charity_name check (char_length(name) >= 1 and char_length(name) <= 255),
    constraint charity_acronym check (acronym ~ '^[a-z0-9_-]+$' and char_length(acronym) <= 30),
    constraint charity_registration check (char_length(registration) <= 255),
    constraint charity_mission check (char_length(mission_statement) <= 10000),
    constraint charity_acronym_unique unique (acronym),
    constraint charity_org_id_unique unique (org_id) deferrable initially immediate,
    constraint charity_register_key unique (regulator, register_key),
    constraint charity_logo_id_unique unique (logo_id),
    constraint charity_logo_id_foreign foreign key (logo_id)
      references logo on update cascade on delete set null
  );
  create index charity_search on charity using gin (search) with (fastupdate = off);
  create index charity_brief on charity (id) include (name, sort_name);
  create index charity_by_name on charity (sort_name, id);
  create index charity_by_standing on charity ((
    ((not is_active)::int * 1000000000000 - greatest(latest_income::bigint, 0)) * 1024
      + octet_length(sort_name)
  ), id);
  create index charity_by_registration on charity (registration_key(registration));
  create index charity_by_status on charity (is_active, regulator, latest_income);
  create index charity_by_income_asc on charity (coalesce(latest_income, 'Infinity'), id);
  create index charity_by_income_desc on charity (coalesce(latest_income, '-Infinity'), id);
  create index charity_by_registered_asc on charity (coalesce(registered_on, 'infinity'), id);
  create index charity_by_registered_desc on charity (coalesce(registered_on, '-infinity'), id);

  create table former_acronym (
    acronym text primary key,
    charity_id int not null,
    constraint former_acronym_charity_id_foreign foreign key (charity_id)
      references charity on update cascade on delete cascade
  );
  create index former_acronym_charity_id_index on former_acronym (charity_id)`;

const BOARDS = `
  create table trustee (
    id serial primary key,
    sort_name text collate "C" not null generated always as (sort_key(name)) stored,
    name text not null,
    kind text not null default 'PERSON' check (kind in ('PERSON', 'ORGANISATION')),
    register_key text,
    search tsvector not null generated always as (search_document(array[name])) stored,
    constraint trustee_name check (char_length(name) >= 1 and char_length(name) <= 255),
    constraint trustee_register_key unique (register_key)
  );
  create index trustee_search on trustee using gin (search) with (fastupdate = off);
  create index trustee_brief on trustee (id) include (name, sort_name);
  create index trustee_by_name on trustee (sort_name, id);

  create table trusteeship (
    charity_id int not null,
    trustee_id int not null,
    role text not null default 'Trustee',
    is_chair boolean not null default false,
    appointed_on date,
    primary key (charity_id, trustee_id),
    constraint trusteeship_role check (char_length(role) >= 1 and char_length(role) <= 255),
    constraint trusteeship_charity_id_foreign foreign key (charity_id)
      references charity on update cascade on delete cascade,
    constraint trusteeship_trustee_id_foreign foreign key (trustee_id)
      references trustee on update cascade on delete no action
  );
  create index trusteeship_brief on trusteeship (charity_id, trustee_id)
    include (role, is_chair, appointed_on);
  create index trusteeship_by_trustee on trusteeship (trustee_id, charity_id)`;

const FUNDRAISING = `
  create table organiser (
    id serial primary key,
    version int not null default 1,
    sort_name text collate "C" not null generated always as (sort_key(name)) stored,
    name text not null,
    search tsvector not null generated always as (search_document(array[name])) stored,
    constraint organiser_name check (char_length(name) >= 1 and char_length(name) <= 255)
  );
  create index organiser_search on organiser using gin (search) with (fastupdate = off);
  create index organiser_by_name on organiser (sort_name, id);

  create table event (
    id serial primary key,
    version int not null default 1,
    organiser_id int not null,
    start_date date not null,
    end_date date not null,
    sort_title text collate "C" not null generated always as (sort_key(title)) stored,
    title text not null,
    furl text not null,
    target_amount numeric(14,2) not null,
    proceeds numeric(14,2) not null,
    description text not null,
    search tsvector not null generated always as (search_document(array[title])) stored,
    constraint event_title check (char_length(title) >= 1 and char_length(title) <= 255),
    constraint event_description check (char_length(description) <= 10000),
    constraint event_furl check (furl ~ '^[a-z0-9_-]+$' and char_length(furl) <= 100),
    constraint event_dates check (start_date <= end_date),
    constraint event_amounts check (target_amount >= 0 and proceeds >= 0),
    constraint event_furl_unique unique (furl),
    constraint event_organiser_id_foreign foreign key (organiser_id)
      references organiser on update cascade
  );
  create index event_search on event using gin (search) with (fastupdate = off);
  create index event_by_start on event (start_date, id, end_date);
  create index event_by_end on event (end_date, start_date);
  create index event_by_title on event (sort_title, id);
  create index event_by_organiser_start on event (organiser_id, start_date, id);
  create index event_by_organiser_title on event (organiser_id, sort_title, id);

  create table beneficiary (
    event_id int not null,
    charity_id int not null,
    position int not null,
    start_date date,
    end_date date,
    proceeds_share numeric(14,2),
    target_share numeric(14,2),
    sort_title text collate "C",
    primary key (event_id, charity_id),
    constraint beneficiary_event_id_foreign foreign key (event_id)
      references event on update cascade on delete cascade,
    constraint beneficiary_charity_id_foreign foreign key (charity_id)
      references charity on update cascade on delete no action
  );
  create index beneficiary_by_start on beneficiary (charity_id, start_date, event_id, end_date)
    include (proceeds_share, target_share);
  create index beneficiary_by_title on beneficiary
    (charity_id, sort_title, event_id, start_date, end_date)`;

export class Migration20261219000200_graph extends Migration {
  override up(): void {
    this.addSql(CHARITIES);
    this.addSql(BOARDS);
    this.addSql(FUNDRAISING);
  }
}
