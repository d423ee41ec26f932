import { inFigures } from '../../../transfer/import/limits.js';
import { addProblem, MOST_LISTED } from '../../../transfer/import/problems.js';
import { FileRefusal, shown } from '../../../transfer/import/refusal.js';
import { refuseFile } from '../../../transfer/import/report.js';
import type { Client } from '../../../transfer/import/transaction.js';
import { pace } from '../../../transfer/readers/pace.js';
import { mapOption } from '../../../transfer/sheets/mapping.js';
import { isOwnGift } from './confinement.js';
import { MADE } from './gift-keys.js';
import { settleMadeKeys } from './own-keys.js';
import { pairGifts } from './pair-gifts.js';
import { reconcilePlatforms } from './platform-ids.js';
import { dayOf, filesWhere } from './staged.js';
import { ownSheet } from './platforms/own-sheets.js';
import type { GiftField } from './platforms/platform.js';
import { findRecipients, type Named, type Recipient } from './recipients.js';
import type { GiftFile } from './recognise-gifts.js';

/** Some of one file's rows, which were taken out for one cause. */
interface Dropped {
  file: GiftFile;
  cause: string;
  count: number;
  first: [line: number, reference: string][];
}

const TAKEN = {
  amount: 'This reference is that of a donation of another amount.',
  recipient: 'This reference is that of a donation to another recipient.',
  time: 'An earlier row has this reference and another date. Each gift needs its own.',
  day: 'This reference is that of a donation on another day.',
};

/** Leaves in `staged_gift` one row for each gift that may be written, and reports the others. */
export async function siftGifts(client: Client, files: GiftFile[], named: Named[]): Promise<void> {
  /** `rest` follows "delete from staged_gift gift", and `before` is SQL for a `with` clause. */
  async function drop(rest: string, cause: string, before = ''): Promise<Dropped[]> {
    const { rows } = await client.query<Omit<Dropped, 'file'> & { file: number }>(`
      with ${before} dropped as (
        delete from staged_gift gift ${rest}
        returning gift.place, gift.file, gift.line, gift.reference, (${cause})::text cause
      )
      select file, cause, count(*)::int,
        json_agg(json_build_array(line, reference) order by place) filter (where nth <= ${MOST_LISTED}) first
      from (select *, row_number() over (partition by file, cause order by place) nth from dropped) numbered
      group by file, cause order by min(place)`);
    return rows.map((row) => ({ ...row, file: files[row.file] as GiftFile }));
  }

  const editor = files[0]?.options.editor;
  const recipients = await findRecipients(client, named, editor);
  await client.query('create temp table staged_recipient (named int, recipient int)');
  await client.query(
    `insert into staged_recipient
     select nth - 1, recipient from unnest($1::int[]) with ordinality found (recipient, nth)`,
    [recipients.map((recipient) => (typeof recipient === 'number' ? recipient : null))],
  );
  await client.query('analyze staged_recipient');
  const theirs = 'staged_recipient theirs where theirs.named = gift.named';

  if (recipients.some((recipient) => typeof recipient === 'string')) {
    for (const each of await drop(`using ${theirs} and recipient is null`, 'gift.named')) {
      const at = Number(each.cause);
      skip(each, named[at]?.kind ?? 'charity', String(recipients[at]));
      await pace();
    }
  }

  await reconcilePlatforms(client, files);
  await settleMadeKeys(client, editor);
  await pairGifts(client, files);

  await warnOfFailures(client, files);

  const deleted = await drop(
    `using deleted_donation gone, ${theirs} and (gone.source, gone.reference, gone.amount, gone.recipient)
       = (gift.source, gift.reference, gift.amount, theirs.recipient)`,
    "'deleted'",
  );
  for (const each of deleted) note(each, 'Gifts that were deleted here, and stay deleted');

  // A sure id is one gift on whatever day, since a webhook and a file may date it differently.
  const isUnsure = filesWhere(files, ({ ids }) => ids === 'likely');
  const isMoved = `kept.received_on <> ${dayOf('gift')}`;
  const isOthers = 'coalesce(kept.charity_id, -kept.event_id) <> recipient';
  const taken = await drop(
    `using donation kept, ${theirs} and (kept.source, kept.reference) = (gift.source, gift.reference)
       and ((kept.amount, coalesce(kept.charity_id, -kept.event_id)) <> (gift.amount, recipient)
         or ${isUnsure} and ${isMoved} and not starts_with(gift.reference, '${MADE}'))`,
    // An editor must not learn whether they have guessed the amount of another's gift.
    `case when ${editor !== undefined} and ${isOthers} then 'recipient'
       when kept.amount <> gift.amount then 'amount' when ${isOthers} then 'recipient' else 'day' end`,
  );
  // The first row of a gift gains what its repeats add.
  const repeats = await drop(
    'using repeat where repeat.place = gift.place',
    'repeat.cause',
    `shared as (
      select source, reference from staged_gift group by source, reference having count(*) > 1
    ), ranked as (
      select place, refunded, is_gift_aided, is_anonymised, first_value(place) over same first_place,
        case when amount <> first_value(amount) over same then 'amount'
          when recipient <> first_value(recipient) over same then 'recipient'
          when received_at <> first_value(received_at) over in_file then 'time'
          when ${dayOf('gift')} = first_value(${dayOf('gift')}) over same then 'repeat'
          when ${isUnsure} then 'day' else 'moved' end cause
      from shared join staged_gift gift using (source, reference) join staged_recipient using (named)
      window same as (partition by source, reference order by place),
        in_file as (partition by source, reference, file order by place)
    ), repeat as (
      select * from ranked where place <> first_place
    ), folded as (
      update staged_gift gift set refunded = greatest(gift.refunded, later.refunded),
        is_gift_aided = gift.is_gift_aided or later.is_gift_aided,
        is_anonymised = gift.is_anonymised or later.is_anonymised
      from (
        select first_place, max(refunded) refunded, bool_or(is_gift_aided) is_gift_aided,
          bool_or(is_anonymised) is_anonymised
        from repeat where cause in ('repeat', 'moved') group by first_place
      ) later where gift.place = first_place
    ),`,
  );
  for (const each of [...taken, ...repeats]) {
    if (each.cause === 'repeat') note(each, 'Rows that repeat an earlier one, and count once');
    else if (each.cause === 'moved')
      note(each, 'Rows that repeat an earlier id on another day, and count once');
    else skip(each, 'reference', TAKEN[each.cause as keyof typeof TAKEN] + adviceOn(each));
  }
}

