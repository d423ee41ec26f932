import { Entity, ManyToOne, Property, type Rel } from '@mikro-orm/core';
import { Int, ObjectType } from 'type-graphql';
import { Charity } from '../charity/charity.entity.js';
import { StoredField } from '../../graph/schema/fields.js';

/** Two charities with a trustee in common. It has no table: PostgreSQL works out one charity's rows. */
@ObjectType()
@Entity({
  expression: `select ours.charity_id, theirs.charity_id as other_id, count(*)::int as shared_trustee_count
    from "trusteeship" as "ours" join "trusteeship" as "theirs"
      on theirs.trustee_id = ours.trustee_id and theirs.charity_id <> ours.charity_id
    group by 1, 2`,
})
export class SharedBoard {
  @ManyToOne({ entity: () => Charity })
  readonly charity!: Rel<Charity>;

  @ManyToOne({ entity: () => Charity })
  readonly other!: Rel<Charity>;

  @StoredField(() => Int, 'How many trustees sit on both boards.')
  @Property({ type: 'integer' })
  readonly sharedTrusteeCount!: number;
}
