import { Check, Entity, PrimaryKey, Property, type Opt } from '@mikro-orm/core';

/** What has been said of two org ids, whether or not their charities are here. */
@Entity()
@Check({ name: 'registration_pair_order', expression: '(org_id_a COLLATE "C") < org_id_b' })
export class RegistrationPair {
  @PrimaryKey({ type: 'text', fieldName: 'org_id_a' })
  orgIdA!: string;

  @PrimaryKey({ type: 'text', fieldName: 'org_id_b' })
  orgIdB!: string;

  /** A pair that was undone is kept, so that its source does not bring it back. */
  @Property({ type: 'boolean', default: true })
  isSame: Opt<boolean> = true;
}
