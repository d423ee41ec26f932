import { isDeepStrictEqual } from 'node:util';
import { raw, Utils, type EntityManager } from '@mikro-orm/postgresql';
import DataLoader from 'dataloader';
import { scalarOf, sqlTypeOf } from '../schema/keys.js';
import type { Row } from '../schema/needs.js';
import type { Visibility } from '../sql/default-filters.js';

// MikroORM batches `load()` by itself, but not these two, which a field resolver calls for each parent.

/** Makes `em.populate`, and the `em.count` behind `loadCount()`, share a statement with their like. */
export function batchCalls(em: EntityManager, visibility: Visibility | undefined): EntityManager {
  const populate = em.populate.bind(em) as (
    entities: object[],
    ...rest: unknown[]
  ) => Promise<unknown>;
  const count = em.count.bind(em) as (
    entity: unknown,
    where?: Row,
    options?: object,
  ) => Promise<number>;

  const populating = batched(async ([, ...rest]: unknown[], lists: object[][]) => {
    await populate([...new Set(lists.flat())], ...rest);
    return lists;
  });
  const counting = batched(async ([entity, by, rest]: [string, string, Row], keys: unknown[]) => {
    const [key] = em.getMetadata().get(entity).properties[by]?.targetMeta?.getPrimaryProps() ?? [];
    if (!key || keys.length === 1) {
      return Promise.all(keys.map((each) => count(entity, { ...rest, [by]: each })));
    }
    const select = em
      .createQueryBuilder<Row>(entity)
      .where({ ...rest, [by]: { $eq: raw<object, object>('batch.key') } });
    const sql = select.count(undefined, true).getFormattedQuery();
    const values = keys.map((each) => em.getPlatform().quoteValue(String(each))).join();
    const rows = await em.execute<{ count: string }[]>(`
      select (${(await visibility?.narrow(sql)) ?? sql}) as count
      from unnest(array[${values}]::${sqlTypeOf(scalarOf(key))}[]) with ordinality batch (key, place)
      order by place`);
    return rows.map((row) => Number(row.count));
  });

  // A batch would leave the transaction that a call was made in.
  return Object.assign(em, {
    async populate(entities: object | object[], ...rest: unknown[]): Promise<unknown> {
      const list = [entities].flat();
      if (em.isInTransaction()) await populate(list, ...rest);
      else await populating([list[0]?.constructor, ...rest], list);
      return entities;
    },
    count(entity: string, where: Row = {}, options: object = {}): Promise<number> {
      const entries = Utils.isPlainObject(where) ? Object.entries(where) : [];
      const [by, key] = entries.pop() ?? [];
      const isByKey = by !== undefined && /^(number|bigint|string)$/.test(typeof key);
      if (!isByKey || Utils.hasObjectKeys(options) || em.isInTransaction()) {
        return count(entity, where, options);
      }
      return counting([Utils.className(entity), by, Object.fromEntries(entries)], key);
    },
  });
}

/** Runs once for all the calls of one turn that have equal arguments, each of which brings an item. */
function batched<Arguments, Item, Value>(
  run: (shared: Arguments, items: Item[]) => Promise<Value[]>,
): (shared: Arguments, item: Item) => Promise<Value> {
  const waiting = new Map<Arguments, DataLoader<Item, Value>>();
  return (shared, item) => {
    for (const [known, loader] of waiting) {
      if (isDeepStrictEqual(known, shared)) return loader.load(item);
    }
    const runAll = (items: readonly Item[]): Promise<Value[]> => {
      waiting.delete(shared);
      return run(shared, [...items]);
    };
    const loader = new DataLoader(runAll, { cache: false });
    waiting.set(shared, loader);
    return loader.load(item);
  };
}
