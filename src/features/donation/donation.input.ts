import { Field, ID, InputType } from 'type-graphql';
import { DateTimeScalar, MoneyScalar } from '../../authoring.js';

@InputType({ description: 'A gift that was taken elsewhere.' })
export class DonationInput {
  @Field(() => String, {
    description: 'Who took it, such as "stripe": up to 100 characters, stored in lower case.',
  })
  source!: string;

  @Field(() => String, { description: "The source's own id for it, of up to 255 characters." })
  reference!: string;

  @Field(() => ID, { nullable: true, description: 'The charity. Give this or `eventId`.' })
  charityId?: string | null;

  @Field(() => ID, { nullable: true, description: 'The event. Give this or `charityId`.' })
  eventId?: string | null;

  @Field(() => MoneyScalar, { description: 'What was given, without Gift Aid. Above zero.' })
  amount!: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When. The default is now.' })
  receivedAt?: Date | null;

  @Field(() => Boolean, { defaultValue: false, description: 'Whether Gift Aid can be claimed.' })
  isGiftAided!: boolean;

  @Field(() => String, { nullable: true, description: 'Who gave it, in up to 255 characters.' })
  donorName?: string | null;

  @Field(() => String, { nullable: true, description: 'Their words, in up to 10,000 characters.' })
  message?: string | null;

  @Field(() => Boolean, {
    defaultValue: false,
    description: 'Whether the donor agreed that anyone may see their name and message.',
  })
  showsDonor!: boolean;
}
