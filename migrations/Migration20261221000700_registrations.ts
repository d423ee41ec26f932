import { Migration } from '@mikro-orm/migrations';

// Pairs name charities by org id, so a pair may come before its charities and outlives them. Links
// are worked out from the pairs, all at once: there are a few thousand, and they seldom change.

const TABLES = `
  create table registration_pair (
    org_id_a text not null,
    org_id_b text not null,
    is_same boolean not null default true,
    primary key (org_id_a, org_id_b),
    constraint registration_pair_order check (org_id_a collate "C" < org_id_b)
  );
  create table registration_link (
    charity_id int not null,
    other_id int not null,
    gives_way boolean not null,
    primary key (charity_id, other_id)
  )`;

// The facets read every match from one index. Looking each up in another table cost a sixth more.
const CHARITY = `
  alter table charity add is_further boolean not null default false;
  create index charity_further on charity (is_active, regulator) where is_further;
  drop index charity_by_status;
  create index charity_by_status on charity (is_active, regulator, latest_income)
    include (common_words, id, is_linked, is_further, cause_bits, audience_bits, income_band);
  analyze charity (is_further)`;

// A function's plans are kept for the session, so they must suit one row and a million.
const BY_HASH = 'set search_path from current set enable_nestloop = off set jit = off';

const registerOf = (orgId: string): string =>
  `array_position('{CHC,SC,NIC}', split_part(${orgId}, '-', 2))`;

// Two pairs that meet join a third register, but never two charities of one register. A body has one
// live entry on a register, so of two that claim the same charity, neither gives way.
const DUE_LINKS = `
  said (org_id, other, is_same) as materialized (
    select org_id_a, org_id_b, is_same from registration_pair
    union all select org_id_b, org_id_a, is_same from registration_pair
  ), paired as (
    select org_id, other from said where is_same
    union select one.org_id, onward.other from said one join said onward on onward.org_id = one.other
    where one.is_same and onward.is_same
    except select org_id, other from said where not is_same
  ), present as materialized (
    select id, org_id, is_active, ${registerOf('org_id')} register from charity
    where org_id = any(array(select org_id from said))
  ), due (charity_id, other_id, gives_way) as materialized (
    select own.id, other.id,
      (not other.is_active, other.register) < (not own.is_active, own.register)
        and not (own.is_active and count(*) filter (where own.is_active)
          over (partition by other.id, own.register) > 1)
    from paired join present own using (org_id) join present other on other.org_id = paired.other
    where own.register <> other.register
  )`;

// Without the lock, two writers who each closed one of a pair would both make theirs give way.
const RELINK = `
  create function relink_registrations() returns void
  language plpgsql ${BY_HASH} set enable_seqscan = off
  as $$ begin
    perform pg_advisory_xact_lock('registration_link'::regclass::oid::int, 0);
    with ${DUE_LINKS}, gone as (
      delete from registration_link kept
      where not exists (select from due where (charity_id, other_id) = (kept.charity_id, kept.other_id))
    )
    insert into registration_link (select * from due except select * from registration_link)
    on conflict (charity_id, other_id) do update set gives_way = excluded.gives_way;
    update charity set is_further = not is_further where id = any(array(
      select id from (
        select id from charity where is_further
        union all select distinct charity_id from registration_link where gives_way
      ) marked_and_due group by id having count(*) = 1));
  end $$`;

// Whoever is changing a charity cannot see its new pair yet, and is waited for.
const ON_PAIRS = `
  create function relink_by_pair() returns trigger
  language plpgsql set search_path from current set enable_seqscan = off set jit = off
  as $$ begin
    if tg_op in ('INSERT', 'UPDATE') then
      perform from charity
      where org_id = any(array(select unnest(array[org_id_a, org_id_b]) from new_rows))
      order by id for no key update;
    end if;
    perform relink_registrations();
    return null;
  end $$;

  create trigger relink_on_insert after insert on registration_pair referencing new table as new_rows
  for each statement execute function relink_by_pair();
  create trigger relink_on_update after update on registration_pair referencing new table as new_rows
  for each statement execute function relink_by_pair();
  create trigger relink_on_delete after delete or truncate on registration_pair
  for each statement execute function relink_by_pair();
  create trigger relink_on_truncate after truncate on charity
  for each statement execute function relink_by_pair()`;

const ON_CHARITIES = `
  create function relink_by_charity() returns trigger
  language plpgsql ${BY_HASH}
  as $$ declare changed text[]; begin
    if not exists (select from registration_pair) then return null; end if;
    case tg_op
      when 'INSERT' then changed = array(select org_id from new_rows where org_id is not null);
      when 'DELETE' then changed = array(select org_id from old_rows where org_id is not null);
      when 'UPDATE' then changed = array(
        select org_id from (
          select id, org_id, is_active from new_rows union all select id, org_id, is_active from old_rows
        ) versions where org_id is not null group by id, org_id, is_active having count(*) = 1);
    end case;
    if changed = '{}' then return null; end if;
    perform from unnest(changed) org_id
    where org_id in (select unnest(array[org_id_a, org_id_b]) from registration_pair) limit 1;
    if found then perform relink_registrations(); end if;
    return null;
  end $$;

  create trigger relink_on_insert after insert on charity referencing new table as new_rows
  for each statement execute function relink_by_charity();
  create trigger relink_on_delete after delete on charity referencing old table as old_rows
  for each statement execute function relink_by_charity();
  create trigger relink_on_update after update on charity
  referencing old table as old_rows new table as new_rows
  for each statement execute function relink_by_charity()`;

// Whoever may write charities needs no other grant. A temporary table must then never stand for ours.
const OWNERS_RIGHTS = `
  do $$ begin
    execute format('alter function relink_registrations() set search_path = %1$I, pg_temp;
      alter function relink_by_charity() security definer set search_path = %1$I, pg_temp', current_schema());
  end $$;
  revoke execute on function relink_by_charity() from public`;

export class Migration20261221000700_registrations extends Migration {
  override up(): void {
    for (const sql of [TABLES, CHARITY, RELINK, ON_PAIRS, ON_CHARITIES, OWNERS_RIGHTS])
      this.addSql(sql);
  }
}
