import type pg from 'pg';

// Some hosts serve a schema over HTTP, and grant each new table in it to the roles that visitors
// are given. Those grants come from default privileges, which tells them from an operator's own.

const VISITOR_ROLES = ['anon', 'anonymous', 'authenticated', 'web_anon'];

// A role under any other name is a visitor's if it may write and can only be switched to: nobody
// logs in as it, or inherits from it, but the owner and superusers. Role 0 is PUBLIC.
const REVOCATIONS = `
  with relation as (
    select oid, relacl, relowner, relnamespace, relkind from pg_class
    where pg_has_role(relowner, 'usage') and (oid = any($1::regclass[]) or oid in (
      select objid from pg_depend
      where classid = 'pg_class'::regclass and refobjid = any($1::regclass[])
    )) and relkind in ('r', 'p', 'v', 'm', 'S')
  ), by_default as (
    select relation.oid, relacl, relowner, grantee, array_agg(distinct privilege_type) as privileges
    from relation
      join pg_default_acl on defaclrole = relowner and defaclnamespace in (0, relnamespace)
        and defaclobjtype::text = case relkind when 'S' then 'S' else 'r' end,
      aclexplode(defaclacl)
    where grantee <> relowner
    group by relation.oid, relacl, relowner, grantee
  )
  select format('revoke %s on %s from %s cascade', array_to_string(privileges, ', '),
    by_default.oid::regclass, coalesce(quote_ident(rolname), 'public')) as revocation
  from by_default left join pg_roles on pg_roles.oid = grantee
  where privileges <@ array(
    select privilege_type from aclexplode(relacl) held where held.grantee = by_default.grantee
  ) and case when grantee = 0 or rolname = any($2) then true else
    privileges && '{INSERT,UPDATE,DELETE,TRUNCATE}' and not exists (
      select from pg_roles heir
      where heir.rolcanlogin and not heir.rolsuper and heir.oid <> relowner
        and pg_has_role(heir.oid, grantee, 'usage')
    ) end`;

/** Takes back what default privileges gave anonymous roles on these tables and their sequences. */
export async function revokeAnonymousGrants(
  client: pg.ClientBase,
  tables: string[],
): Promise<void> {
  const { rows } = await client.query<{ revocation: string }>(REVOCATIONS, [tables, VISITOR_ROLES]);
  for (const { revocation } of rows) await client.query(revocation);
}
