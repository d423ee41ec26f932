import { inFigures } from '../../../transfer/import/limits.js';
import { MOST_LISTED } from '../../../transfer/import/problems.js';
import { shown } from '../../../transfer/import/refusal.js';
import type { Client } from '../../../transfer/import/transaction.js';
import { isOwnGift, type Editor } from './confinement.js';
import { followedUp } from './follow-ups.js';
import type { GiftFile } from './recognise-gifts.js';
import { dayOf, noteRows } from './staged.js';

// A stored gift only ever gains: a larger refund, Gift Aid, anonymity. So repeats and their order
// make no difference, and mutations need not wait for the import.

function gains(next: string): string {
  return `(${next}.refunded > kept.refunded or ${next}.is_gift_aided > kept.is_gift_aided
    or ${next}.is_anonymised > kept.is_anonymised)`;
}

const COLUMNS = `source, reference, charity_id, event_id, received_at, amount, refunded,
  is_gift_aided, is_anonymised, shows_donor, donor_name, message`;

// Gifts that would not change are left out, since "on conflict" locks every row that it meets.
const changedFor = (editor: Editor | undefined): string => `
  select file, line, kept.id is null is_new, source, reference,
    case when recipient > 0 then recipient end charity_id,
    case when recipient < 0 then -recipient end event_id,
    gift.received_at, gift.amount, gift.refunded, gift.is_gift_aided, gift.is_anonymised,
    gift.shows_donor and not gift.is_anonymised shows_donor,
    case when not gift.is_anonymised then gift.donor_name end donor_name,
    case when not gift.is_anonymised then gift.message end message,
    greatest(gift.refunded - coalesce(kept.refunded, 0), 0) new_refund
  from staged_gift gift join staged_recipient using (named)
    left join donation kept using (source, reference)
  where kept.id is null or recipient = coalesce(kept.charity_id, -kept.event_id) and ${gains('gift')}
  union all
  select file, line, false, source, reference, charity_id, event_id, received_at, amount, due.refunded,
    due.is_gift_aided, false, false, null, null, greatest(due.refunded - kept.refunded, 0)
  from (
    select distinct on (source, reference) file, line, source, reference from staged_follow_up
    where not exists (select from staged_gift gift
      where (gift.source, gift.reference) = (staged_follow_up.source, staged_follow_up.reference))
    order by source, reference, place
  ) asked join donation kept using (source, reference) join ${followedUp(editor)} using (source, reference),
    lateral (select least(amount, later.refunded) refunded, later.is_gift_aided, false is_anonymised) due
  where ${gains('due')}`;

const MERGE = `
  insert into donation as kept (${COLUMNS}) select ${COLUMNS} from changed
  on conflict (source, reference) do update
  set refunded = greatest(kept.refunded, excluded.refunded),
    is_gift_aided = kept.is_gift_aided or excluded.is_gift_aided,
    is_anonymised = kept.is_anonymised or excluded.is_anonymised,
    shows_donor = kept.shows_donor and not excluded.is_anonymised,
    donor_name = case when not excluded.is_anonymised then kept.donor_name end,
    message = case when not excluded.is_anonymised then kept.message end
  where (kept.amount, kept.charity_id, kept.event_id)
      is not distinct from (excluded.amount, excluded.charity_id, excluded.event_id)
    and ${gains('excluded')}`;

// A gift may be deleted while the merge runs, which only a later statement can see.
const KEEP_DELETED = `
  delete from donation kept using deleted_donation gone
  where (kept.source, kept.reference, kept.amount, coalesce(kept.charity_id, -kept.event_id))
      = (gone.source, gone.reference, gone.amount, gone.recipient)
    and kept.id > $1`;

const waitingFor = (editor: Editor | undefined): string => `
  select file, line from staged_follow_up asked
  where not exists (select from staged_gift where (source, reference) = (asked.source, asked.reference))
    and not exists (select from donation
      where (source, reference) = (asked.source, asked.reference) and ${isOwnGift(editor, 'donation')})`;

