import { Check, Entity, ManyToOne, PrimaryKey, Unique, type Rel } from '@mikro-orm/core';
import { ObjectType } from 'type-graphql';
import { DayColumn, MoneyColumn } from '../../db/columns.js';
import { StoredField } from '../../graph/schema/fields.js';
import { DateScalar, MoneyScalar } from '../../graph/schema/scalars.js';
import { Charity } from '../charity/charity.entity.js';
import { Recorded } from '../../editing/recorded.js';

const nullable = { nullable: true };

@ObjectType({ description: "A year for which a charity's register has published a figure." })
@Entity()
@Recorded({ under: { charity: 'financialYears' } })
@Check({ name: 'financial_year_figures', expression: 'income is not null or spending is not null' })
@Unique({ name: 'financial_year_unique', properties: ['charity', 'endsOn'] })
export class FinancialYear {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @ManyToOne({ entity: () => Charity, deleteRule: 'cascade' })
  charity!: Rel<Charity>;

  @StoredField(() => DateScalar, 'The last day of the year.')
  @DayColumn()
  endsOn!: string;

  @StoredField(() => MoneyScalar, 'The gross income of the year.', nullable)
  @MoneyColumn(nullable)
  income: string | null = null;

  @StoredField(() => MoneyScalar, 'The gross spending of the year.', nullable)
  @MoneyColumn(nullable)
  spending: string | null = null;
}
