-- What an expert would give PostGraphile over the same tables and indexes. Its own relations cannot
-- order by a joined column, and its own cursor test cannot start an index scan, so views and a
-- function let it send the joins, orders and keyset condition that the product sends.
drop schema if exists peer cascade;
create schema peer;

create view peer.charity as
  select id, name, registration, mission_statement, website, latest_income, sort_name from charity;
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
