import { readableName } from '../../../readable-name.js';
import type { DonationRecipientQuery } from '../api.generated.js';
import { charityPath, eventPath } from '../paths.js';

export interface Recipient {
  id: string;
  name: string;
  path: string;
  /** The field of `DonationInput` that takes its id. */
  idField: 'charityId' | 'eventId';
  /** What narrows a download to its gifts. */
  exportChoice: Record<string, string>;
}

/** The charity or the event that a record is. No other kind takes donations. */
export function recipientOf(node: DonationRecipientQuery['node']): Recipient | undefined {
  if (node?.__typename === 'Charity') {
    return {
      id: node.id,
      name: readableName(node.name),
      path: charityPath(node),
      idField: 'charityId',
      exportChoice: { charity: node.id },
    };
  }
  if (node?.__typename === 'FundraisingEvent') {
    return {
      id: node.id,
      name: node.title,
      path: eventPath(node),
      idField: 'eventId',
      exportChoice: { event: node.furl },
    };
  }
  return undefined;
}
