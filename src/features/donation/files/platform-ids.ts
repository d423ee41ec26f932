import { FileRefusal } from '../../../transfer/import/refusal.js';
import { refuseFile } from '../../../transfer/import/report.js';
import type { Client } from '../../../transfer/import/transaction.js';
import { isOwnGift, type Editor } from './confinement.js';
import { openCollective, openCollectiveByNumber, stripeBalance } from './platforms/processors.js';
import type { GiftFile } from './recognise-gifts.js';
import { dayOf, filesWhere, noteRows } from './staged.js';

/** Makes the ids in one of a platform's reports agree with those in its others, or refuses the file. */
export async function reconcilePlatforms(client: Client, files: GiftFile[]): Promise<void> {
  await followFormerSource(client, files);
  for (const [at, { platform, report, options }] of files.entries()) {
    const refusal =
      platform === stripeBalance
        ? await tieStripeRefunds(client, at, options.editor)
        : platform.source === openCollective.source
          ? await findOtherIds(client, at, platform === openCollectiveByNumber)
          : undefined;
    if (!refusal) continue;
    refuseFile(report, refusal);
    await client.query(
      `delete from staged_gift where file = ${at}; delete from staged_follow_up where file = ${at};
       delete from staged_failure where file = ${at}`,
    );
  }
}

/** A layout may have been imported as someone's own sheet, under the `--source` that is given again. */
async function followFormerSource(client: Client, files: GiftFile[]): Promise<void> {
  const { source, editor } = files[0]?.options ?? {};
  const isMeant = filesWhere(files, ({ platform }) => (platform.source ?? source) !== source);
  if (source === undefined || isMeant === 'false') return;
  const moving = (table: string, more: string): string => `
    update ${table} gift set source = kept.source from donation kept
    where ${isMeant} and kept.source = ${client.escapeLiteral(source)} and kept.reference = gift.reference ${more}
      and ${isOwnGift(editor, 'kept')}
      and not exists (select from donation own where (own.source, own.reference) = (gift.source, gift.reference))`;
  const isSame = `and kept.amount = gift.amount and abs(kept.received_on - ${dayOf('gift')}) <= 1`;
  await client.query(moving('staged_follow_up', ''));
  await noteRows(
    client,
    files,
    `${moving('staged_gift', isSame)} returning file, line`,
    'Gifts that are here under the --source, and count once',
  );
}

/**
 * A refund's id (re_...) starts as its payment's does (ch_...). Stripe does not promise that, so it
 * is taken only where exactly one payment fits, and is no smaller than the refund.
 */
async function tieStripeRefunds(
  client: Client,
  file: number,
  editor: Editor | undefined,
): Promise<FileRefusal | undefined> {
  const stem = (row: string): string => `left(split_part(${row}.reference, '_', 2), 16)`;
  const isUntied = `file = ${file} and refund.reference !~ '^(ch|py)_'`;
  await client.query(`
    update staged_follow_up refund set reference = payment.reference
    from (
      select ${stem('gift')} stem, min(reference) reference, min(amount) amount from (
        select reference, amount from staged_gift where source = 'stripe'
        union select reference, amount from donation
        where source = 'stripe' and ${isOwnGift(editor, 'donation')}
      ) gift
      where ${stem('gift')} in (select ${stem('refund')} from staged_follow_up refund where ${isUntied})
      group by 1 having count(*) = 1
    ) payment
    where ${isUntied} and payment.stem = ${stem('refund')} and refund.refunded <= payment.amount`);
  const { rows } = await client.query<{ line: number }>(
    `select line from staged_follow_up refund where ${isUntied} order by line limit 1`,
  );
  const message = `This report does not say which payment this refund is of. Download ${stripeBalance.instead}, which does.`;
  return rows[0] && new FileRefusal(message, rows[0].line);
}

/** Open Collective has a `shortId` of eight hexadecimal digits, and a `legacyId` that is a number. */
async function findOtherIds(
  client: Client,
  file: number,
  isByNumber: boolean,
): Promise<FileRefusal | undefined> {
  const isOtherKind = isByNumber ? "!~ '^[0-9]+$'" : "~ '^([0-9]{1,7}|[0-9]{9,})$'";
  const { rows } = await client.query<{ line: number }>(`
    with other as materialized (
      select * from (
        select reference, received_at, coalesce(charity_id, -event_id) recipient from donation
        where source = '${openCollective.source}'
        union all
        select reference, received_at, recipient from staged_gift join staged_recipient using (named)
        where source = '${openCollective.source}' and file < ${file}
      ) gift
      where not exists (select from staged_gift where file = ${file} and reference = gift.reference)
    ), own as materialized (
      select line, received_at, recipient from staged_gift gift join staged_recipient using (named)
      where file = ${file}
        and not exists (select from donation where (source, reference) = (gift.source, gift.reference))
    )
    select line from own
    where (recipient, ${dayOf('own')}) in (select recipient, ${dayOf('other')} from other where reference ${isOtherKind})
    union all
    select line from own
    where (recipient, received_at) in (select recipient, received_at from other where reference ~ '^[0-9]{8}$')
    order by line limit 1`);
  const [wanted, unwanted] = isByNumber ? ['shortId', 'legacyId'] : ['legacyId', 'shortId'];
  const message =
    `Gifts of this day are here under their ${wanted}, and would be counted again under their ${unwanted}. ` +
    `Download Open Collective's transactions with "${wanted}" in place of "${unwanted}", or from a later day.`;
  return rows[0] && new FileRefusal(message, rows[0].line);
}
