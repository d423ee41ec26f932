import { Entity, ManyToOne, PrimaryKey, Property, type Rel } from '@mikro-orm/core';
import { Charity } from '../charity/charity.entity.js';
import { DayColumn, MoneyColumn, TextColumn } from '../../db/columns.js';

// What the registers last said, under their own keys. Only imports write these tables.

const key = { type: 'text' };
const nullable = { nullable: true };

@Entity()
export class RegisterCharity {
  @PrimaryKey(key) regulator!: string;
  @PrimaryKey(key) key!: string;

  /** Null once the charity is deleted, which it stays until its register changes its row. */
  @ManyToOne({ entity: () => Charity, nullable: true, deleteRule: 'set null', index: true })
  charity!: Rel<Charity> | null;

  @TextColumn() registration!: string;
  @TextColumn(nullable) orgId!: string | null;
  @TextColumn() name!: string;
  @Property({ type: 'boolean' }) isActive!: boolean;
  @DayColumn(nullable) registeredOn!: string | null;
  @DayColumn(nullable) removedOn!: string | null;
  @TextColumn(nullable) website!: string | null;
  @TextColumn(nullable) postcode!: string | null;
  @MoneyColumn(nullable) latestIncome!: string | null;
  @MoneyColumn(nullable) latestSpending!: string | null;
  @TextColumn(nullable) missionStatement!: string | null;
}

@Entity()
export class RegisterNames {
  @PrimaryKey(key) regulator!: string;
  @PrimaryKey(key) key!: string;
  @Property({ type: 'string[]', columnType: 'text[]' }) names!: string[];
}

@Entity()
export class RegisterClasses {
  @PrimaryKey(key) regulator!: string;
  @PrimaryKey(key) key!: string;
  @Property({ type: 'integer' }) causeBits!: number;
  @Property({ type: 'integer' }) audienceBits!: number;
}

@Entity()
export class RegisterAreas {
  @PrimaryKey(key) regulator!: string;
  @PrimaryKey(key) key!: string;
  @Property({ type: 'number[]', columnType: 'int[]' }) areas!: number[];
}

@Entity()
export class RegisterTrustee {
  @PrimaryKey(key) key!: string;
  @TextColumn() name!: string;
  @TextColumn() kind!: string;
}

@Entity()
export class RegisterSeat {
  @PrimaryKey(key) charityKey!: string;
  @PrimaryKey(key) trusteeKey!: string;
  @Property({ type: 'boolean' }) isChair!: boolean;
  @DayColumn(nullable) appointedOn!: string | null;

  /** The seat was there before the register listed it, so imports leave it alone. */
  @Property({ type: 'boolean' }) isByHand!: boolean;
}

/** When and how a register was loaded. */
@Entity()
export class RegisterLoad {
  @PrimaryKey(key) regulator!: string;

  /** False while it has only been tried. */
  @Property({ type: 'boolean' }) isLoaded!: boolean;

  /** When it was last imported, or fetched and found unchanged. Release 0.2.0 kept no date. */
  @Property({ type: 'datetime', nullable: true }) currentAt!: Date | null;

  /** A digest of the addresses and flags under which `downloads` were imported. Any other import clears it. */
  @TextColumn(nullable) fetchedAs!: string | null;

  /** What is known of each file that `fetch` last imported, by its name. */
  @Property({ type: 'json', nullable: true }) downloads!: object | null;

  /** When a server last took its daily turn. */
  @Property({ type: 'datetime', nullable: true }) triedAt!: Date | null;
}
