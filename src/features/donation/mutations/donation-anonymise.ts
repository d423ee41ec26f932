import { Ctx, Mutation, Resolver } from 'type-graphql';
import { ForEditorsOf, IdArg, transact, type Context } from '../../../authoring.js';
import { lockDonation } from '../donation-owners.js';
import { DonationPayload } from '../donation.payload.js';

@Resolver()
export class DonationAnonymise {
  @ForEditorsOf('charity', 'organiser')
  @Mutation(() => DonationPayload, {
    description: "Removes a donor's name and message for good, and keeps the amount.",
    nullable: true,
  })
  donationAnonymise(
    @IdArg('id', 'The donation.') id: string,
    @Ctx() context: Context,
  ): Promise<DonationPayload> {
    return transact(context, async (edit) => {
      const donation = edit.problems.stopIfAnyElse(await lockDonation(edit, id));
      donation.isAnonymised = true;
      donation.showsDonor = false;
      donation.privateName = donation.privateMessage = null;
      return { donationKey: donation.id };
    });
  }
}
