import { Entity, Index, PrimaryKey, PrimaryKeyProp, Property } from '@mikro-orm/core';

/** How many seats a board has, if it has any. Triggers keep these. */
@Entity()
@Index({ name: 'board_size_by_size', properties: ['size', 'charityId'] })
export class BoardSize {
  [PrimaryKeyProp]?: 'charityId';

  @PrimaryKey({ type: 'integer', autoincrement: false })
  readonly charityId!: number;

  @Property({ type: 'integer' })
  readonly size!: number;
}