/** An import takes no gift away, and cannot tell whether the file or the stored gift is the newer. */
async function warnOfFailures(client: Client, files: GiftFile[]): Promise<void> {
  const { rows } = await client.query<{ file: number; line: number; reference: string }>(`
    select file, line, reference from staged_failure failure join donation using (source, reference)
    where refunded < amount and ${isOwnGift(files[0]?.options.editor, 'donation')} and not exists (select from staged_gift gift
      where (gift.file, gift.reference) = (failure.file, failure.reference))
    order by file, line`);
  for (const { file, line, reference } of rows) {
    const message = `By this row ${shown(reference)} was not received, but it is stored as a gift. If the row is right, delete the gift.`;
    addProblem((files[file] as GiftFile).report.warnings, { line, column: null, message });
  }
}

function adviceOn({ file: { ids, layout, platform, options }, cause }: Dropped): string {
  const mayClash = ids === 'none' || (options.editor && platform === ownSheet);
  if (mayClash && cause === 'recipient')
    return ' If it is another gift, give this file a --source of its own.';
  if (ids !== 'likely') return '';
  const heading = layout.headings.cells[layout.columns.get('reference') ?? -1] ?? '';
  return ` If the column holds payers' own words and no ids, add ${mapOption(heading, 'payerReference')}.`;
}

/** The recipient that a flag gives the files, if any. They are refused if it is not there. */
export async function requireRecipient(
  client: Client,
  files: GiftFile[],
): Promise<Recipient | undefined> {
  const { recipient: named, editor } =
    files.find(({ options }) => options.recipient)?.options ?? {};
  const [recipient] = await findRecipients(client, named ? [named] : [], editor);
  if (typeof recipient !== 'string') return recipient;
  for (const { report } of files) {
    if (!report.isRefused) refuseFile(report, new FileRefusal(recipient));
  }
  return recipient;
}

function skip({ file, count, first }: Dropped, field: GiftField, message: string): void {
  const { report, layout } = file;
  const column = layout.headings.cells[layout.columns.get(field) ?? -1]?.trim() ?? null;
  report.skipped += count;
  first.forEach(([line, reference], at) => {
    const value = field === 'reference' ? reference : undefined;
    const standsFor = at === first.length - 1 ? count - at : 1;
    addProblem(report.errors, { line, column, message, value }, standsFor);
  });
}

function note({ file, count, first }: Dropped, what: string): void {
  file.report.notes.push(`${what}: ${inFigures(count)}, from line ${first[0]?.[0]}.`);
}
