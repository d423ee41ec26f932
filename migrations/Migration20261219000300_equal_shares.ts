import { Migration } from '@mikro-orm/migrations';

// Triggers keep each beneficiary's shares, and its copies of its event's days and title, so that
// mutations, imports and an operator's own SQL all leave them right.

const EQUAL_SHARE = `
  create function equal_share(total numeric, sharers bigint, place bigint) returns numeric
  language sql immutable parallel safe
  return (div(total * 100, sharers) + (place <= mod(total * 100, sharers))::int) * 0.01`;

const REFRESH = `
  create function refresh_beneficiaries(event_ids integer[]) returns void
  language plpgsql set search_path from current set plan_cache_mode = force_custom_plan
  as $$ begin
    update beneficiary
    set (proceeds_share, target_share, start_date, end_date, sort_title)
      = (due.proceeds_share, due.target_share, due.start_date, due.end_date, due.sort_title)
    from (
      select listed.event_id, listed.charity_id, event.start_date, event.end_date, event.sort_title,
        equal_share(event.proceeds, listed.sharers, listed.place) proceeds_share,
        equal_share(event.target_amount, listed.sharers, listed.place) target_share
      from (
        select event_id, charity_id,
          count(*) over (partition by event_id) sharers,
          row_number() over (partition by event_id order by position, charity_id) place
        from beneficiary where event_id in (select unnest(event_ids))
      ) listed
      join event on event.id = listed.event_id
    ) due
    where (beneficiary.event_id, beneficiary.charity_id) = (due.event_id, due.charity_id)
      and (beneficiary.proceeds_share, beneficiary.target_share, beneficiary.start_date,
           beneficiary.end_date, beneficiary.sort_title)
        is distinct from
          (due.proceeds_share, due.target_share, due.start_date, due.end_date, due.sort_title);
  end $$`;

function triggerFunction(name: string, eventId: string): string {
  return `
    create function ${name}() returns trigger
    language plpgsql set search_path from current
    as $$ begin
      perform refresh_beneficiaries(array_agg(distinct ${eventId})) from changed having count(*) > 0;
      return null;
    end $$`;
}

export class Migration20261219000300_equal_shares extends Migration {
  override up(): void {
    this.addSql(EQUAL_SHARE);
    this.addSql(REFRESH);
    this.addSql(triggerFunction('on_events_changed', 'id'));
    this.addSql(triggerFunction('on_beneficiaries_changed', 'event_id'));
    this.addSql(`
      create trigger updated after update on event referencing new table as changed
      for each statement execute function on_events_changed()`);
    this.addSql(`
      create trigger inserted after insert on beneficiary referencing new table as changed
      for each statement execute function on_beneficiaries_changed()`);
    this.addSql(`
      create trigger deleted after delete on beneficiary referencing old table as changed
      for each statement execute function on_beneficiaries_changed()`);
    // The refresh is itself an update, which must not start another.
    this.addSql(`
      create trigger updated after update on beneficiary referencing new table as changed
      for each statement when (pg_trigger_depth() = 0)
      execute function on_beneficiaries_changed()`);
  }
}
