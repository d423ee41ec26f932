// A register's new row takes over the charity that was entered by hand with its number, if just one was.

/** SQL for the (place, id) of each adoption by a query's staged charities. */
export function adoptionsAmong(rows: string): string {
  return `
    select place, min(id) id from (
      select new.place, charity.id from (${rows}) new
      join charity on charity.org_id = new.org_id
      where charity.register_key is null
      union all
      select new.place, charity.id from (${rows}) new
      join charity on registration_key(charity.registration) = substring(new.org_id from '^GB-[A-Z]+-(.*)')
        and coalesce(charity.regulator, new.regulator) = new.regulator
      where charity.register_key is null and charity.org_id is null
        -- An English number that has lost a digit looks Northern Irish.
        and (new.regulator = 'CCNI' and charity.regulator is null and charity.postcode !~ '^BT') is not true
    ) candidate group by place having count(*) = 1`;
}

/**
 * Marks the charities that the register $1 might adopt. A mark covers all that decides an adoption,
 * so the same files can adopt nothing more until there is a new one.
 */
export const AWAITING_ADOPTION = `
  select left(md5(string_agg(concat_ws(':', id, org_id, regulator, postcode !~ '^BT'), ' ' order by id) || number), 16) mark
  from (select *, coalesce(org_id, registration_key(registration)) number from charity) numbered
  where register_key is null and number <> '' and coalesce(regulator, $1) = $1
  group by number`;