const MOVED = `
  select file, line from staged_gift gift join donation kept using (source, reference)
  where kept.received_at <> gift.received_at and kept.received_on <> ${dayOf('gift')}`;

type Sums = [gifts: number, gross: string, refunds: string, net: string];

const NO_SUMS: Sums = [0, '0.00', '0.00', '0.00'];

/** Each file's `Sums`, of which `isGift` rows count whole and the others only by their refund. */
function sumsOf(rows: string, isGift: string, refund: string): string {
  const gross = `coalesce(sum(amount) filter (where ${isGift}), 0.00)`;
  return `(select json_object_agg(file, sums) from (
    select file, json_build_array(count(*) filter (where ${isGift}), ${gross}::text,
      sum(${refund})::numeric(20,2)::text, (${gross} - sum(${refund}))::text) sums
    from ${rows} group by file) by_file)`;
}

function inWords([gifts, gross, refunds, net]: Sums): string {
  const pounds = (sum: string): string =>
    sum.replace(/\B(?=(?:\d{3})+\.)/g, ',').replace(/^-?/, '$&£');
  return `${inFigures(gifts)} ${gifts === 1 ? 'gift' : 'gifts'}, ${pounds(gross)} gross, ${pounds(refunds)} of refunds, ${pounds(net)} net`;
}

interface Merged {
  held: Record<number, Sums> | null;
  added: Record<number, Sums> | null;
  last_id: string;
  counts: [file: number, created: number, updated: number][] | null;
  first: [file: number, line: number, isNew: boolean, reference: string, amount: string][] | null;
}

/** Writes the sifted gifts in one statement. A dry run draws no id and locks no donation. */
export async function mergeGifts(
  client: Client,
  files: GiftFile[],
  dryRun: boolean,
): Promise<void> {
  const editor = files[0]?.options.editor;
  await noteRows(client, files, MOVED, 'Gifts that are stored under another day, which they keep');
  const { rows } = await client.query<Merged>(`
    with changed as materialized (${changedFor(editor)}) ${dryRun ? '' : `, merged as (${MERGE})`}
    select (select coalesce(max(id), 0)::text from donation) last_id,
      ${sumsOf('staged_gift', 'true', 'refunded')} held, ${sumsOf('changed', 'is_new', 'new_refund')} added,
      (select json_agg(counts) from (
        select json_build_array(file, count(*) filter (where is_new), count(*) filter (where not is_new)) counts
        from changed group by file) by_file) counts,
      (select json_agg(json_build_array(file, line, is_new, reference, amount::text)) from (
        select file, line, is_new, reference, amount from changed
        order by file, line limit ${MOST_LISTED}) listed) first`);
  const { last_id, held, added, counts, first } = rows[0] as Merged;
  if (!dryRun) await client.query(KEEP_DELETED, [last_id]);

  const reportOf = (at: number): GiftFile['report'] => (files[at] as GiftFile).report;
  for (const [at, created, updated] of counts ?? []) {
    Object.assign(reportOf(at), { created, updated }).changes.count = created + updated;
  }
  for (const [at, line, isNew, reference, amount] of first ?? []) {
    const message = `${isNew ? 'Creates' : 'Updates'} the donation ${shown(reference)}, of £${amount}.`;
    reportOf(at).changes.first.push({ line, message });
  }
  await noteRows(
    client,
    files,
    waitingFor(editor),
    'Rows about a gift that is not here, which count once it is imported',
  );
  for (const [at, { report }] of files.entries()) {
    if (report.isRefused) continue;
    const sums = held?.[at] ?? NO_SUMS;
    const [gifts, gross, refunds, net] = sums;
    Object.assign(report, { counts: { ...report.counts, gifts }, sums: { gross, refunds, net } });
    const [whole, gained] = [inWords(sums), inWords(added?.[at] ?? NO_SUMS)];
    report.notes.push(
      `In this file: ${whole}.`,
      ...(gained === whole ? [] : [`New here: ${gained}.`]),
    );
  }
}
