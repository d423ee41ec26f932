import type { Layout } from '../cells/fields.js';
import type { CsvListing } from '../export/listing.js';
import type { FileFormat } from '../import/file-format.js';
import type { Row } from '../readers/table.js';
import type { ValueKind } from './column-values.js';
import type { BatchImporter, SheetContext } from './context.js';

export interface SheetLayout extends Layout {
  /** Further columns of a field that has `spares`, for `prepareRow` to read. */
  spares?: { field: string; at: number }[];
}

/**
 * How the column of one field is known. Commas separate headings and phrases, and spaces separate
 * words. A heading has a phrase if it has all its words, in any order.
 */
export interface Column {
  /** Taken whatever the values, the most telling first. The field's own name is among them. */
  headings: string;
  /** Further names of the field for `--map`, which no heading is known by. */
  mappedAs?: string;
  /** Phrases that are taken if the values fit. With a word that is not `beside`, they are in doubt. */
  words?: string;
  /** Phrases that are taken only if no other column suggests that the rows are something else. */
  vague?: string;
  /** Phrases that are never more than a doubt. */
  hints?: string;
  /** Words that put a column in doubt, whatever its other words and its values. */
  warns?: string;
  /** Words that do not change what a phrase means. */
  beside?: string;
  /** Words that rule a heading out. */
  never?: string;
  holds?: ValueKind;
  /**
   * Its part in saying which record a row means. A rival for a `key` or a `name` is always told of.
   * Without its `qualifier` a key means another record, so a doubt about one refuses the file.
   * A `sum` says how much money a row is, so every column that may hold one is in doubt.
   */
  role?: 'key' | 'name' | 'qualifier' | 'sum';
  /** Any column is in doubt if its values tell apart rows with one key and different names. */
  splits?: { key: string; name: string; numberOf: (typed: string) => number | undefined };
  /** For a key or its qualifier: the word for the record, and for what the column holds. */
  of?: { record: string; values: string };
  /** Words that mark a second column of this field as a spare, and not as a rival. */
  spares?: string;
}

/** How a list of names alone is told from any other table that has names in it. */
export interface NameRules {
  field: string;
  /** In the heading of that field, one of these words shows the kind. */
  words: string;
  /** So does one of these fields. */
  telling: string[];
  /** So do enough names that pass this. */
  suggests: (name: string) => boolean;
  /** Words of a heading that is not known, and may be the names'. */
  hints: string;
  /** Phrases of another column that show the rows to be something else, and words beside them. */
  others: { marks: string; beside: string };
}

/** A kind of sheet, as data. The recogniser knows no kind by name. */
export interface SheetKind<F extends string = string> {
  /** What its rows are, in the plural. `export` knows its listing by this name. */
  name: string;
  /** The tables that it writes. Every import locks them before it writes, and vacuums them after. */
  tables: readonly string[];
  /** Called for each file of this kind, once mutations wait. */
  importer: (context: SheetContext) => BatchImporter | Promise<BatchImporter>;
  listing?: CsvListing;
  /** Further flags of `import`. */
  options?: FileFormat['options'];
  /** Rewrites a row's cells before they are read. It may throw a `RowRefusal`. */
  prepareRow?: (row: Row, layout: SheetLayout) => Row;
  /** Takes every row as an exported one is taken: "None" is a value, and "Total" a name. */
  isLiteral?: boolean;
  columns: Record<F, Column>;
  /** It needs one field of each of these lists. */
  needs: F[][];
  /** Lets a list do without `needs`, if it has its records' names. */
  byName?: NameRules;
  /** A sheet must show one of these. The kind that has none is the one that is assumed. */
  signs?: {
    /** Headings that no other kind of sheet has. */
    decisive?: string;
    /** Fields that are a sign when they have a usual heading. */
    telling: F[];
    /** Words that make a sign of any column that is read. */
    words?: string;
  };
  /** Another kind of record, in whose list these may stand, as recipients do in a list of grants. */
  host?: {
    name: string;
    /** Phrases that show such a list, and the words that may stand beside them. */
    marks: string;
    beside: string;
    /** A heading with one of these words may be the host's, unless it has one of `own`. */
    shared: string;
    own: string;
  };
}

/** All that the recogniser asks of a kind. A `FileFormat` has its columns found by one of these. */
export type ColumnRules = Pick<SheetKind, 'name' | 'columns' | 'needs' | 'byName' | 'host'>;

export function fieldsHolding({ columns }: SheetKind, values: ValueKind): string[] {
  return Object.keys(columns).filter((field) => columns[field]?.holds === values);
}
