import type { Client } from '../../../transfer/import/transaction.js';
import { isOwnRecipient, type Editor } from './confinement.js';
import { MADE } from './gift-keys.js';

// A made key says who gave how much on which day. An editor's ends in their recipient, so that no
// other's gift can have it: a clash would lose their gift, and tell them of the other.

const BEFORE_RECIPIENT = '#@';
const MADE_KEY = `^${MADE}[0-9-]{10}:[0-9.]{1,20}:[0-9a-f]{12}(#[0-9]{1,9})?(${BEFORE_RECIPIENT}|$)`;

const stemOf = (row: string): string => `split_part(${row}.reference, '${BEFORE_RECIPIENT}', 1)`;

/** Gives each row with a made key the ending, or none, under which its recipient already has the gift. */
export async function settleMadeKeys(client: Client, editor: Editor | undefined): Promise<void> {
  const { rows } = await client.query<{ source: string }>(
    `select distinct source from staged_gift where starts_with(reference, '${MADE}')`,
  );
  if (rows.length === 0) return;
  if (editor) {
    await client.query(`
      update staged_gift gift set reference = ${stemOf('gift')} || '${BEFORE_RECIPIENT}' || recipient
      from staged_recipient theirs where theirs.named = gift.named and reference ~ '${MADE_KEY}'`);
  }
  await client.query(
    `update staged_gift gift set reference = known.reference
     from staged_recipient theirs, (
       select source, reference, coalesce(charity_id, -event_id) recipient from donation
       union all select source, reference, recipient from deleted_donation
     ) known
     where known.source = any($1) and known.reference like '${MADE}%${editor ? '' : `${BEFORE_RECIPIENT}%`}'
       and ${isOwnRecipient(editor, 'known.recipient')} and theirs.named = gift.named
       and (known.source, ${stemOf('known')}, known.recipient) = (gift.source, ${stemOf('gift')}, theirs.recipient)
       and known.reference <> gift.reference`,
    [rows.map(({ source }) => source)],
  );
}
