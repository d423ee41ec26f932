import { inputError, quoted } from '../input-error.js';
import { UUID, type Key, type KeyForm } from '../schema/keys.js';
import type { KeyType } from '../schema/listing.js';
import { isCalendarDay } from '../schema/scalars.js';

/** A row's place in an order. It stays valid when that row is changed or deleted. */
export interface Position {
  key: string;
  id: string;
}

const isKeyOf: Record<KeyType, (key: string) => boolean> = {
  text: (key) => !key.includes('\0'),
  date: (key) => /^-?infinity$/.test(key) || isCalendarDay(key),
  timestamptz: (key) =>
    /^.{10}T([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,6})?[+-](0\d|1[0-5])(:[0-5]\d){1,2}$/.test(key) &&
    isCalendarDay(key.slice(0, 10)),
  numeric: (key) => /^-?(Infinity|\d{1,18}(\.\d{1,20})?)$/.test(key),
  bigint: (key) => /^-?\d{1,19}$/.test(key) && BigInt(key) === BigInt.asIntN(64, BigInt(key)),
  uuid: (key) => UUID.test(key),
};

/** `list` names the entity and the order, so that a cursor cannot be misread in another. */
export function encodeCursor(list: string, key: string, id: Key): string {
  const place = typeof id === 'string' ? id.replace(/[%|]/g, encodeURIComponent) : id;
  return Buffer.from(`${list}|${place}|${key}`).toString('base64url');
}

export function decodeCursor(
  cursor: string,
  list: string,
  keyType: KeyType,
  ids: KeyForm,
  argument: string,
): Position {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, madeFor, place = '', key] = /^(\w+ \w+)\|([^|]*)\|(.*)$/s.exec(text) ?? [];
  const id = place.replace(/%25|%7C/g, decodeURIComponent);
  if (madeFor !== undefined && madeFor !== list) {
    throw inputError(
      `"${argument}" is a cursor for ${madeFor}, but this list is ${list}. Start again without a cursor when the order changes.`,
      argument,
    );
  }
  if (key === undefined || !isKeyOf[keyType](key) || ids.parse(id) === undefined) {
    throw inputError(
      `"${argument}" takes a cursor from an earlier page, but ${quoted(cursor)} is not one.`,
      argument,
    );
  }
  return { key, id };
}
