import { Field, Int, ObjectType } from 'type-graphql';
import { MoneyScalar } from '../../graph/schema/scalars.js';
import { Audience, Cause } from './classification.js';
import { Regulator } from '../../editing/rules/registration.js';

@ObjectType({
  description: 'How the matches of a filter, on all pages, divide up. No count is zero.',
})
export class CharityFacets {}

@ObjectType()
abstract class Counted {
  @Field(() => Int, { description: 'How many of the matches it applies to.' })
  count!: number;
}

@ObjectType({ description: 'A cause, and how many charities work for it.' })
export class CauseCount extends Counted {
  @Field(() => Cause, { description: 'The cause.' })
  value!: Cause;
}

@ObjectType({ description: 'An audience, and how many charities help it.' })
export class AudienceCount extends Counted {
  @Field(() => Audience, { description: 'The audience.' })
  value!: Audience;
}

@ObjectType({ description: 'A regulator, and how many charities it registers.' })
export class RegulatorCount extends Counted {
  @Field(() => Regulator, { description: 'The regulator.' })
  value!: Regulator;
}

@ObjectType({
  description:
    "A range of latest incomes. Given as the filter's own, its bounds find exactly `count` charities.",
})
export class IncomeBandCount extends Counted {
  @Field(() => MoneyScalar, { description: 'Its least income, if it has one.', nullable: true })
  minIncome!: string | null;

  @Field(() => MoneyScalar, { description: 'Its greatest income, if it has one.', nullable: true })
  maxIncome!: string | null;
}
