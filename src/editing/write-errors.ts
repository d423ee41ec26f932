import { GraphQLError } from 'graphql';
import { IMPORT_WRITING } from '../db/advisory-key.js';
import { storedEntities } from '../db/entity-tables.js';
import { asFailure } from '../db/errors.js';
import type { EditContext } from './edit-context.js';
import { Rejection } from './problems.js';

const IS_IMPORTING = `select not pg_try_advisory_xact_lock_shared(${IMPORT_WRITING})`;

/** The error of a write whose statement timed out, which almost always means that it waited. */
export async function explainWait({ database, settings }: EditContext): Promise<GraphQLError> {
  const isImporting = await database.readPrimary({ text: IS_IMPORTING }, []).catch(() => false);
  const cause = isImporting
    ? 'an import that is being written'
    : 'the database, where another transaction may have locked its records';
  return new GraphQLError(
    `The change waited ${settings.STATEMENT_TIMEOUT_MS} ms for ${cause}. Nothing was saved. Try again shortly.`,
    { extensions: { code: 'TIMEOUT', limit: 'STATEMENT_TIMEOUT_MS' } },
  );
}

export function outcomeUnknown(): GraphQLError {
  return new GraphQLError(
    'The database was lost while the change was being committed, so it may have been saved. Send it again with its requestKey, or look for it first.',
    { extensions: { code: 'OUTCOME_UNKNOWN' } },
  );
}

/** Whether two attempts in a row were refused the same unique value: no race, then, but a fact. */
export function isStillTaken(error: unknown, errorBefore: unknown): boolean {
  const [now, before] = [asFailure(error), asFailure(errorBefore)];
  return (
    now.code === '23505' &&
    before.code === '23505' &&
    now.constraint === before.constraint &&
    now.detail === before.detail
  );
}

// An index on an expression, such as lower(code), has its columns only as dependencies.
const UNIQUE_COLUMNS = `
  select coalesce(json_agg(attname order by attnum), '[]')
  from pg_index join pg_attribute on attrelid = indrelid
  where indexrelid = to_regclass(quote_ident($1) || '.' || quote_ident($2))
    and (attnum = any(indkey[0:indnkeyatts - 1]) or indexprs is not null and attnum in (
      select refobjsubid from pg_depend
      where classid = 'pg_class'::regclass and objid = indexrelid and refobjid = indrelid))`;

/** A unique violation as TAKEN. It points to the input's field of the property's name. */
export async function asTaken({ database }: EditContext, error: unknown): Promise<Rejection> {
  const { schema, table = 'record', constraint } = asFailure(error);
  const columns = (await database
    .readPrimary({ text: UNIQUE_COLUMNS }, [schema, constraint])
    .catch(() => [])) as string[];
  const properties = storedEntities(database.orm.em)
    .filter(({ tableName }) => tableName === table)
    .flatMap(({ props }) => props);
  const [only, ...others] = columns;
  const property = properties.find(({ fieldNames }) => only && fieldNames?.includes(only));
  const field = property && others.length === 0 ? ['input', property.name] : ['input'];
  const what = columns.map((column) => column.replace(/_id$/, '')).join(' and ') || 'value';
  const message = `Another ${table} has this ${what}.`.replaceAll('_', ' ');
  return new Rejection([{ code: 'TAKEN', field, message }]);
}
