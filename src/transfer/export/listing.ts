import { Option } from 'commander';
import type pg from 'pg';
import type { Viewer } from '../../editing/viewer.js';
import type { EntityClass } from '../../graph/schema/needs.js';

export interface CsvColumn {
  /** One that the import knows. People's scripts read it too, so it never changes. */
  heading: string;
  sql: string;
  /** A number, a day or a flag, which is written bare; or the key of an entity. The rest is text. */
  holds?: 'value' | EntityClass;
}

/** What `export` writes. */
export interface CsvListing {
  columns: CsvColumn[];
  /** The SQL after `from`, with an order. */
  from: string;
  choices?: ExportChoices;
}

type Asked = Readonly<Record<string, string | undefined>>;

/** Ways to export only some of a listing's rows. */
export interface ExportChoices {
  /** Flags of `export`, as commander spells them. A download takes them by name, in its URL. */
  options: readonly { flags: string; description: string }[];
  /** The SQL after `from` for what was asked, or a `UsageError`. With an editor, only their own rows. */
  from: (asked: Asked, pool: pg.Pool, editor?: Viewer) => Promise<string>;
}

export function choicesOf({ choices }: CsvListing): string[] {
  return choices?.options.map(({ flags }) => new Option(flags).attributeName()) ?? [];
}

export async function narrowed(
  listing: CsvListing,
  asked: Asked,
  pool: pg.Pool,
  editor?: Viewer,
): Promise<CsvListing> {
  return { ...listing, from: (await listing.choices?.from(asked, pool, editor)) ?? listing.from };
}

export function textColumn(heading: string, sql: string): CsvColumn {
  return { heading, sql };
}

export function valueColumn(heading: string, sql: string): CsvColumn {
  return { heading, sql: `(${sql})::text`, holds: 'value' };
}

export function flagColumn(heading: string, sql: string): CsvColumn {
  return valueColumn(heading, `case when ${sql} then 'yes' when not ${sql} then 'no' end`);
}
