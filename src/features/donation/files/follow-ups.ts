import { addProblem, MOST_LISTED } from '../../../transfer/import/problems.js';
import type { Client } from '../../../transfer/import/transaction.js';
import { isOwnGift, isOwnRecipient, type Editor } from './confinement.js';
import type { GiftFile } from './recognise-gifts.js';

/**
 * SQL for what the kept rows add to each gift that is stored or staged. An editor's rows count for
 * one recipient only, and an editor's new gift gains nothing that was imported for someone else.
 */
export function followedUp(editor: Editor | undefined): string {
  const isSeen = editor ? 'kept.id is not null or coalesce(imported_for, whose) = whose' : 'true';
  return `(
    select source, reference, whose, sum(refunded) refunded, bool_or(is_gift_aided) is_gift_aided
    from (
      select source, reference, whose, max(told.refunded) refunded, bool_or(told.is_gift_aided) is_gift_aided
      from donation_follow_up told
        left join (staged_gift join staged_recipient using (named)) staged using (source, reference)
        left join donation kept using (source, reference),
        lateral (select coalesce(staged.recipient, kept.charity_id, -kept.event_id) whose) gift
      where ${isOwnRecipient(editor, 'whose')} and (confined_to = whose or confined_to = 0 and (${isSeen}))
      group by source, reference, whose, told.own_reference
    ) once group by source, reference, whose
  ) later`;
}

/** Stores the staged refunds and Gift Aid, and adds all that are stored to the staged gifts. */
export async function keepFollowUps(
  client: Client,
  files: GiftFile[],
  recipient: number | undefined,
): Promise<void> {
  const editor = files[0]?.options.editor;
  if (editor) await confineFollowUps(client, files, editor, recipient);
  await client.query(`
    insert into donation_follow_up as kept
      (source, reference, own_reference, confined_to, imported_for, refunded, is_gift_aided)
    select source, reference, own_reference, confined_to, ${recipient ?? 'null::int'},
      max(refunded), bool_or(is_gift_aided)
    from staged_follow_up group by source, reference, own_reference, confined_to
    on conflict (source, reference, own_reference, confined_to) do update
    set refunded = greatest(kept.refunded, excluded.refunded),
      is_gift_aided = kept.is_gift_aided or excluded.is_gift_aided
    where excluded.refunded > kept.refunded or excluded.is_gift_aided > kept.is_gift_aided;

    update staged_gift gift set refunded = least(amount, greatest(gift.refunded, later.refunded)),
      is_gift_aided = gift.is_gift_aided or later.is_gift_aided
    from ${followedUp(editor)} where (later.source, later.reference) = (gift.source, gift.reference)`);
}

/** Another's gift is treated exactly as one that is not here. */
async function confineFollowUps(
  client: Client,
  files: GiftFile[],
  editor: Editor,
  recipient: number | undefined,
): Promise<void> {
  await client.query(`
    update staged_follow_up asked set confined_to = (
      select coalesce(charity_id, -event_id) from donation kept
      where (kept.source, kept.reference) = (asked.source, asked.reference) and ${isOwnGift(editor, 'kept')});
    update staged_follow_up asked set confined_to = recipient
    from staged_gift gift join staged_recipient using (named)
    where (gift.source, gift.reference) = (asked.source, asked.reference);
    update staged_follow_up set confined_to = ${recipient ?? 'null'} where confined_to is null`);
  const { rows } = await client.query<{ file: number; count: number; lines: number[] }>(`
    with lost as (delete from staged_follow_up where confined_to is null returning file, line)
    select file, count(*)::int, (array_agg(line order by line))[:${MOST_LISTED}] lines from lost group by file`);
  const message = 'None of your gifts has this reference. Import the gift first.';
  for (const { file, count, lines } of rows) {
    const { report } = files[file] as GiftFile;
    report.skipped += count;
    lines.forEach((line, at) => {
      const standsFor = at === lines.length - 1 ? count - at : 1;
      addProblem(report.errors, { line, column: null, message }, standsFor);
    });
  }
}
