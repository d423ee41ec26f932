import { Migration } from '@mikro-orm/migrations';

// Figures that lists are ordered by, each in a table with an index. A record whose figure is zero
// has no row.
//
// Gifts must not wait for one row, so money is ranked as shares are settled: a writer only marks its
// recipient, readers work out the few that are marked, and whoever makes one mark too many ranks
// them all. In every snapshot a rank is exact, unless it is marked or rests on an unsettled event.
// A recipient is a charity's key, or an event's with a minus sign.

const MOST_MARKS = 16;

// A function's plans are kept for the session, so they must suit one row and a million.
const BY_INDEX =
  'set search_path from current set enable_seqscan = off set enable_hashjoin = off set enable_mergejoin = off set jit = off';

const TABLES = `
  create table board_size (charity_id int primary key, size int not null);
  create table charity_rank (charity_id int primary key, amount numeric(24,2) not null);
  create table event_rank (event_id int primary key, amount numeric(24,2) not null);
  create table unranked (id bigserial primary key, recipient int not null);
  create index unranked_by_recipient on unranked (recipient)`;

const INDEXES = `
  create index board_size_by_size on board_size (size, charity_id);
  create index charity_rank_by_amount on charity_rank (amount, charity_id);
  create index event_rank_by_amount on event_rank (amount, event_id)`;

// For the charities that have an event on some days.
const BY_DAYS =
  'create index beneficiary_by_days on beneficiary (start_date, end_date, charity_id)';

/** Whoever changes a board has locked its charity, so nobody waits for these rows. */
function resize(changes: string): string {
  return `
    with resized as (
      insert into board_size as kept ${changes}
      on conflict (charity_id) do update set size = kept.size + excluded.size returning *
    )
    select array_agg(charity_id) into emptied from resized where size = 0`;
}

const BOARDS = `
  create function keep_board_size() returns trigger
  language plpgsql ${BY_INDEX}
  as $$ declare emptied int[]; begin
    case tg_op
      when 'INSERT' then ${resize('select charity_id, count(*) from new_rows group by 1 order by 1')};
      when 'DELETE' then ${resize('select charity_id, -count(*) from old_rows group by 1 order by 1')};
      when 'UPDATE' then ${resize('values (old.charity_id, -1), (new.charity_id, 1) order by 1')};
      when 'TRUNCATE' then delete from board_size;
    end case;
    if emptied is not null then delete from board_size where charity_id = any(emptied); end if;
    return null;
  end $$;

  create function rebuild_board_size() returns void
  language plpgsql set search_path from current
  as $$ begin
    lock table trusteeship in share row exclusive mode;
    delete from board_size;
    insert into board_size select charity_id, count(*) from trusteeship group by 1 order by 1;
  end $$;

  create trigger count_on_insert after insert on trusteeship referencing new table as new_rows
  for each statement execute function keep_board_size();
  create trigger count_on_delete after delete on trusteeship referencing old table as old_rows
  for each statement execute function keep_board_size();
  create trigger count_on_update after update of charity_id on trusteeship
  for each row when (old.charity_id <> new.charity_id) execute function keep_board_size();
  create trigger count_on_truncate after truncate on trusteeship
  for each statement execute function keep_board_size()`;

function donatedTo(recipient: string): string {
  return `(select coalesce(sum(amount), 0) from donation_total where recipient = ${recipient} and is_month)`;
}

/** For each kind, what the one whose key is `key` has raised. A charity's leaves out unsettled shares. */
const RAISED = {
  charity: `${donatedTo('key')}
    + (select coalesce(sum(proceeds), 0) from benefit_total where charity_id = key)
    + coalesce((select amount from settled_total where charity_id = key), 0)`,
  event: `${donatedTo('-key')} + coalesce((select proceeds from event where id = key), 0)`,
};

// Each gives the exact amounts of those whose ranks may be out of date, by their keys.
const READ = `
  create function unranked_charities() returns jsonb
  language plpgsql stable ${BY_INDEX}
  as $$ declare events int[] = array(select distinct event_id from unsettled_event); begin
    return (
      select coalesce(jsonb_object_agg(key, unsettled + case when is_marked then ${RAISED.charity}
        else coalesce((select amount from charity_rank where charity_id = key), 0) end), '{}')
      from (
        select key, sum(amount) unsettled, bool_or(is_marked) is_marked from (
          select recipient, 0, true from unranked where recipient > 0
          union all
          select charity_id, -amount, false from settled_share where event_id = any(events)
          union all
          select charity_id, equal_share(raised, sharers, place) - proceeds_share, false
          from (select key, ${RAISED.event} raised from unnest(events) key offset 0) marked, lateral (
            select charity_id, proceeds_share, count(*) over () sharers,
              row_number() over (order by position, charity_id) place
            from beneficiary where event_id = key
          ) listed
        ) parts (key, amount, is_marked) group by key
      ) stale);
  end $$;

  create function unranked_events() returns jsonb
  language plpgsql stable ${BY_INDEX}
  as $$ begin
    return (
      select coalesce(jsonb_object_agg(key, ${RAISED.event}), '{}') from (
        select -recipient from unranked where recipient < 0 union select event_id from unsettled_event
      ) stale (key));
  end $$`;

function rank(kind: keyof typeof RAISED, sign: string): string {
  return `
    if 0 < any(array(select ${sign}recipient from unnest(recipients) recipient)) then
      with due as materialized (
        select key, ${RAISED[kind]} amount
        from (select distinct ${sign}recipient from unnest(recipients) recipient) asked (key) where key > 0
      ), emptied as (
        delete from ${kind}_rank where ${kind}_id = any(array(select key from due where amount = 0))
      )
      insert into ${kind}_rank as kept select * from due where amount <> 0
      on conflict (${kind}_id) do update set amount = excluded.amount where kept.amount <> excluded.amount;
    end if`;
}

