import {
  PostgreSqlDriver,
  raw,
  type EntityData,
  type EntityDictionary,
  type FilterQuery,
  type FindOptions,
  type LogContext,
  type NativeInsertUpdateOptions,
  type ObjectQuery,
  type PopulatePath,
  type QueryResult,
  type UpsertOptions,
} from '@mikro-orm/postgresql';
import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import { queryPrepared } from './prepared.js';
import { shapeOfFind, shapeOfUpdate, type Shape } from './shapes.js';

// Writing a statement takes MikroORM and knex longer than it takes PostgreSQL to run, and so does
// planning it. So MikroORM writes each shape once, and its repeats are bound and prepared.

const connections = new WeakMap<object, pg.ClientBase>();

/** For a transaction that can start again, since a prepared statement fails once if its table is altered. */
export function prepareRepeats(transaction: object, client: pg.ClientBase): void {
  connections.set(transaction, client);
}

export class PreparingDriver extends PostgreSqlDriver {
  private readonly texts = new LRUCache<string, string>({ max: 500 });

  override async find<
    T extends object,
    P extends string = never,
    F extends string = PopulatePath.ALL,
    E extends string = never,
  >(
    entityName: string,
    where: ObjectQuery<T>,
    options: FindOptions<T, P, F, E> = {},
  ): Promise<EntityData<T>[]> {
    const client = connections.get(options.ctx as object);
    const meta = this.metadata.find<T>(entityName);
    const shape = client && meta && shapeOfFind(meta, where, options);
    if (!shape) return super.find(entityName, where, options);
    const repeat = this.repeat(client, shape, 'select');
    if (!repeat) return super.find(entityName, where, { ...options, logging: this.learn(shape) });
    return (await repeat).rows.map((row) => this.mapResult(row as T, meta) as EntityData<T>);
  }

  override async nativeUpdate<T extends object>(
    entityName: string,
    where: FilterQuery<T>,
    data: EntityDictionary<T>,
    options: NativeInsertUpdateOptions<T> & UpsertOptions<T> = {},
  ): Promise<QueryResult<T>> {
    const client = connections.get(options.ctx as object);
    const meta = this.metadata.find<T>(entityName);
    const shape = client && meta && shapeOfUpdate(meta, where, data, options);
    if (!shape) return super.nativeUpdate(entityName, where, data, options);
    const repeat = this.repeat(client, shape, 'update');
    if (!repeat) {
      const learning = { ...options, loggerContext: this.learn(shape) };
      return super.nativeUpdate(entityName, where, data, learning);
    }
    const { rows, rowCount } = await repeat;
    return { affectedRows: rowCount ?? 0, row: rows[0], rows } as QueryResult<T>;
  }

  private repeat(
    client: pg.ClientBase,
    { key, values }: Shape,
    command: string,
  ): Promise<pg.QueryResult<object>> | undefined {
    const text = this.texts.get(key);
    if (text === undefined) return undefined;
    const bound = values.map((value) => (value instanceof Date ? value.toISOString() : value));
    return this.rethrow(
      queryPrepared<object>(client, text, bound).catch((error: Error) => {
        throw Object.assign(error, { command });
      }),
    );
  }

  /** Keeps the statement that MikroORM logs, if each of the shape's values can be told in it. */
  private learn({ key, values }: Shape): LogContext {
    const onStatement = ({ query = '', params = [], level }: LogContext): void => {
      const places = params.map((param) => values.indexOf(param));
      const isClear =
        values.every((_value, place) => places.filter((each) => each === place).length === 1) &&
        params.every((param, at) => places[at] !== -1 || param === null || param === !!param);
      if (level === 'error' || !isClear || / join |\$\d/.test(query)) return;
      const marks = places.map((place, at): unknown =>
        place < 0 ? params[at] : raw(`$${place + 1}`),
      );
      this.texts.set(key, this.platform.formatQuery(query, marks));
    };
    return { onStatement };
  }
}
