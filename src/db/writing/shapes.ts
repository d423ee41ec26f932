import { Utils, type EntityMetadata } from '@mikro-orm/postgresql';

/** Two calls with one key differ in their values alone, so MikroORM would write both the same SQL. */
export interface Shape {
  key: string;
  values: unknown[];
}

const LONGEST_LIST = 20;

/** Options that reach no SQL, or only that of a join. */
const IDLE =
  /^(ctx|em|_?populateWhere|populateFilter|refresh|convertCustomTypes|loggerContext|logging)$/;

/** For a find by equal columns that populates nothing. A default filter is in `where` by now. */
export function shapeOfFind(
  meta: EntityMetadata,
  where: unknown,
  { orderBy, lockMode, schema, ...others }: Options,
): Shape | undefined {
  if (meta.virtual || !areIdle(others)) return undefined;
  return shapeOf(meta, ['find', orderBy, lockMode, schema], [where]);
}

/** For the unit of work's update, whose values are already in the database's form. */
export function shapeOfUpdate(
  meta: EntityMetadata,
  where: unknown,
  data: object,
  { schema, ...others }: Options & { convertCustomTypes?: boolean },
): Shape | undefined {
  const isPlain =
    others.convertCustomTypes === false &&
    !Object.values(data).some((value) => Utils.isPlainObject(value));
  if (!isPlain || Object.keys(data).length === 0 || !areIdle(others)) return undefined;
  return shapeOf(meta, ['update', schema], [data, where]);
}

interface Options {
  orderBy?: unknown;
  lockMode?: unknown;
  schema?: string;
}

function areIdle(options: object): boolean {
  return Object.entries(options).every(
    ([name, value]: [string, unknown]) =>
      value === undefined || IDLE.test(name) || (typeof value === 'object' && Utils.isEmpty(value)),
  );
}

function shapeOf(meta: EntityMetadata, options: unknown[], parts: unknown[]): Shape | undefined {
  const values: unknown[] = [];
  let isKnown = true;
  const ofValue = (value: unknown): unknown => {
    if (value === null || typeof value === 'boolean') return value;
    // A fraction that is written out is rounded to fit a column, and one that is bound is refused.
    isKnown &&= typeof value === 'string' || Number.isSafeInteger(value) || value instanceof Date;
    values.push(value);
    return typeof value;
  };
  const ofProperty = ([name, value]: [string, unknown]): unknown => {
    isKnown &&= Object.hasOwn(meta.properties, name);
    if (!Utils.isPlainObject<{ $in?: unknown }>(value)) return [name, ofValue(value)];
    const { $in: list, ...others } = value;
    if (Array.isArray(list) && list.length <= LONGEST_LIST && !Utils.hasObjectKeys(others))
      return [name, list.map(ofValue)];
    return (isKnown = false);
  };
  const shapes = parts.map((part) =>
    Utils.isPlainObject(part) ? Object.entries(part).map(ofProperty) : (isKnown = false),
  );
  return isKnown ? { key: JSON.stringify([meta.className, options, shapes]), values } : undefined;
}