const RANKING_LOCK = `'unranked'::regclass::oid::int, 0`;

// A writer holds its mark until it commits, so a mark that can be deleted has no writer, and the
// next statement sees all that the mark stood for. That takes "read committed".
const RANK = `
  create function try_to_rank(recipients int[]) returns boolean
  language plpgsql ${BY_INDEX}
  as $$ begin
    if current_setting('transaction_isolation') <> 'read committed' then return false; end if;
    if not pg_try_advisory_xact_lock(${RANKING_LOCK}) then return false; end if;
    with ranked as (
      delete from unranked where id = any(array(select id from unranked order by id for update skip locked))
      returning recipient
    )
    select recipients || array_agg(recipient) into recipients from ranked;
    ${rank('charity', '')};
    ${rank('event', '-')};
    return true;
  end $$;

  create function unrank(recipients int[]) returns void
  language plpgsql ${BY_INDEX}
  as $$ begin
    if cardinality(recipients) > ${MOST_MARKS} then
      if try_to_rank(recipients) then return; end if;
    end if;
    recipients = array(select changed from unnest(recipients) changed
      where (select id from unranked where recipient = changed limit 1 for key share skip locked) is null);
    if recipients = '{}' then return; end if;
    insert into unranked (recipient) select unnest(recipients);
    perform from unranked order by id desc offset ${MOST_MARKS} limit 1;
    if found then perform try_to_rank('{}'); end if;
  end $$;

  create function rebuild_ranks() returns void
  language plpgsql set search_path from current
  as $$ begin
    perform pg_advisory_xact_lock(${RANKING_LOCK});
    delete from charity_rank;
    insert into charity_rank select recipient, sum(amount) from (
      select recipient, amount from donation_total where is_month and recipient > 0
      union all select charity_id, proceeds from benefit_total
      union all select charity_id, amount from settled_total
    ) parts group by 1 having sum(amount) <> 0 order by 1;
    delete from event_rank;
    insert into event_rank select id, sum(proceeds) from (
      select id, proceeds from event
      union all select -recipient, amount from donation_total where is_month and recipient < 0
    ) parts group by 1 having sum(proceeds) <> 0 order by 1;
  end $$`;

/** Marks the recipients whose `figure` a statement on the table has changed. */
function watch(table: string, recipient: string, figure: string, operations: string[]): string {
  const added = `select ${recipient} recipient, ${figure} figure from new_rows`;
  const removed = `select ${recipient} recipient, -(${figure}) figure from old_rows`;
  const ways: Record<string, [rows: string, referencing: string]> = {
    insert: [added, 'new table as new_rows'],
    delete: [removed, 'old table as old_rows'],
    update: [`${added} union all ${removed}`, 'old table as old_rows new table as new_rows'],
  };
  const chosen = Object.entries(ways).filter(([operation]) => operations.includes(operation));
  const cases = chosen.map(
    ([operation, [rows]]) => `when '${operation.toUpperCase()}' then
      perform unrank(array_agg(recipient)) from (
        select recipient from (${rows}) changed
        where recipient is not null group by 1 having sum(figure) <> 0
      ) net having count(*) > 0;`,
  );
  // A table's triggers fire in the order of their names, so these follow those that count.
  const triggers = chosen.map(
    ([operation, [, referencing]]) => `
      create trigger unrank_on_${operation} after ${operation} on ${table} referencing ${referencing}
      for each statement execute function unrank_by_${table}()`,
  );
  return `
    create function unrank_by_${table}() returns trigger
    language plpgsql set search_path from current
    as $$ begin case tg_op ${cases.join(' ')} end case; return null; end $$;
    ${triggers.join(';')}`;
}

const ANY_WRITE = ['insert', 'delete', 'update'];

// A gift to an event, or a change to its proceeds, leaves it unsettled. So it needs a mark here
// only once that one goes.
const WATCHES = [
  watch('event', '-id', 'proceeds', ['insert', 'delete']),
  watch('donation', 'charity_id', 'amount - refunded', ANY_WRITE),
  watch('benefit_total', 'charity_id', 'proceeds', ANY_WRITE),
  watch('unsettled_event', '-event_id', '1', ['delete']),
  watch('settled_total', 'charity_id', 'amount', ANY_WRITE),
];

const ON_TRUNCATE = `
  create function rank_afresh() returns trigger
  language plpgsql set search_path from current
  as $$ begin perform rebuild_ranks(); return null; end $$;

  create trigger unrank_on_truncate after truncate on donation
  for each statement execute function rank_afresh()`;

const RECOUNT = `
  create or replace function recount_totals() returns void
  language plpgsql set search_path from current
  as $$ begin
    perform rebuild_board_size(), rebuild_benefit_total(), rebuild_donation_total();
    perform pg_advisory_xact_lock('unsettled_event'::regclass::oid::int, 0);
    delete from settled_share;
    delete from settled_total;
    insert into unsettled_event (event_id)
    select distinct -recipient from donation_total where recipient < 0;
    perform settle_events();
    perform rebuild_ranks();
  end $$`;

export class Migration20261221000500_rankings extends Migration {
  override up(): void {
    // Boards come first, so that gifts wait for as little of this as they can.
    const boards = [BOARDS, 'select rebuild_board_size()'];
    const ranks = [READ, RANK, ...WATCHES, ON_TRUNCATE, RECOUNT, 'select rebuild_ranks()'];
    for (const sql of [TABLES, BY_DAYS, ...boards, ...ranks, INDEXES]) this.addSql(sql);
    this.addSql('analyze board_size, charity_rank, event_rank');
  }
}
