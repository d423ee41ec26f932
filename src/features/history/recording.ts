import { randomUUID } from 'node:crypto';
import type { EntityMetadata } from '@mikro-orm/postgresql';
import pg from 'pg';
import { tableOf } from '../../db/entity-tables.js';
import { queryPrepared } from '../../db/writing/prepared.js';
import { sqlTypeOf } from '../../graph/schema/keys.js';

// A transaction is recorded once it says who it acts for, in settings that end with it. A restore,
// a migration and an operator's own SQL say nothing, and so are not.

const setting = (name: string): string => `current_setting('charity_graph.history_${name}', true)`;

export const IS_RECORDING = `${setting('batch')} <> ''`;
export const IS_MUTATION = `${IS_RECORDING} and ${setting('last_keys')} = 'null'`;

/** An entry's batch, actor and action. */
export const ENTRY_SOURCE = `${setting('batch')}::uuid, ${setting('actor')}, ${setting('action')}`;

/** SQL that is false for the key of a record that an import has itself created, if keys are numbers. */
export function isNoNewerThanRecording(meta: EntityMetadata, key: string): string {
  if (!/^(small|big)?int/.test(sqlTypeOf(meta.getPrimaryProp()))) return 'true';
  const last = `(${setting('last_keys')}::jsonb ->> ${pg.escapeLiteral(tableOf(meta))})::bigint`;
  return `${key} <= (select coalesce(${last}, 9223372036854775807))`;
}

interface Recording {
  actor: string;
  action: string;
  /** For an import: each table's highest key. Later records are left out. */
  lastKeys?: Record<string, string>;
}

const START = `select ${['batch', 'actor', 'action', 'last_keys']
  .map((name, place) => `set_config('charity_graph.history_${name}', $${place + 1}, true)`)
  .join(', ')}`;

/** Records what the open transaction writes from here on. */
export async function startRecording(
  client: pg.ClientBase,
  { actor, action, lastKeys }: Recording,
): Promise<void> {
  // An issuer may put anything in a name, and PostgreSQL's text cannot hold this.
  const name = actor.replaceAll('\0', '');
  await queryPrepared(client, START, [
    randomUUID(),
    name,
    action,
    JSON.stringify(lastKeys ?? null),
  ]);
}
