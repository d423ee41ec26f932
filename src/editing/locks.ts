import { LockMode, wrap, type FilterQuery, type OrderDefinition } from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/postgresql';
import pg from 'pg';
import { quoteTable, tableOf } from '../db/entity-tables.js';
import { transactionClient } from '../db/transaction-client.js';
import { queryPrepared } from '../db/writing/prepared.js';
import { sendTogether } from '../db/writing/send-ahead.js';
import { quoted } from '../graph/input-error.js';
import { keyFormOf, type KeyOf } from '../graph/schema/keys.js';
import { keyOfNodeId } from '../graph/schema/node.js';
import type { Version } from './arguments.js';
import type { Edit } from './edit-context.js';

// Mutations lock organisers, then events, then charities, then trustees, and each kind in the
// order of its keys. Two of them therefore wait for each other in one direction only.

type Class<T> = new () => T;

/**
 * Each keeps a row from changing or going. `share` lets others do the same. `edit` does not, but
 * lets them add rows that refer to it, such as donations. `update` waits for those too.
 */
type Strength = 'update' | 'edit' | 'share';

const LOCK_MODES = {
  update: LockMode.PESSIMISTIC_WRITE,
  share: LockMode.PESSIMISTIC_READ,
  edit: undefined,
} as const;

/** Thrown on finding rows that are due earlier in the order: the mutation starts again with them. */
export class LockFirst extends Error {
  constructor(
    readonly entity: Class<object>,
    readonly keys: number[],
  ) {
    super('The rows that a mutation must lock kept changing.');
  }
}

/** Locks and loads those of the rows that exist. */
export async function lockRows<T extends object>(
  em: EntityManager,
  entity: Class<T>,
  keys: (KeyOf<T> | undefined)[],
  strength: Strength = 'update',
): Promise<Map<KeyOf<T> | undefined, T>> {
  const wanted = [...new Set(keys)].filter((key) => key !== undefined);
  if (wanted.length === 0) return new Map();
  const orderBy = { [keyFormOf(entity).property]: 'asc' } as OrderDefinition<T>;
  const load = (): Promise<T[]> =>
    em.find(entity, wanted as FilterQuery<T>, { orderBy, lockMode: LOCK_MODES[strength] });
  const rows = strength === 'edit' ? await lockForEdit(em, entity, wanted, load) : await load();
  return new Map(rows.map((row) => [wrap(row, true).getPrimaryKey() as KeyOf<T>, row]));
}

/** MikroORM has no mode for this lock. The load leaves with it, and so sees the rows as locked. */
async function lockForEdit<T extends object>(
  em: EntityManager,
  entity: Class<T>,
  keys: unknown[],
  load: () => Promise<T[]>,
): Promise<T[]> {
  const meta = em.getMetadata<T>(entity);
  const { fieldNames, customType } = meta.getPrimaryProp();
  const column = pg.escapeIdentifier(fieldNames[0] ?? '');
  const stored = (key: unknown): string =>
    String(customType ? customType.convertToDatabaseValue(key, em.getPlatform()) : key);
  const values = keys.map(stored);
  // PostgreSQL plans a list afresh each time, to learn its length.
  const [test, value] = keys.length === 1 ? ['$1', values[0]] : ['any($1)', values];
  const lock = `select ${column}::text as stored from ${quoteTable(tableOf(meta))}
    where ${column} = ${test} order by ${column} for no key update`;

  const client = await transactionClient(em);
  sendTogether(client);
  const locking = queryPrepared<{ stored: string }>(client, lock, [value]);
  const [locked, loaded] = await Promise.allSettled([locking, load()]);
  if (locked.status === 'rejected') throw locked.reason;
  if (loaded.status === 'rejected') throw loaded.reason;
  // A row may have been added between the two statements.
  const held = new Set(locked.value.rows.map((row) => row.stored));
  return loaded.value.filter((row) => held.has(stored(wrap(row, true).getPrimaryKey())));
}

/** The record that a client names, and the version that the client read. */
interface Target {
  id: string;
  version?: Version;
  field?: string[];
  strength?: Strength;
}

/** Locks and loads a record, and notes NOT_FOUND or STALE_VERSION. */
export async function lockRecord<T extends object>(
  edit: Edit,
  entity: Class<T>,
  { id, version, field = ['id'], strength = 'edit' }: Target,
): Promise<T | undefined> {
  const key = keyOfNodeId(entity, id);
  const record = (await lockRows(edit.em, entity, [key], strength)).get(key);
  const current = (record as { version?: number } | undefined)?.version;
  if (!record) {
    noteMissing(edit, entity, id, field);
  } else if (version != null && version !== current) {
    edit.problems.add(
      'STALE_VERSION',
      ['version'],
      `This ${nounOf(edit, entity)} has changed: it is at version ${current}, not ${version}. Load it again, then repeat your change.`,
    );
  }
  return record;
}

export function noteMissing(edit: Edit, entity: Class<object>, id: string, field: string[]): void {
  const message = `No ${nounOf(edit, entity)} has the id ${quoted(id)}. It may have been deleted.`;
  edit.problems.add('NOT_FOUND', field, message);
}

function nounOf({ em }: Edit, entity: Class<object>): string {
  return em.getMetadata(entity).tableName;
}
