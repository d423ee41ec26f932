import { Entity, Index, ManyToOne, PrimaryKeyProp, type Rel } from '@mikro-orm/core';
import { Charity } from '../charity/charity.entity.js';
import { Recorded } from '../../editing/recorded.js';
import { Area } from './area.entity.js';

/** That a charity works in an area. */
@Entity()
@Recorded({ under: { charity: 'areas' }, shows: { area: ['name'] } })
@Index({ name: 'charity_area_by_area', properties: ['area', 'charity'] })
export class CharityArea {
  [PrimaryKeyProp]?: ['charity', 'area'];

  @ManyToOne({ entity: () => Charity, primary: true, deleteRule: 'cascade' })
  charity!: Rel<Charity>;

  @ManyToOne({ entity: () => Area, primary: true, deleteRule: 'cascade' })
  area!: Rel<Area>;
}
