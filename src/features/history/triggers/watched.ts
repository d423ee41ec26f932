import { ReferenceKind, type EntityMetadata, type EntityProperty } from '@mikro-orm/postgresql';
import pg from 'pg';
import { ownFieldsOf, type OwnField } from '../../../graph/schema/declarations.js';
import type { EntityClass } from '../../../graph/schema/needs.js';
import { isColumn } from '../../../graph/schema/unmet-needs.js';
import { sqlTypeOf } from '../../../graph/schema/keys.js';
import { recordingOf } from '../../../editing/recorded.js';
import { columnSql, valueSql } from './value-sql.js';

/** A column that the history watches, or one part of an embedded object. */
export interface Watched {
  /** Its field's name in the schema, such as `name` or `address.town`. */
  name: string;
  property: EntityProperty;
  /** SQL for what a row holds. */
  stored: (row: string) => string;
  /** SQL for its value in a row, as the schema gives it. Undefined when that is withheld. */
  value?: (row: string) => string;
}

type Field = Omit<OwnField, 'property'>;

// An entry's own time and order say as much.
const BOOKKEEPING = ['version', 'createdAt', 'updatedAt'];

export function watchedIn(meta: EntityMetadata): Watched[] {
  const { omits = [], withholds = [] } = recordingOf(meta.class as EntityClass) ?? {};
  const fields = ownFieldsOf(meta.class);
  return meta.props.flatMap((property) => {
    const { name, primary, embedded, targetMeta } = property;
    const field = fields.find((each) => each.property === name);
    if (embedded || [...BOOKKEEPING, ...omits].includes(name)) return [];
    if (primary && (name === 'id' || field?.name === 'id')) return [];
    if (withholds.includes(name)) return watch(property, { name, ...field, isOpen: false });
    if (!field && !(primary && targetMeta)) return [];
    return watch(property, field ?? { name, isOpen: true });
  });
}

function watch(property: EntityProperty, field: Field): Watched[] {
  const { name, enumValues } = field;
  const isEmbedded = property.kind === ReferenceKind.EMBEDDED;
  const parts = isEmbedded ? partsOf(property, field) : [];
  if (isEmbedded && !property.array) return parts.flatMap((part) => (part ? watch(...part) : []));

  const [column, ...path] = property.embeddedPath ?? [];
  const isInJson = property.embedded !== undefined && property.persist === false && column;
  if (!isInJson && !isEmbedded && !isWritten(property)) return [];
  const stored = (row: string): string =>
    isInJson
      ? `nullif(${[`${row}.${pg.escapeIdentifier(column)}::jsonb`, ...path.map(pg.escapeLiteral)].join(' -> ')}, 'null')`
      : columnSql(property, row);
  // Whoever reads the history has not passed the field's own check, nor run its code.
  if (!isWhollyOpen(property, field)) return [{ name, property, stored }];
  const value = (row: string): string =>
    isInJson || isEmbedded ? stored(row) : valueSql(property, row, enumValues);
  return [{ name, property, stored, value }];
}

/** Each property of an embedded object with its field, or undefined for one that clients never see. */
function partsOf(whole: EntityProperty, field: Field): ([EntityProperty, Field] | undefined)[] {
  const fields = ownFieldsOf(whole.embeddable);
  return Object.entries(whole.embeddedProps).map(([name, part]) => {
    // A class with no fields is given whole, through a scalar.
    const own =
      fields.length > 0 ? fields.find((each) => each.property === name) : { name, isOpen: true };
    const isOpen = field.isOpen && own?.isOpen === true;
    return own && [part, { ...own, name: `${field.name}.${own.name}`, isOpen }];
  });
}

function isWhollyOpen(property: EntityProperty, field: Field): boolean {
  return property.kind === ReferenceKind.EMBEDDED
    ? partsOf(property, field).every((part) => part && isWhollyOpen(...part))
    : field.isOpen && sqlTypeOf(property) !== 'bytea';
}

function isWritten(property: EntityProperty): boolean {
  const { formula, generated, version } = property;
  return isColumn({ ...property, embedded: undefined }) && !formula && !generated && !version;
}
