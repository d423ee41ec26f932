import { Ctx, Mutation, Resolver } from 'type-graphql';
import { DeletePayload, ForEditorsOf, IdArg, transact, type Context } from '../../../authoring.js';
import { DeletedDonation } from '../deleted-donation.entity.js';
import { lockDonation } from '../donation-owners.js';

@Resolver()
export class DonationDelete {
  @ForEditorsOf('charity', 'organiser')
  @Mutation(() => DeletePayload, {
    description:
      'Deletes a donation that was entered by mistake. A repeat of it is not recorded again, but its reference is free for another amount or recipient.',
    nullable: true,
  })
  donationDelete(
    @IdArg('id', 'The donation.') id: string,
    @Ctx() context: Context,
  ): Promise<DeletePayload> {
    return transact(context, async (edit) => {
      const donation = edit.problems.stopIfAnyElse(await lockDonation(edit, id));
      const { source, reference, amount, charity, event } = donation;
      const recipient = charity?.id ?? -Number(event?.id);
      edit.em.create(DeletedDonation, { source, reference, amount, recipient });
      edit.em.remove(donation);
      return { deletedId: id };
    });
  }
}
