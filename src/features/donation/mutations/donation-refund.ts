import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { ForEditorsOf, IdArg, MoneyScalar, transact, type Context } from '../../../authoring.js';
import { lockDonation } from '../donation-owners.js';
import { DonationPayload } from '../donation.payload.js';

@Resolver()
export class DonationRefund {
  @ForEditorsOf('charity', 'organiser')
  @Mutation(() => DonationPayload, {
    description:
      'Notes that some or all of a donation was given back. A repeat, or a smaller total, changes nothing.',
    nullable: true,
  })
  donationRefund(
    @IdArg('id', 'The donation.') id: string,
    @Arg('total', () => MoneyScalar, {
      description: 'All that has been refunded so far, and not just this refund.',
    })
    total: string,
    @Ctx() context: Context,
  ): Promise<DonationPayload> {
    return transact(context, async (edit) => {
      const { problems } = edit;
      const found = await lockDonation(edit, id);
      if (total.startsWith('-')) {
        problems.add('INVALID', ['total'], 'The refund cannot be negative. Enter zero or more.');
      } else if (found && pence(total) > pence(found.amount)) {
        const message = `No more can be refunded than the ${found.amount} that was given.`;
        problems.add('INVALID', ['total'], message);
      }
      const donation = problems.stopIfAnyElse(found);

      if (pence(total) > pence(donation.refunded)) donation.refunded = total;
      return { donationKey: donation.id };
    });
  }
}

function pence(pounds: string): bigint {
  return BigInt(pounds.replace('.', ''));
}
