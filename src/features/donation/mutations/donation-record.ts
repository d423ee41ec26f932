import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import {
  Charity,
  ForEditorsOf,
  FundraisingEvent,
  keyOfNodeId,
  noteMissing,
  queryPrepared,
  Repeatable,
  transact,
  transactionClient,
  type Checked,
  type Context,
  type Edit,
} from '../../../authoring.js';
import { permitRecipient } from '../donation-owners.js';
import {
  checkAmount,
  checkDonorName,
  checkMessage,
  checkReceivedAt,
  checkReference,
  checkSource,
} from '../donation-rules.js';
import { DonationInput } from '../donation.input.js';
import { DonationPayload } from '../donation.payload.js';

const TAKEN = {
  'other amount': 'This source and reference are those of a donation of another amount.',
  'other recipient': 'This source and reference are those of a donation to another recipient.',
  deleted:
    'This donation was recorded and then deleted, so a repeat does not count. To enter it again, give it another reference.',
};

interface Recorded {
  outcome: 'recorded' | 'repeat' | 'no recipient' | keyof typeof TAKEN;
  key: string | null;
}

interface Recipient {
  entity: new () => { id: number };
  id: string;
  field: string[];
}

@Resolver()
export class DonationRecord {
  @ForEditorsOf('charity', 'organiser')
  @Repeatable()
  @Mutation(() => DonationPayload, {
    description:
      'Records a gift. Safe to repeat: the same source and reference give the same donation, unchanged, or TAKEN if its amount or recipient differs or it has been deleted.',
    nullable: true,
  })
  donationRecord(
    @Arg('input', () => DonationInput, { description: 'The gift.' }) input: DonationInput,
    @Ctx() context: Context,
  ): Promise<DonationPayload> {
    return transact(context, async (edit) => {
      const { problems } = edit;
      const charity = keyOfNodeId(Charity, input.charityId ?? '');
      const event = keyOfNodeId(FundraisingEvent, input.eventId ?? '');
      await permitRecipient(edit, { charity, event });
      const named = checkRecipient(edit, input);
      if (named && !charity && !event) noteMissing(edit, named.entity, named.id, named.field);
      const gift = { ...checkGift(edit, input), charity_id: charity, event_id: event };
      const { entity, id, field } = problems.stopIfAnyElse(named);

      const { outcome, key } = await record(edit, gift);
      if (outcome === 'no recipient') noteMissing(edit, entity, id, field);
      else if (outcome !== 'recorded' && outcome !== 'repeat') {
        problems.add('TAKEN', ['input', 'reference'], TAKEN[outcome]);
      }
      return { donationKey: Number(key), isRepeat: outcome === 'repeat' };
    });
  }
}

function checkRecipient(
  { problems }: Edit,
  { charityId, eventId }: DonationInput,
): Recipient | undefined {
  const ofCharity = ['input', 'charityId'];
  const ofEvent = ['input', 'eventId'];
  if (charityId != null && eventId != null) {
    problems.add('INVALID', ofEvent, 'A donation is to a charity or to an event. Give only one.');
  } else if (charityId != null) {
    return { entity: Charity, id: charityId, field: ofCharity };
  } else if (eventId != null) {
    return { entity: FundraisingEvent, id: eventId, field: ofEvent };
  } else {
    problems.add('REQUIRED', ofCharity, 'Give the charity or the event that it was made to.');
  }
  return undefined;
}

/** The gift by its columns. */
function checkGift({ problems }: Edit, input: DonationInput): object {
  const take = <T>(name: keyof DonationInput, outcome: Checked<T>): T | undefined =>
    problems.take(outcome, ['input', name]);
  return {
    source: take('source', checkSource(input.source)),
    reference: take('reference', checkReference(input.reference)),
    amount: take('amount', checkAmount(input.amount)),
    received_at: input.receivedAt && take('receivedAt', checkReceivedAt(input.receivedAt)),
    donor_name: take('donorName', checkDonorName(input.donorName ?? '')),
    message: take('message', checkMessage(input.message ?? '')),
    is_gift_aided: input.isGiftAided,
    shows_donor: input.showsDonor,
  };
}

/** One round trip. The value is bound, so no donor's name is in a statement that may be logged. */
async function record({ em }: Edit, gift: object): Promise<Recorded> {
  const client = await transactionClient(em);
  const text = 'select outcome, key from record_donation($1)';
  const { rows } = await queryPrepared<Recorded>(client, text, [JSON.stringify(gift)]);
  return rows[0] as Recorded;
}
