import type pg from 'pg';

/** Which migrations have run, for each owner. It lies in the installation's own schema. */
export const HISTORY_TABLE = 'charity_graph_migration';

/** MikroORM's default, which release 0.1.0 kept in `public` and any other app may keep too. */
export const SHARED_HISTORY_TABLE = 'mikro_orm_migrations';

/** The owner of the product's own migrations. */
export const PRODUCT = 'charity-graph';

// Release 0.1.0 ran these in one transaction, so its tables prove them all.
const FIRST_MIGRATIONS = [
  'Migration20261219000100_text_functions',
  'Migration20261219000200_graph',
  'Migration20261219000300_equal_shares',
  'Migration20261219000350_past_use',
  'Migration20261219000400_register_memory',
  'Migration20261219000500_logo_images_and_tokens',
  'Migration20261219000600_last_import',
];

const FIRST_TABLES = `access_token beneficiary charity event former_acronym last_import logo
  logo_image organiser past_use register_charity register_names register_seat register_trustee
  trustee trusteeship`.split(/\s+/);

/**
 * SQL for the schema that holds the installation, or is to: the first in the search path. By
 * default that is one named after the user, and making such a schema must not hide the user's data.
 */
export const HOME_SCHEMA = `
  select coalesce((
    select name from unnest(current_schemas(false)) with ordinality path (name, place)
      join pg_namespace on nspname = name
      join pg_class on relnamespace = pg_namespace.oid and relname = 'register_seat'
    where current_schema() = current_user and pg_get_userbyid(relowner) = current_user
    order by place limit 1
  ), current_schema())`;

/** Makes the history if there is none. Gives the tables of release 0.1.0, if it took those over. */
export async function ensureHistory(client: pg.ClientBase): Promise<string[]> {
  if (await hasTables(client, [HISTORY_TABLE])) return [];
  // MikroORM's own command line can read and write these columns.
  await client.query(`
    create table ${HISTORY_TABLE} (
      id serial primary key,
      owner text not null default '${PRODUCT}',
      name text not null,
      executed_at timestamptz not null default now(),
      unique (owner, name)
    )`);
  if (!(await hasTables(client, FIRST_TABLES))) return [];
  for (const name of FIRST_MIGRATIONS) await recordMigration(client, PRODUCT, name);
  await turnFirstReleaseAway(client);
  return FIRST_TABLES;
}

// Not to_regclass, whose cache may be older than the wait for the migrations' lock.
async function hasTables(client: pg.ClientBase, tables: string[]): Promise<boolean> {
  const { rowCount } = await client.query(
    'select from pg_tables where schemaname = current_schema() and tablename = any($1)',
    [tables],
  );
  return rowCount === tables.length;
}

/** Release 0.1.0 refuses a database whose shared history holds a name that it does not know. */
async function turnFirstReleaseAway(client: pg.ClientBase): Promise<void> {
  const { rowCount } = await client.query(
    `select from pg_class join pg_namespace on pg_namespace.oid = relnamespace
     where nspname = 'public' and relname = $1 and pg_has_role(relowner, 'usage')
       and has_schema_privilege(relnamespace, 'usage')`,
    [SHARED_HISTORY_TABLE],
  );
  if (!rowCount) return;
  await client.query(
    `insert into public.${SHARED_HISTORY_TABLE} (name)
     select $1::text from public.${SHARED_HISTORY_TABLE} where name = $2 limit 1`,
    [`the migrations in ${HISTORY_TABLE}`, FIRST_MIGRATIONS.at(-1)],
  );
}

/** The names of the migrations that have run, in order, by owner. */
export type History = Map<string, string[]>;

export async function readHistory(client: pg.ClientBase): Promise<History> {
  const { rows } = await client.query<{ owner: string; names: string[] }>(
    `select owner, array_agg(name order by id) as names from ${HISTORY_TABLE}
     group by owner order by owner`,
  );
  return new Map(rows.map(({ owner, names }) => [owner, names]));
}

export async function recordMigration(
  client: pg.ClientBase,
  owner: string,
  name: string,
): Promise<void> {
  await client.query(`insert into ${HISTORY_TABLE} (owner, name) values ($1, $2)`, [owner, name]);
}
