import { Check, Entity, PrimaryKey, Property } from '@mikro-orm/core';
import { ID, Int, ObjectType } from 'type-graphql';
import { TextColumn } from '../../db/columns.js';
import type { Mounted } from '../../feature.js';
import { ComputedField, StoredField } from '../../graph/schema/fields.js';
import { Unrecorded } from '../../editing/recorded.js';

/** What is known of a logo. Its bytes live in logo storage, where no query reaches them. */
@ObjectType({ description: "A charity's logo." })
@Entity()
// A logo never changes, and its charity's history has its id.
@Unrecorded()
@Check({ name: 'logo_size', expression: 'byte_size > 0 and width > 0 and height > 0' })
export class Logo {
  /** The URL of the logo with this id; without one, of the default logo. */
  static urlOf(id: unknown, { prefix }: Mounted): string {
    return `${prefix}/logo/${typeof id === 'string' ? id : 'default'}`;
  }

  @StoredField(() => ID, 'A UUID. A new image always has a new one.')
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @ComputedField(() => String, "Where the image is served, relative to the API's origin.", {
    reads: ['id'],
    isPure: true,
    value: (row, context) => Logo.urlOf(row.id, context),
  })
  declare readonly url: never;

  @ComputedField(() => String, "Where a small copy is served, relative to the API's origin.", {
    reads: ['id'],
    isPure: true,
    value: (row, context) => `${Logo.urlOf(row.id, context)}/thumbnail`,
  })
  declare readonly thumbnailUrl: never;

  @StoredField(() => String, 'The name of the uploaded file.')
  @TextColumn()
  fileName!: string;

  @StoredField(() => String, 'The media type of the image as it is served.')
  @TextColumn()
  contentType!: string;

  @StoredField(() => Int, 'The size of the image as it is served, in bytes.')
  @Property({ type: 'integer' })
  byteSize!: number;

  @StoredField(() => Int, 'The width in pixels.')
  @Property({ type: 'integer' })
  width!: number;

  @StoredField(() => Int, 'The height in pixels.')
  @Property({ type: 'integer' })
  height!: number;
}
