import pg from 'pg';
import { refused } from '../../editing/rules/checked.js';
import type { CellReader } from '../cells/fields.js';
import { folded } from '../cells/words.js';
import { shown } from '../import/refusal.js';
import type { Client } from '../import/transaction.js';
import { listed } from './describe-columns.js';

const RULES = `
  select attname field,
    array(select enumlabel::text from pg_enum where enumtypid in (atttypid, typbasetype)
      order by enumsortorder) labels,
    array(select pg_get_expr(conbin, conrelid) from pg_constraint
      where contype = 'c' and (conrelid = attrelid and conkey = array[attnum] or contypid = atttypid)) checks
  from pg_attribute join pg_type on pg_type.oid = atttypid
  where attrelid = $1::regclass and attnum > 0`;

const LITERAL = /'((?:[^']|'')*)'|(?<![\w"])\d+(?![\w"])/g;
const CASTS_AND_BRACKETS = /::(?:character varying|\w+)|[()[\]]/g;
// What PostgreSQL makes of "x in (...)", once each value is a question mark.
const ONE_OF = /^(?:\S+ IS NULL OR )?[\w"]+ = (?:\?|ANY ARRAY\?(?:, \?)*)$/;

/** The values that each enum column of a table takes, by its type or by a check constraint. */
export async function allowedValues(client: Client, table: string): Promise<Map<string, string[]>> {
  const { rows } = await client.query<{ field: string; labels: string[]; checks: string[] }>(
    RULES,
    [pg.escapeIdentifier(table)],
  );
  return new Map(
    rows.flatMap(({ field, labels, checks }) => {
      const lists = [labels, ...checks.map(valuesOfCheck)].filter((list) => list.length > 0);
      const values = lists[0]?.filter((value) => lists.every((list) => list.includes(value)));
      return values ? [[field, values] as const] : [];
    }),
  );
}

function valuesOfCheck(check: string): string[] {
  if (!ONE_OF.test(check.replace(LITERAL, '?').replace(CASTS_AND_BRACKETS, ''))) return [];
  return [...check.matchAll(LITERAL)].map(
    ([figures, text]) => text?.replaceAll("''", "'") ?? figures,
  );
}

/** Takes a value in any case and spacing, unless that could be two of them. */
export function oneOf(values: string[]): CellReader<string> {
  const keys = values.map(folded);
  return (typed) => {
    if (values.includes(typed)) return { value: typed };
    // "-1" and "1.0" are no spellings of 1 and 10.
    const key = /\p{L}/u.test(typed) ? folded(typed) : undefined;
    const [value, other] = values.filter((_, at) => keys[at] === key);
    if (value !== undefined && other === undefined) return { value };
    return refused('INVALID', `${shown(typed)} is not one of ${listed(values)}.`);
  };
}
