-- What an expert would give PostGraphile over the same tables and indexes. Its own relations cannot
-- order by a joined column, and its own cursor test cannot start an index scan, so views and a
-- function let it send the joins, orders and keyset condition that the product sends.
drop schema if exists peer cascade;
create schema peer;

create view peer.charity as
  select id, name, registration, mission_statement, website, latest_income, sort_name, is_active,
    causes, coalesce(size, 0) board_size
  from charity left join board_size on charity_id = id;
comment on view peer.charity is '@primaryKey id';

create view peer.organiser as select id, name from organiser;
comment on view peer.organiser is '@primaryKey id';

create view peer.seat as
  select charity_id, trustee_id id, role, is_chair, trustee_name as name, trustee_sort_name sort_name
  from trusteeship;

create view peer.board as
  select trustee_id, charity_id id, name, sort_name
  from trusteeship join charity on charity.id = charity_id;

create view peer.share as
  select charity_id, event_id id, proceeds_share, beneficiary.start_date sort_date, title,
    event.start_date, event.end_date, organiser_id
  from beneficiary join event on event.id = event_id;

create view peer.sharer as
  select event_id, charity_id id, name, sort_name
  from beneficiary join charity on charity.id = charity_id;

comment on view peer.seat is '@primaryKey charity_id,id
@unique id
@foreignKey (charity_id) references peer.charity (id)';
comment on view peer.board is '@primaryKey trustee_id,id
@foreignKey (trustee_id) references peer.seat (id)';
comment on view peer.share is '@primaryKey charity_id,id
@foreignKey (charity_id) references peer.charity (id)
@unique id
@foreignKey (organiser_id) references peer.organiser (id)';
comment on view peer.sharer is '@primaryKey event_id,id
@foreignKey (event_id) references peer.share (id)';

create function peer.charities_after(after_name text, after_id int) returns setof peer.charity
language sql stable as $$
  select * from peer.charity where (sort_name, id) > (after_name, after_id) order by sort_name, id
$$;

-- For `where`: the product's kept figures, which the filter plugin could not work out, and links
-- that it can cross with no join.
create view peer.raiser as
  select charity_id id, name, registration, latest_income, amount raised
  from charity_rank join charity on id = charity_id;
comment on view peer.raiser is '@primaryKey id';

create view peer.benefit as select charity_id, event_id, start_date, end_date from beneficiary;
comment on view peer.benefit is '@primaryKey charity_id,event_id
@foreignKey (charity_id) references peer.charity (id)';

create view peer.place as select charity_id, trustee_id from trusteeship;
comment on view peer.place is '@primaryKey charity_id,trustee_id
@unique trustee_id
@foreignKey (charity_id) references peer.charity (id)';

create view peer.other_place as select charity_id, trustee_id from trusteeship;
comment on view peer.other_place is '@primaryKey charity_id,trustee_id
@foreignKey (trustee_id) references peer.place (trustee_id)';

-- For `edit` and `gift`: PostGraphile's default mutations. A rule raises the version with no trigger.
drop schema if exists peer_writes cascade;
create schema peer_writes;

create view peer_writes.charity as select id, name, mission_statement from charity;
comment on view peer_writes.charity is '@primaryKey id';
create rule raise_version as on update to peer_writes.charity do instead
  update charity
  set mission_statement = new.mission_statement, version = charity.version + 1, updated_at = now()
  where id = old.id returning charity.id, charity.name, charity.mission_statement;

create view peer_writes.donation as select id, source, reference, charity_id, amount from donation;
comment on view peer_writes.donation is '@primaryKey id';
comment on column peer_writes.donation.id is '@omit create';
