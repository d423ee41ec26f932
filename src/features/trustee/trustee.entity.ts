import {
  Check,
  Collection,
  Entity,
  Enum,
  Index,
  OneToMany,
  PrimaryKey,
  Unique,
  type Opt,
} from '@mikro-orm/core';
import { registerEnumType } from 'type-graphql';
import { SearchColumn, SortKeyColumn, TextColumn } from '../../db/columns.js';
import { StoredField } from '../../graph/schema/fields.js';
import { NodeType } from '../../graph/schema/node.js';
import { Trusteeship } from './trusteeship.entity.js';

export enum TrusteeKind {
  PERSON = 'PERSON',
  ORGANISATION = 'ORGANISATION',
}

registerEnumType(TrusteeKind, {
  name: 'TrusteeKind',
  description: 'What sort of body a trustee is.',
  valuesConfig: {
    PERSON: { description: 'An individual.' },
    ORGANISATION: { description: 'A company, a council or another body.' },
  },
});

@NodeType('tru', 'A person or an organisation that sits on one board or several.')
@Entity()
@Check({ name: 'trustee_name', expression: 'char_length(name) >= 1 and char_length(name) <= 255' })
@Index({ name: 'trustee_by_name', properties: ['sortName', 'id'] })
export class Trustee {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @StoredField(() => String, 'The name. Two trustees can have the same one.')
  @TextColumn()
  name!: string;

  @StoredField(() => TrusteeKind, 'Whether it is a person or an organisation.')
  @Enum({ items: () => TrusteeKind, type: 'string', default: TrusteeKind.PERSON })
  kind: Opt<TrusteeKind> = TrusteeKind.PERSON;

  /** CCEW's trustee id, the only register that lists trustees. Null if entered by hand. */
  @TextColumn({ nullable: true })
  @Unique({ name: 'trustee_register_key' })
  registerKey: string | null = null;

  @SortKeyColumn('name')
  readonly sortName?: string;

  @SearchColumn('trustee', 'array[name]')
  readonly search?: string;

  @OneToMany({ entity: () => Trusteeship, mappedBy: 'trustee' })
  seats = new Collection<Trusteeship>(this);
}
