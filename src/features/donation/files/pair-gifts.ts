import pg from 'pg';
import type { Client } from '../../../transfer/import/transaction.js';
import { BETWEEN_KEYS, MADE } from './gift-keys.js';
import { ownSheet } from './platforms/own-sheets.js';
import type { GiftFile } from './recognise-gifts.js';
import { dayOf, filesWhere, noteRows } from './staged.js';

// One gift may come under a made key in one file and under a reference in another, or have been
// stored under its payer's words. A row that would be new takes the reference of such a gift.

const IS_MADE = `starts_with(reference, '${MADE}')`;
const ALIKE = 'recipient, day, amount';
const OTHER_KEYS = `string_to_array(other_keys, chr(${BETWEEN_KEYS.charCodeAt(0)}))`;

/** Pairs rows of people's own files, one to one, with gifts of their day and amount under other keys. */
export async function pairGifts(client: Client, files: GiftFile[]): Promise<void> {
  const own = files.filter(({ platform }) => platform === ownSheet);
  const typedSource = own[0]?.options.source;
  if (typedSource === undefined) return;
  const isOwn = filesWhere(files, (file) => own.includes(file));
  const source = pg.escapeLiteral(typedSource);
  const rows = `(
    select file, line, reference, recipient, ${dayOf('gift')} as day, amount, donor_name, other_keys
    from staged_gift gift join staged_recipient using (named) where ${isOwn})`;
  const isNew = `not exists (select from donation kept where kept.source = ${source} and kept.reference = gift.reference)`;

  for (const isMade of [false, true]) {
    if (isMade && own.every(({ ids }) => ids === 'sure')) break;
    const seeks = isMade ? IS_MADE : `not ${IS_MADE}`;
    // A gift that a file lists under its own key is no other row of that file.
    const { rowCount } = await client.query(`
      create temp table unlisted as
      with seeking as materialized (
        select array_agg(distinct file) files, min(${dayOf('gift')}) first, max(${dayOf('gift')}) last
        from staged_gift gift where ${isOwn} and ${seeks}
      )
      select distinct on (reference) * from (
        select reference, coalesce(charity_id, -event_id) recipient, received_on as day, amount, donor_name
        from donation, seeking where source = ${source} and received_on between first and last
        union all
        select reference, recipient, day, amount, donor_name from ${rows} gift, seeking
        where ${isMade} and not ${IS_MADE} and file <> all (files)
      ) other
      where not exists (select from staged_gift listed, seeking
        where listed.reference = other.reference and listed.file = any (files))`);

    if (rowCount) {
      // The planner cannot tell how many rows share a day and an amount, and would compare each with each.
      await client.query(`
        create temp table unstored as select * from ${rows} gift where ${seeks} and ${isNew};
        create temp table paired (own text collate "C", other text collate "C");
        analyze unlisted, unstored;
        set local enable_nestloop = off`);
      const seekers = `(select * from unstored where (${ALIKE}) in (select ${ALIKE} from unlisted))`;
      const stem = `case when ${IS_MADE} then split_part(reference, '#', 1) else reference end`;
      await client.query(pairing(seekers, `unnest(${OTHER_KEYS})`, stem));
      await client.query(
        pairing(seekers, 'lower(donor_name)', `case when not ${seeks} then lower(donor_name) end`),
      );
      if (isMade) {
        await noteRows(
          client,
          files,
          `select file, line from ${seekers} gift where not exists (select from paired where own = reference)
             and (${ALIKE}) in (select ${ALIKE} from unlisted where not exists (select from paired where other = reference))`,
          'New gifts with the day and amount of one that this file lacks, which may be the same in other words',
        );
      }
      await noteRows(
        client,
        files,
        `update staged_gift set reference = other from paired where reference = own and ${isOwn} returning file, line`,
        'Gifts that are here under another reference, with the same day and amount, and count once',
      );
      await client.query('drop table paired, unstored; set local enable_nestloop to default');
    }
    await client.query('drop table unlisted');
  }

  // A deleted gift keeps no day, so its payer's words cannot show which row it was.
  await noteRows(
    client,
    files,
    `select file, line from ${rows} gift where ${IS_MADE} and ${isNew} and exists (
       select from deleted_donation gone where gone.source = ${source} and gone.reference = any (${OTHER_KEYS})
         and (gone.recipient, gone.amount) = (gift.recipient, gift.amount))`,
    'New gifts with the reference and amount of one that was deleted, which may need deleting again',
  );
}

/** Pairs those that are still free and share a tie, the first with the first and so on. */
function pairing(seekers: string, ownTie: string, otherTie: string): string {
  const numbered = (rows: string, tie: string, side: string): string => `(
    select *, row_number() over (partition by ${ALIKE}, tie order by reference) nth
    from (
      select distinct reference, ${ALIKE}, (${tie}) collate "C" tie from ${rows} gift
      where not exists (select from paired where ${side} = reference)
    ) tied)`;
  return `
    insert into paired select distinct on (own.reference) own.reference, other.reference
    from ${numbered(seekers, ownTie, 'own')} own
      join ${numbered('unlisted', otherTie, 'other')} other using (${ALIKE}, tie, nth)
    order by own.reference, other.reference`;
}
