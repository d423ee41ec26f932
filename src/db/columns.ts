import { ArrayType, BigIntType, Index, PrimaryKey, Property, Unique } from '@mikro-orm/core';

// Kinds of column that several entities share.

type ColumnDecorator = (prototype: object, property: string) => void;

interface ColumnOptions {
  nullable?: boolean;
}

export function TextColumn({ nullable }: ColumnOptions = {}): ColumnDecorator {
  return Property({ type: 'text', nullable });
}

/** MikroORM's own literal turns the text "NULL" into a null, and can garble a line break. */
class TextListType extends ArrayType {
  override convertToDatabaseValue(texts: string[] | null): string | null {
    if (!Array.isArray(texts)) return texts;
    return `{${texts.map((text) => `"${text.replace(/["\\]/g, '\\$&')}"`).join()}}`;
  }
}

/** A list of any texts, empty unless told. */
export function TextListColumn(): ColumnDecorator {
  return Property({ type: new TextListType(), columnType: 'text[]', defaultRaw: "'{}'" });
}

/** A calendar day, held as YYYY-MM-DD text. */
export function DayColumn({ nullable }: ColumnOptions = {}): ColumnDecorator {
  return Property({ type: 'date', nullable });
}

/** Pounds, held as text with two decimals. */
export function MoneyColumn({ nullable }: ColumnOptions = {}): ColumnDecorator {
  return Property({ type: 'string', columnType: 'numeric(14,2)', nullable });
}

/** Pounds, with room for the sum of very many amounts. */
export function TotalColumn(): ColumnDecorator {
  return Property({ type: 'string', columnType: 'numeric(24,2)' });
}

/** A key that outlasts two billion rows. JavaScript's numbers are exact to nine quadrillion. */
export function BigKeyColumn(): ColumnDecorator {
  return PrimaryKey({ type: new BigIntType('number') });
}

export function VersionColumn(): ColumnDecorator {
  return Property({ type: 'integer', default: 1 });
}

/** A value that PostgreSQL works out from the rest of its row, whenever that is written. */
export function DerivedColumn(
  columnType: 'int' | 'boolean' | 'tsvector',
  sql: string,
  { nullable }: ColumnOptions = {},
): ColumnDecorator {
  const type = { int: 'integer', boolean: 'boolean', tsvector: 'string' }[columnType];
  return Property({ type, columnType, nullable, generated: `(${sql}) stored`, lazy: true });
}

/** Text folded for sorting, and compared by bytes, so that every server sorts alike. */
export function SortKeyColumn(source: string): ColumnDecorator {
  return Property({
    type: 'text',
    columnType: 'text collate "C"',
    generated: `(sort_key(${source})) stored`,
    lazy: true,
  });
}

/** Another table's sort key, which a trigger copies. */
export function CopiedSortKeyColumn(fieldName: string): ColumnDecorator {
  return Property({
    fieldName,
    type: 'text',
    columnType: 'text collate "C"',
    nullable: true,
    lazy: true,
    // MikroORM reads the collation as part of the type, and would see a change every time.
    ignoreSchemaChanges: ['type'],
  });
}

/** The words that find a row, in the column `search`. `texts` is an SQL array, and then any other arguments of `reader`. */
export function SearchColumn(
  table: string,
  texts: string,
  reader = 'search_document',
): ColumnDecorator {
  return (prototype, property) => {
    Property({
      type: 'string',
      columnType: 'tsvector',
      generated: `(${reader}(${texts})) stored`,
      lazy: true,
    })(prototype, property);
    // Forgiving a slip takes hundreds of look-ups, and each would read a list of pending entries.
    ExpressionIndex(
      table,
      'search',
      'using gin (search) with (fastupdate = off)',
    )(prototype.constructor);
  };
}

/** An index that MikroORM cannot describe by properties alone. */
export function ExpressionIndex(
  table: string,
  name: string,
  definition: string,
): (entity: object) => void {
  const fullName = `${table}_${name}`;
  return Index({
    name: fullName,
    expression: `create index ${fullName} on ${table} ${definition}`,
  });
}

/** A unique index over the rows that have `present`. Unlike a constraint, it makes no column a key. */
export function UniqueWherePresent(
  table: string,
  name: string,
  columns: string,
  present = columns,
): (entity: object) => void {
  const fullName = `${table}_${name}`;
  return Unique({
    name: fullName,
    expression: `create unique index ${fullName} on ${table} (${columns}) where ${present} is not null`,
  });
}
