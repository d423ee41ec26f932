import { LockMode, wrap, type FilterQuery, type OrderDefinition } from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/postgresql';
import { quoted } from '../graph/input-error.js';
import { keyFormOf, type KeyOf } from '../graph/schema/keys.js';
import type { Row } from '../graph/schema/needs.js';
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
  const { property } = keyFormOf(entity);
  const orderBy = { [property]: 'asc' } as const;
  let wanted: unknown[] = [...new Set(keys)].filter((key) => key !== undefined);
  if (wanted.length > 0 && strength === 'edit') {
    // MikroORM has no mode for this lock.
    const select = em
      .createQueryBuilder<Row>(entity.name)
      .select(property)
      .where({ [property]: wanted });
    const locking = select.orderBy(orderBy).getKnexQuery().forNoKeyUpdate();
    wanted = (await em.execute<Row[]>(locking)).flatMap((row) => Object.values(row));
  }
  if (wanted.length === 0) return new Map();
  const rows = await em.find(entity, wanted as FilterQuery<T>, {
    orderBy: orderBy as OrderDefinition<T>,
    lockMode: LOCK_MODES[strength],
  });
  return new Map(rows.map((row) => [wrap(row, true).getPrimaryKey() as KeyOf<T>, row]));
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
