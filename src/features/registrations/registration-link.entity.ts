import { Entity, ManyToOne, PrimaryKeyProp, Property, type Rel } from '@mikro-orm/core';
import { Unrecorded } from '../../editing/recorded.js';
import { Charity } from '../charity/charity.entity.js';

// Triggers delete a link with its charity, so it needs no foreign key.
const end = { entity: () => Charity, primary: true, createForeignKeyConstraint: false };

/** Two records of one body, once from each side. Triggers keep these in step with the pairs. */
@Entity()
@Unrecorded()
export class RegistrationLink {
  [PrimaryKeyProp]?: ['charity', 'other'];

  @ManyToOne(end)
  readonly charity!: Rel<Charity>;

  @ManyToOne(end)
  readonly other!: Rel<Charity>;

  /** The other record comes before this one, which is therefore a further registration. */
  @Property({ type: 'boolean' })
  readonly givesWay!: boolean;
}
