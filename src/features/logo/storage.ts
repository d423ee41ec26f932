import type { Readable } from 'node:stream';
import type { Reader } from '../../db/reading/reader.js';

export const LOGO_VARIANTS = ['full', 'thumbnail'] as const;
export type LogoVariant = (typeof LOGO_VARIANTS)[number];

export function isLogoId(text: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text);
}

/** A pool, one connection and the transaction that it is in, or `throughReader`. */
export interface Sql {
  query: (text: string, values: unknown[]) => Promise<{ rows: unknown[] }>;
}

/** Selects on the connections that serve reads, and so within their time limit. */
export function throughReader(read: Reader): Sql {
  return {
    async query(select, values) {
      const text = `select coalesce(json_agg(found), '[]') from (${select}) found`;
      return { rows: (await read({ text }, values)) as unknown[] };
    },
  };
}

export interface StoredImage {
  byteSize: number;
  /** Read it to its end, or destroy it. */
  stream: Readable;
}

/** Keeps the bytes of logos. They stay for as long as the logo's row does. */
export interface LogoStorage {
  open: (sql: Sql, id: string, variant: LogoVariant) => Promise<StoredImage | undefined>;
  /** Call it in the transaction that has inserted the logo's row, and `settle` after. */
  write: (sql: Sql, id: string, variant: LogoVariant, bytes: Buffer) => Promise<void>;
  /** Call it in the transaction that deletes the logo's row, and `settle` after. */
  release: (id: string) => Promise<void>;
  /** Once a transaction has ended, either way: drops the bytes of those that have no row. */
  settle: (sql: Sql, ids: string[]) => Promise<void>;
}
