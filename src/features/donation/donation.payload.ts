import { Field, ObjectType } from 'type-graphql';
import { Payload, ReloadedField } from '../../authoring.js';
import { Donation } from './donation.entity.js';

@ObjectType({ description: 'The result of recording or changing a donation.' })
export class DonationPayload extends Payload {
  @ReloadedField(() => Donation, 'The donation as it now is; null after a user error.', {
    name: 'donation',
  })
  donationKey?: number;

  @Field(() => Boolean, {
    description:
      'Whether `donationRecord` found the gift recorded already, and so left it as it was. Null for any other mutation, and after a user error.',
    nullable: true,
  })
  isRepeat?: boolean;
}
