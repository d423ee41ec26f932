import { Entity, Index, PrimaryKey, Property, type Opt } from '@mikro-orm/core';
import { TextColumn } from '../../db/columns.js';

/** What a mutation that was sent with a `requestKey` saved. It holds digests and keys, and no text. */
@Entity()
export class RequestKey {
  /** A digest of the viewer's name, the mutation and the client's key. */
  @PrimaryKey({ type: 'text' })
  id!: string;

  /** A digest of the arguments. */
  @TextColumn()
  input!: string;

  /** The payload and the rights that it took. Null only until its transaction commits. */
  @Property({ type: 'json', nullable: true })
  outcome: object | null = null;

  @Index({ name: 'request_key_by_age' })
  @Property({ type: 'datetime', defaultRaw: 'now()' })
  createdAt!: Opt<Date>;
}
