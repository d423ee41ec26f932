import { FundraisingEvent, lockRecord, type Edit } from '../../authoring.js';
import { Donation } from './donation.entity.js';

/** Lets through the editors of the charity, or of the event's organiser. */
export async function permitRecipient(
  { em, permit, viewer }: Edit,
  { charity, event }: { charity?: number; event?: number },
): Promise<void> {
  const mayBeTheirs = event !== undefined && viewer?.isAdmin === false;
  const found = mayBeTheirs
    ? await em.findOne(FundraisingEvent, event, { fields: ['organiser'] })
    : null;
  permit(
    { charity, organiser: found?.organiser.id },
    "Only the editors of a donation's charity, or of its event's organiser, can do this.",
  );
}

/** Locks and loads a donation that the viewer may change, or notes NOT_FOUND. */
export async function lockDonation(edit: Edit, id: string): Promise<Donation | undefined> {
  const donation = await lockRecord(edit, Donation, { id, strength: 'update' });
  await permitRecipient(edit, { charity: donation?.charity?.id, event: donation?.event?.id });
  return donation;
}
